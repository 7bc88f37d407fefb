import { LimitError, LIMITS } from "../../limits";
import type { Outliner } from "../../syntax/outliner";
import { pack, type PackedOutline } from "./pack";

/** An outline, or the reason why a text has none. The reason completes "<file> was skipped: ...". */
export type Outcome = PackedOutline | string;

/** Brackets in strings and comments count too, so only a depth far past the limit is certain. */
const CERTAINLY_TOO_DEEP = 50 * LIMITS.nestingDepth;

/** By the code of an ASCII character. */
const DEPTH_CHANGE = Int8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return Number("([{".includes(character)) - Number(")]}".includes(character));
});

/** Throws for a text whose tree would take seconds and a gigabyte to build, only to pass the nesting limit. */
export function checkBrackets(text: string): string {
  for (let index = 0, depth = 0; text.length > CERTAINLY_TOO_DEEP && index < text.length; index++) {
    depth += DEPTH_CHANGE[text.charCodeAt(index)] ?? 0;
    if (depth > CERTAINLY_TOO_DEEP)
      throw new LimitError(`its brackets nest deeper than the limit of ${LIMITS.nestingDepth} levels`);
  }
  return text;
}

export function parserFailure(error: unknown): string {
  return error instanceof LimitError
    ? error.message
    : `the parser failed on it (${error instanceof Error ? error.message : String(error)})`;
}

export function outcomeOf(outliner: Outliner, text: string): Outcome {
  try {
    return pack(outliner.outline(checkBrackets(text)));
  } catch (error) {
    return parserFailure(error);
  }
}
