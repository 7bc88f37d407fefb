/** Bounds on the work that one file may cause. Each is well above real code. */
export const LIMITS = {
  /** Bytes in one source file. */
  fileSize: 4 * 1024 * 1024,
  /** Operations of the parser on one file. It makes some two million a second, and each costs 80 bytes. */
  parserSteps: 1_500_000,
  /** Those that it spends lost in syntax errors, which can be ten times slower, over all tries. Past it, the whole file did not parse. */
  recoverySteps: 300_000,
  /** Characters in a text that goes to the second parser, Prism. In a longer one, the grammar has the last word. */
  prismCharacters: 1_000_000,
  /** Levels of nesting in one syntax tree. */
  nestingDepth: 1_000,
  /** Expressions that the loader evaluates for one file, hooks and macros included. */
  replaySteps: 2_000_000,
  /** The same for one call in a file or class body. Past it, the rest of that call is unknown. */
  stepsPerCall: 100_000,
  /** Calls within calls at load time. Past it, the deeper ones are unknown. */
  callDepth: 40,
} as const;

/** Thrown when a file passes one of the limits. The message completes "<file> was skipped: ...". */
export class LimitError extends Error {}
