/** For the processes that tests start. Most end before an optimised parser would pay, and compiling it doubles their cost. */
export const SHORT_LIVED = ["--liftoff-only"];
