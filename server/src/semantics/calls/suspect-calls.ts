import type { SourceFile, UnitRef } from "../../syntax/source-file";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import { failuresOf, mayHoldFailures } from "./failing-calls";

const NONE: readonly never[] = Object.freeze([]);

function findSuspects(program: Program, ref: UnitRef): readonly CallUse[] {
  if (!mayHoldFailures(program, ref)) return NONE;
  const found = program.uses(ref.file, ref.unit).calls.filter((call) => failuresOf(program, call).length > 0);
  return found.length > 0 ? found : NONE;
}

/** The calls in a unit whose receiver lacks the method. They are few. */
export function suspectCallsIn(program: Program, file: SourceFile, unit: number): readonly CallUse[] {
  return program.memo(findSuspects, file.ref(unit));
}
