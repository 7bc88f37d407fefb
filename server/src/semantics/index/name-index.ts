import { dependOn, type NoteChange } from "../../dependencies";
import type { Roles } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import { FileNames, type Mention } from "./file-names";

const NAME = /^[^\s]{1,80}$/;

/** In path order: a file's entry, the name's number among that file's strings, the next entry, and so on. */
type Occurrences = (FileNames | number)[];

const NOWHERE: Readonly<Occurrences> = [];

/** Where the files of a path start in a list, or would. */
function placeIn(list: Readonly<Occurrences>, path: string): number {
  let low = 0;
  for (let high = list.length / 2; low < high;) {
    const middle = (low + high) >> 1;
    if ((list[middle * 2] as FileNames).file.path < path) low = middle + 1;
    else high = middle;
  }
  return low * 2;
}

/** Where an entry stands in a list, or else where it would: after the others of its path. */
function placeOf(list: Readonly<Occurrences>, entry: FileNames): number {
  const { path } = entry.file;
  let at = placeIn(list, path);
  while (list[at] !== entry && (list[at] as FileNames | undefined)?.file.path === path) at += 2;
  return at;
}

const IGNORE: NoteChange = () => undefined;

/**
 * Where each name occurs. It depends on outlines alone, so it outlives the graph and is updated file by file. The key
 * of a name's mentions is its list, or while it has none, the name.
 */
export class NameIndex {
  private readonly entries = new Map<SourceFile, FileNames>();
  private readonly byName = new Map<string, Occurrences>();

  /** Makes it cover exactly these files, as they are now. Files of one path keep the order in which they are given. */
  update(files: readonly SourceFile[], note: NoteChange = IGNORE): void {
    const wanted = new Set(files);
    for (const { file, outline } of this.entries.values()) {
      if (!wanted.has(file)) this.remove(file, note);
      else if (file.outline !== outline) this.replace(file, note);
    }
    const appends = this.entries.size === 0;
    for (const file of files
      .filter((each) => !this.entries.has(each))
      .sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path))))
      this.add(file, appends, note);
  }

  /** Takes in one file's new outline. An edit leaves nearly all names, and they keep their places in the lists. */
  replace(file: SourceFile, note: NoteChange): void {
    const entry = this.entries.get(file);
    if (!entry) return this.add(file, false, note);
    for (const { name, kind } of entry.renew(note)) {
      if (kind === "came") this.list(entry, name, 0, false, note);
      else if (kind === "went") this.unlist(entry, name, note);
      else note(this.byName.get(name));
    }
  }

  /** The units that hold a name in one of some roles, in path order. */
  mentions(name: string, roles: Roles): Mention[] {
    const found: Mention[] = [];
    const list = this.listOf(name);
    for (let at = 0; at < list.length; at += 2)
      (list[at] as FileNames).collect(name, list[at + 1] as number, roles, found);
    return found;
  }

  /** The same within one file. */
  mentionsIn(file: SourceFile, name: string, roles: Roles): Mention[] {
    const found: Mention[] = [];
    const list = this.listOf(name);
    const entry = this.entries.get(file);
    const at = entry ? placeOf(list, entry) : -1;
    if (entry && list[at] === entry) entry.collect(name, list[at + 1] as number, roles, found);
    return found;
  }

  /** The names that have one of some roles in a file and pass a test, each with its mentions. */
  namesIn(file: SourceFile, roles: Roles, test: (name: string) => boolean): Map<string, Mention[]> {
    return this.entries.get(file)?.select(roles, test) ?? new Map();
  }

  private listOf(name: string): Readonly<Occurrences> {
    const list = this.byName.get(name);
    dependOn(list ?? name);
    return list ?? NOWHERE;
  }

  private remove(file: SourceFile, note: NoteChange): void {
    const entry = this.entries.get(file) as FileNames;
    this.entries.delete(file);
    for (const name of entry.outline.strings) this.unlist(entry, name, note);
  }

  /** @param appends Whether the file comes after all others. */
  private add(file: SourceFile, appends: boolean, note: NoteChange): void {
    const entry = new FileNames(file);
    this.entries.set(file, entry);
    entry.outline.strings.forEach((name, index) => this.list(entry, name, index, appends, note));
  }

  private list(entry: FileNames, name: string, index: number, appends: boolean, note: NoteChange): void {
    const list = this.byName.get(name);
    note(list ?? name);
    if (list && appends) list.push(entry, index);
    else if (list) list.splice(placeOf(list, entry), 0, entry, index);
    else if (NAME.test(name)) this.byName.set(name, [entry, index]);
  }

  private unlist(entry: FileNames, name: string, note: NoteChange): void {
    const list = this.byName.get(name);
    if (!list) return;
    note(list);
    if (list.length === 2) this.byName.delete(name);
    else list.splice(placeOf(list, entry), 2);
  }
}
