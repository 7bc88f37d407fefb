import { findEntry } from "../graph/method-lookup";
import { append } from "../graph/trace";
import type { SourceFile } from "../syntax/source-file";
import { failuresOf } from "./failing-calls";
import type { UnitRef } from "./name-index";
import type { Program } from "./program";
import type { CallUse } from "./uses";

const NONE: readonly never[] = [];

/**
 * Finds the calls whose receiver lacks the method. They are few, so it keeps their places for as long as the graph
 * lasts, and never has to resolve a unit a second time only to learn that it has none.
 */
export class SuspectCalls {
  /** For each unit that has been examined, where such calls stand among its calls. */
  private readonly places = new Map<SourceFile, (readonly number[] | undefined)[]>();
  private readonly unitsByName = new Map<string, UnitRef[]>();
  private unexamined: number;

  constructor(private readonly program: Program) {
    this.unexamined = program.files.reduce((sum, file) => sum + file.unitCount, 0);
  }

  in(file: SourceFile, unit: number): readonly CallUse[] {
    const places = this.examine(file, unit);
    return places.length === 0 ? NONE : places.flatMap((place) => this.program.uses(file, unit).calls[place] ?? []);
  }

  /** Those of one name in the whole project, in path order. */
  named(name: string): readonly CallUse[] {
    const { program } = this;
    // What every object has, such as `to_s`, is mentioned all over the project, and is never meant for the other side.
    if (findEntry(program.graph.object, name)) return NONE;
    if (this.unexamined > 0) {
      for (const { file, unit } of program.unitsThatMayCall(name)) if (file.role === "project") this.examine(file, unit);
    }
    const units = this.unitsByName.get(name)?.sort((a, b) => (a.file === b.file ? a.unit - b.unit : a.file.path < b.file.path ? -1 : 1));
    return units?.flatMap(({ file, unit }) => this.in(file, unit).filter((call) => call.name === name)) ?? NONE;
  }

  /** For a unit whose code or meaning has changed. Call it while the unit still resolves as it did. */
  forget({ file, unit }: UnitRef): void {
    const places = this.places.get(file);
    if (!places?.[unit]) return;
    for (const { name } of this.in(file, unit)) {
      const rest = this.unitsByName.get(name)?.filter((ref) => ref.file !== file || ref.unit !== unit) ?? [];
      if (rest.length > 0) this.unitsByName.set(name, rest);
      else this.unitsByName.delete(name);
    }
    places[unit] = undefined;
    this.unexamined++;
  }

  private examine(file: SourceFile, unit: number): readonly number[] {
    let places = this.places.get(file);
    if (!places) this.places.set(file, (places = []));
    const known = places[unit];
    if (known) return known;
    const found: number[] = [];
    this.program.uses(file, unit).calls.forEach((call, place) => {
      if (failuresOf(this.program, call).length === 0) return;
      found.push(place);
      const last = this.unitsByName.get(call.name)?.at(-1);
      if (last?.file !== file || last.unit !== unit) append(this.unitsByName, call.name, { file, unit });
    });
    this.unexamined--;
    return (places[unit] = found.length > 0 ? found : NONE);
  }
}
