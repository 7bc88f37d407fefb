import { dependOn, isWatched, type NoteChange } from "../../dependencies";
import { type Outline, unitCode, unitCount } from "../../syntax/outline";
import { indexIn, Role, roleIn, type Roles } from "../../syntax/roles";
import type { SourceFile, UnitRef } from "../../syntax/source-file";

/** A unit that holds a name, with all the roles that the name has there. */
export interface Mention extends UnitRef {
  readonly roles: Roles;
}

/**
 * For each of the `n` strings of an outline, the units that use it. The first `n + 1` words say where each string's
 * entries start, and an entry is two words: a unit, and the roles.
 */
type UnitTable = Int32Array;

function tabulate(outline: Outline): UnitTable {
  const count = outline.strings.length;
  const lastFound = new Array<number>(count).fill(-1);
  const ends = new Array<number>(count).fill(0);
  const found: number[] = [];
  for (let unit = 0; unit < unitCount(outline); unit++) {
    const first = found.length;
    const code = unitCode(outline, unit);
    for (let position = 0; position < code.length; position++) {
      const word = code[position] as number;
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

const ROLES = Object.values(Role);

/** All the roles that two tables give a name in the units where they differ. -1 stands for a name that one of them lacks. */
function rolesThatDiffer(a: UnitTable, indexInA: number, b: UnitTable, indexInB: number): Roles {
  let left = indexInA < 0 ? 0 : (a[indexInA] as number);
  let right = indexInB < 0 ? 0 : (b[indexInB] as number);
  const leftEnd = indexInA < 0 ? 0 : (a[indexInA + 1] as number);
  const rightEnd = indexInB < 0 ? 0 : (b[indexInB + 1] as number);
  let roles = 0;
  while (left < leftEnd || right < rightEnd) {
    const order = left === leftEnd ? 1 : right === rightEnd ? -1 : (a[left] as number) - (b[right] as number);
    const before = order <= 0 ? (a[(left += 2) - 1] as number) : 0;
    const after = order >= 0 ? (b[(right += 2) - 1] as number) : 0;
    if (before !== after) roles |= before | after;
  }
  return roles;
}

/** What an edit has done to the mentions of a name in a file. */
export interface NameChange {
  readonly name: string;
  readonly kind: "came" | "went" | "moved";
}

/** The mentions in one file. */
export class FileNames {
  outline: Outline;
  private tableIfAny: UnitTable | undefined;
  /** The number of each string. It is made at the first edit, which renumbers them. */
  private numbers: Map<string, number> | undefined;
  /** For each role, the key of the mentions that have it. */
  private roleKeys: object[] | undefined;

  constructor(readonly file: SourceFile) {
    this.outline = file.outline;
  }

  /**
   * Adds the mentions of a name that have any of some roles.
   *
   * @param number Its place among the strings of the file's first outline.
   */
  collect(name: string, number: number, wanted: Roles, found: Mention[]): void {
    const { table, file } = this;
    const index = this.numbers?.get(name) ?? number;
    for (let at = table[index] as number; at < (table[index + 1] as number); at += 2) {
      const roles = table[at + 1] as number;
      if (roles & wanted) found.push({ file, unit: table[at] as number, roles });
    }
  }

  /** The names that have one of some roles and pass a test, each with its mentions. */
  select(roles: Roles, test: (name: string) => boolean): Map<string, Mention[]> {
    if (isWatched() && this.file.role === "project") {
      const keys = (this.roleKeys ??= ROLES.map(() => ({})));
      for (const role of ROLES) if (roles & (1 << role)) dependOn(keys[role]);
    }
    const { table } = this;
    const { strings } = this.outline;
    const names = new Map<string, Mention[]>();
    for (let index = 0; index < strings.length; index++) {
      const name = strings[index] as string;
      let held = 0;
      for (let at = table[index] as number; at < (table[index + 1] as number); at += 2) held |= table[at + 1] as number;
      if ((held & roles) === 0 || !test(name)) continue;
      const found: Mention[] = [];
      this.collect(name, index, roles, found);
      names.set(name, found);
    }
    return names;
  }

  /** Takes on the outline that its file has now. */
  renew(note: NoteChange): NameChange[] {
    const { table, outline } = this;
    const before = this.numbers ?? new Map(outline.strings.map((name, index) => [name, index]));
    const after = new Map<string, number>();
    this.outline = this.file.outline;
    this.tableIfAny = undefined;
    this.numbers = after;
    const changes: NameChange[] = [];
    let changedRoles = 0;
    const compare = (name: string, was: number, is: number): void => {
      const roles = rolesThatDiffer(table, was, this.table, is);
      if (roles !== 0) changes.push({ name, kind: was < 0 ? "came" : is < 0 ? "went" : "moved" });
      changedRoles |= roles;
    };
    this.outline.strings.forEach((name, index) => {
      after.set(name, index);
      compare(name, before.get(name) ?? -1, index);
    });
    for (const name of outline.strings) if (!after.has(name)) compare(name, before.get(name) as number, -1);
    for (const role of ROLES) if (this.roleKeys && changedRoles & (1 << role)) note(this.roleKeys[role]);
    return changes;
  }

  private get table(): UnitTable {
    return (this.tableIfAny ??= tabulate(this.outline));
  }
}
