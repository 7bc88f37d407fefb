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
    const code = unitCode(outline, unit);
    for (let at = 0; at < code.length; at++) {
      const word = code[at] ?? 0;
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
  /** For each name: a file's entry, the name's number among that file's strings, the next entry, and so on. */
  private readonly byName = new Map<string, (Entry | number)[]>();

  /** Makes it cover exactly these files, as they are now. */
  update(files: readonly SourceFile[]): void {
    const wanted = new Set(files);
    this.remove(new Set([...this.entries.values()].filter(({ file, outline }) => !wanted.has(file) || file.outline !== outline)));
    for (const file of files) if (!this.entries.has(file)) this.add(file);
  }

  /** Takes in one file's new outline. */
  replace(file: SourceFile): void {
    const entry = this.entries.get(file);
    if (entry) this.remove(new Set([entry]));
    this.add(file);
  }

  private remove(stale: ReadonlySet<Entry | number | undefined>): void {
    const names = new Set<string>();
    for (const entry of stale) {
      if (typeof entry !== "object") continue;
      this.entries.delete(entry.file);
      for (const name of entry.outline.strings) names.add(name);
    }
    for (const name of names) {
      const rest = this.byName.get(name)?.filter((_, at, list) => !stale.has(list[at & ~1])) ?? [];
      if (rest.length > 0) this.byName.set(name, rest);
      else this.byName.delete(name);
    }
  }

  private add(file: SourceFile): void {
    const entry: Entry = { file, outline: file.outline, table: undefined };
    this.entries.set(file, entry);
    entry.outline.strings.forEach((name, index) => {
      const list = this.byName.get(name);
      if (list) list.push(entry, index);
      else if (NAME.test(name)) this.byName.set(name, [entry, index]);
    });
  }

  unitsIn(file: SourceFile, name: string): number[] {
    const entry = this.entries.get(file);
    const index = entry?.outline.strings.indexOf(name) ?? -1;
    if (!entry || index < 0) return [];
    const { starts, units } = (entry.table ??= tabulate(entry.outline));
    return [...units.subarray(starts[index], starts[index + 1])];
  }

  /** The units that hold a name as a call, variable, constant, `def`, symbol or string, in path order. */
  unitsMentioning(name: string): UnitRef[] {
    const found: UnitRef[] = [];
    const list = this.byName.get(name) ?? [];
    let ordered = true;
    for (let at = 0; at < list.length; at += 2) {
      const [entry, index] = [list[at] as Entry, list[at + 1] as number];
      const { starts, units } = (entry.table ??= tabulate(entry.outline));
      ordered &&= at === 0 || (list[at - 2] as Entry).file.path < entry.file.path;
      for (let next = starts[index] ?? 0; next < (starts[index + 1] ?? 0); next++) found.push({ file: entry.file, unit: units[next] ?? 0 });
    }
    return ordered ? found : found.sort((a, b) => (a.file === b.file ? 0 : a.file.path < b.file.path ? -1 : 1));
  }
}
