import { type Outline, unitCode, unitCount } from "../syntax/outline";
import type { SourceFile } from "../syntax/source-file";

export interface UnitRef {
  readonly file: SourceFile;
  readonly unit: number;
}

/** For each string of an outline, the units that use it: `units[starts[n]]` up to `units[starts[n + 1]]`. */
interface UnitTable {
  readonly starts: Int32Array;
  readonly units: Int32Array;
}

const NAME = /^[^\s]{1,80}$/;

function tabulate(outline: Outline): UnitTable {
  const count = outline.strings.length;
  const lastUnit = new Int32Array(count).fill(-1);
  const starts = new Int32Array(count + 1);
  const pairs: number[] = [];
  for (let unit = 0; unit < unitCount(outline); unit++) {
    for (const word of unitCode(outline, unit)) {
      if (word >= 0 || lastUnit[~word] === unit) continue;
      lastUnit[~word] = unit;
      starts[~word] = (starts[~word] ?? 0) + 1;
      pairs.push(~word, unit);
    }
  }
  for (let index = 1; index <= count; index++) starts[index] = (starts[index] ?? 0) + (starts[index - 1] ?? 0);
  const units = new Int32Array(pairs.length / 2);
  for (let at = pairs.length - 2; at >= 0; at -= 2) {
    const index = pairs[at] ?? 0;
    units[(starts[index] = (starts[index] ?? 0) - 1)] = pairs[at + 1] ?? 0;
  }
  return { starts, units };
}

interface Entry {
  readonly file: SourceFile;
  readonly outline: Outline;
  table: UnitTable | undefined;
}

/** Where each name occurs. It depends on outlines alone, so it outlives the graph and is updated file by file. */
export class NameIndex {
  private readonly entries = new Map<SourceFile, Entry>();
  private readonly byName = new Map<string, { readonly entry: Entry; readonly index: number }[]>();

  /** Makes it cover exactly these files, as they are now. */
  update(files: readonly SourceFile[]): void {
    const wanted = new Set(files);
    const stale = new Set([...this.entries.values()].filter(({ file, outline }) => !wanted.has(file) || file.outline !== outline));
    for (const { file } of stale) this.entries.delete(file);
    for (const name of new Set([...stale].flatMap(({ outline }) => outline.strings))) {
      const rest = this.byName.get(name)?.filter(({ entry }) => !stale.has(entry)) ?? [];
      if (rest.length > 0) this.byName.set(name, rest);
      else this.byName.delete(name);
    }
    for (const file of files) if (!this.entries.has(file)) this.add({ file, outline: file.outline, table: undefined });
  }

  private add(entry: Entry): void {
    this.entries.set(entry.file, entry);
    entry.outline.strings.forEach((name, index) => {
      const list = this.byName.get(name);
      if (list) list.push({ entry, index });
      else if (NAME.test(name)) this.byName.set(name, [{ entry, index }]);
    });
  }

  /** The units that hold a name as a call, variable, constant, `def`, symbol or string, in path order. */
  unitsMentioning(name: string): UnitRef[] {
    const found: UnitRef[] = [];
    for (const { entry, index } of this.byName.get(name)?.sort((a, b) => (a.entry.file.path < b.entry.file.path ? -1 : 1)) ?? []) {
      const { starts, units } = (entry.table ??= tabulate(entry.outline));
      for (let at = starts[index] ?? 0; at < (starts[index + 1] ?? 0); at++) found.push({ file: entry.file, unit: units[at] ?? 0 });
    }
    return found;
  }
}
