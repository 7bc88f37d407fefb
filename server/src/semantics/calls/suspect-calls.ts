import { append } from "../../graph/trace";
import type { SourceFile } from "../../syntax/source-file";
import { mentionsAsCall } from "../code/macro-arguments";
import type { CallUse } from "../code/uses";
import type { UnitRef } from "../index/name-index";
import type { Program } from "../program";
import { failuresOf, mayHoldFailures } from "./failing-calls";

const NONE: readonly never[] = [];

/**
 * Finds the calls whose receiver lacks the method. They are few, and an edit that keeps the graph changes
 * only those of its own units, so each unit is examined once.
 */
export class SuspectCalls {
  /** For each unit that has been examined, its suspect calls. */
  private readonly byUnit = new Map<SourceFile, (readonly CallUse[] | undefined)[]>();
  private readonly byName = new Map<string, CallUse[]>();
  private unexamined: number;

  constructor(private readonly program: Program) {
    this.unexamined = program.files.reduce((sum, file) => sum + file.unitCount, 0);
  }

  in(file: SourceFile, unit: number): readonly CallUse[] {
    let units = this.byUnit.get(file);
    if (!units) this.byUnit.set(file, (units = []));
    const known = units[unit];
    if (known) return known;
    const { program } = this;
    const found = mayHoldFailures(program, { file, unit })
      ? program.uses(file, unit).calls.filter((call) => failuresOf(program, call).length > 0)
      : NONE;
    for (const call of found) append(this.byName, call.name, call);
    this.unexamined--;
    return (units[unit] = found.length > 0 ? found : NONE);
  }

  /** Those of one name in the `wanted` units. */
  named(name: string, wanted: (ref: UnitRef) => boolean): readonly CallUse[] {
    for (const ref of this.unexamined > 0 ? mentionsAsCall(this.program, name) : NONE) {
      if (
        ref.file.role === "project" &&
        !this.byUnit.get(ref.file)?.[ref.unit] &&
        wanted(ref) &&
        mayHoldFailures(this.program, ref, name)
      )
        this.in(ref.file, ref.unit);
    }
    return this.byName.get(name)?.filter(wanted) ?? NONE;
  }

  /** For a unit whose code or meaning has changed. */
  forget({ file, unit }: UnitRef): void {
    const units = this.byUnit.get(file);
    const calls = units?.[unit];
    if (!units || !calls) return;
    for (const { name } of calls) {
      const rest = this.byName.get(name)?.filter((call) => !calls.includes(call)) ?? [];
      if (rest.length > 0) this.byName.set(name, rest);
      else this.byName.delete(name);
    }
    units[unit] = undefined;
    this.unexamined++;
  }
}
