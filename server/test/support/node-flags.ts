/** For the processes that tests start. Most end before optimised code would pay, and compiling it doubles their cost. */
export const SHORT_LIVED = ["--liftoff-only", "--no-opt"];
