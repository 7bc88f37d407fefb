import { LimitError } from "../../limits";
import type { Outliner } from "../../syntax/outliner";
import { pack, type PackedOutline } from "./pack";

/** An outline, or the reason why a text has none. The reason completes "<file> was skipped: ...". */
export type Outcome = PackedOutline | string;

export function parserFailure(error: unknown): string {
  return error instanceof LimitError ? error.message : `the parser failed on it (${error instanceof Error ? error.message : String(error)})`;
}

export function outcomeOf(outliner: Outliner, text: string): Outcome {
  try {
    return pack(outliner.outline(text));
  } catch (error) {
    return parserFailure(error);
  }
}
