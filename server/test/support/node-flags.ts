/** For the processes that tests start. Most end before optimised code would pay, and compiling it doubles their cost. */
export const SHORT_LIVED = ["--liftoff-only", "--no-opt"];

/** After those, for the few that read a large project. */
export const LONG_LIVED = ["--opt"];
