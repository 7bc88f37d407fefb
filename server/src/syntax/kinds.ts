import type { Node } from "./nodes";

/** The number that stands for each kind of node in an outline. Zero is "no node". */
export const KINDS = [
  undefined,
  "nil", "true", "false", "self", "root", "file", "unparsed",
  "string", "symbol", "number", "regexp",
  "local", "ivar", "cvar", "global",
  "array", "hash", "template", "symbol-template", "sequence", "opaque", "targets", "undef", "yield",
  "splat", "double-splat", "block-pass", "not", "defined", "return", "next", "break",
  "pair", "and", "or", "alias",
  "constant", "assign", "call", "super", "parameter", "block", "lambda", "def",
  "class", "module", "singleton-class", "if", "clause", "loop", "case", "begin",
] as const satisfies readonly (Node["kind"] | undefined)[];

export const CALL_STYLES = ["plain", "bare", "safe"] as const;
