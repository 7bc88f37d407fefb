import { type Outline, unitCode, unitCount } from "../../syntax/outline";
import { indexIn, roleIn, type Roles } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";

export interface UnitRef {
  readonly file: SourceFile;
  readonly unit: number;
}

/** A unit that holds a name, with all the roles that the name has there. */
export interface Mention extends UnitRef {
  readonly roles: Roles;
}

/**
 * For each of the `n` strings of an outline, the units that use it. The first `n + 1` words say where each string's
 * entries start, and an entry is two words: a unit, and the roles.
 */
type UnitTable = Int32Array;

const NAME = /^[^\s]{1,80}$/;

function tabulate(outline: Outline): UnitTable {
  const count = outline.strings.length;
  const lastFound = new Array<number>(count).fill(-1);
  const ends = new Array<number>(count).fill(0);
  const found: number[] = [];
  for (let unit = 0; unit < unitCount(outline); unit++) {
    const first = found.length;
    for (const word of unitCode(outline, unit)) {
      if (word >= 0) continue;
      const index = indexIn(word);
      let at = lastFound[index] as number;
      if (at < first) {
        lastFound[index] = at = found.push(index, unit, 0) - 3;
        (ends[index] as number) += 2;
      }
      (found[at + 2] as number) |= 1 << roleIn(word);
    }
  }
  const table = new Int32Array(count + 1 + (found.length / 3) * 2);
  for (let index = 0, end = count + 1; index <= count; index++) table[index] = end += ends[index] ?? 0;
  for (let at = found.length - 3; at >= 0; at -= 3) {
    const entry = ((table[found[at] as number] as number) -= 2);
    table[entry] = found[at + 1] as number;
    table[entry + 1] = found[at + 2] as number;
  }
  return table;
}

class Entry {
  private tableIfAny: UnitTable | undefined;

  constructor(
    readonly file: SourceFile,
    public outline: Outline,
  ) {}

  /** Takes on the outline that its file has now. */
  renew(): void {
    this.outline = this.file.outline;
    this.tableIfAny = undefined;
  }

  get table(): UnitTable {
    return (this.tableIfAny ??= tabulate(this.outline));
  }

  /** Adds the mentions of one of the file's strings that have any of some roles. */
  collect(index: number, wanted: Roles, found: Mention[]): void {
    const { table, file } = this;
    for (let at = table[index] as number; at < (table[index + 1] as number); at += 2) {
      const roles = table[at + 1] as number;
      if (roles & wanted) found.push({ file, unit: table[at] as number, roles });
    }
  }
}

/** In path order: a file's entry, the name's number among that file's strings, the next entry, and so on. */
type Occurrences = (Entry | number)[];

/** Where a file stands in a list, or would. */
function placeIn(list: Occurrences, { path }: SourceFile): number {
  let low = 0;
  for (let high = list.length / 2; low < high;) {
    const middle = (low + high) >> 1;
    if ((list[middle * 2] as Entry).file.path < path) low = middle + 1;
    else high = middle;
  }
  return low * 2;
}

/** Where each name occurs. It depends on outlines alone, so it outlives the graph and is updated file by file. */
export class NameIndex {
  private readonly entries = new Map<SourceFile, Entry>();
  private readonly byName = new Map<string, Occurrences>();

  /** Makes it cover exactly these files, as they are now. */
  update(files: readonly SourceFile[]): void {
    const wanted = new Set(files);
    for (const { file, outline } of this.entries.values()) {
      if (!wanted.has(file)) this.remove(file);
      else if (file.outline !== outline) this.replace(file);
    }
    const appends = this.entries.size === 0;
    for (const file of files
      .filter((each) => !this.entries.has(each))
      .sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path))))
      this.add(file, appends);
  }

  /** Takes in one file's new outline. An edit leaves nearly all names, and they keep their places in the lists. */
  replace(file: SourceFile): void {
    const entry = this.entries.get(file);
    if (!entry) return this.add(file, false);
    const gone = new Set(entry.outline.strings);
    entry.renew();
    entry.outline.strings.forEach((name, index) => {
      const list = gone.delete(name) ? this.byName.get(name) : undefined;
      if (list) list[list.indexOf(entry) + 1] = index;
      else this.list(entry, name, index, false);
    });
    for (const name of gone) this.unlist(entry, name);
  }

  /** The units that hold a name in one of some roles, in path order. */
  mentions(name: string, roles: Roles): Mention[] {
    const found: Mention[] = [];
    const list = this.byName.get(name) ?? [];
    for (let at = 0; at < list.length; at += 2) (list[at] as Entry).collect(list[at + 1] as number, roles, found);
    return found;
  }

  /** The same within one file. */
  mentionsIn(file: SourceFile, name: string, roles: Roles): Mention[] {
    const found: Mention[] = [];
    const index = file.outline.strings.indexOf(name);
    if (index >= 0) this.entries.get(file)?.collect(index, roles, found);
    return found;
  }

  /** The names that have one of some roles in a file and pass a test, each with its mentions. */
  namesIn(file: SourceFile, roles: Roles, test: (name: string) => boolean): Map<string, Mention[]> {
    const names = new Map<string, Mention[]>();
    const entry = this.entries.get(file);
    if (!entry) return names;
    const {
      table,
      outline: { strings },
    } = entry;
    for (let index = 0; index < strings.length; index++) {
      let held = 0;
      for (let at = table[index] as number; at < (table[index + 1] as number); at += 2) held |= table[at + 1] as number;
      if ((held & roles) === 0 || !test(strings[index] as string)) continue;
      const found: Mention[] = [];
      entry.collect(index, roles, found);
      names.set(strings[index] as string, found);
    }
    return names;
  }

  private remove(file: SourceFile): void {
    const entry = this.entries.get(file) as Entry;
    this.entries.delete(file);
    for (const name of entry.outline.strings) this.unlist(entry, name);
  }

  /** @param appends Whether the file comes after all others. */
  private add(file: SourceFile, appends: boolean): void {
    const entry = new Entry(file, file.outline);
    this.entries.set(file, entry);
    entry.outline.strings.forEach((name, index) => this.list(entry, name, index, appends));
  }

  private list(entry: Entry, name: string, index: number, appends: boolean): void {
    const list = this.byName.get(name);
    if (list && appends) list.push(entry, index);
    else if (list) list.splice(placeIn(list, entry.file), 0, entry, index);
    else if (NAME.test(name)) this.byName.set(name, [entry, index]);
  }

  private unlist(entry: Entry, name: string): void {
    const list = this.byName.get(name);
    if (list?.length === 2) this.byName.delete(name);
    else list?.splice(list.indexOf(entry, placeIn(list, entry.file)), 2);
  }
}
