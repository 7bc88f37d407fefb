import type { NoteChange } from "../../dependencies";
import { type Change, make, recording } from "./recording";

// A `Table` overrides these, to come here.
const { get, set, delete: remove, clear, entries } = Map.prototype;

class Put implements Change {
  private former: unknown = undefined;

  constructor(
    private readonly map: Map<unknown, unknown>,
    readonly key: unknown,
    readonly value: unknown,
    readonly holder: object | undefined,
  ) {}

  redo(): boolean {
    const expected = this.former;
    this.former = get.call(this.map, this.key);
    set.call(this.map, this.key, this.value);
    return this.former === expected;
  }

  undo(): void {
    if (this.former === undefined) remove.call(this.map, this.key);
    else set.call(this.map, this.key, this.former);
  }

  report(note: NoteChange): void {
    note(this.map);
    note(this.key);
  }
}

class Delete implements Change {
  readonly value = undefined;
  private former: unknown = undefined;
  private position = -1;

  constructor(
    private readonly map: Map<unknown, unknown>,
    readonly key: unknown,
    readonly holder: object | undefined,
  ) {}

  redo(): boolean {
    const expected = this.former;
    this.former = get.call(this.map, this.key);
    this.position = this.former === undefined ? -1 : [...entries.call(this.map)].findIndex(([key]) => key === this.key);
    remove.call(this.map, this.key);
    return this.former === expected;
  }

  /** The entry gets its place in the order again. */
  undo(): void {
    if (this.position < 0) return;
    const restored = [...entries.call(this.map)].toSpliced(this.position, 0, [this.key, this.former]);
    clear.call(this.map);
    for (const [key, value] of restored) set.call(this.map, key, value);
  }

  report(note: NoteChange): void {
    note(this.map);
    note(this.key);
  }
}

export class Assignment<T, F extends keyof T> implements Change {
  private former: T[F];

  constructor(
    readonly target: T,
    private readonly field: F,
    readonly value: T[F],
    readonly holder: object,
    readonly key: unknown,
  ) {
    this.former = target[field];
  }

  redo(): boolean {
    const expected = this.former;
    this.former = this.target[this.field];
    this.target[this.field] = this.value;
    return this.former === expected;
  }

  undo(): void {
    this.target[this.field] = this.former;
  }

  report(note: NoteChange): void {
    if (this.target === this.holder) note(this.target);
  }
}

class Push<T> implements Change {
  constructor(
    private readonly list: T[],
    readonly value: T,
    readonly holder: object | undefined,
    readonly key: unknown,
  ) {}

  redo(): boolean {
    this.list.push(this.value);
    return true;
  }

  undo(): void {
    takeOut(this.list, this.value);
  }

  report(note: NoteChange): void {
    note(this.list);
  }
}

/** Removes an item that stands at or near the end of a list. */
export function takeOut<T>(list: T[], item: T): void {
  if (list[list.length - 1] === item) return void list.pop();
  const at = list.lastIndexOf(item);
  if (at >= 0) list.splice(at, 1);
}

/** Adds a value to the list under a key. Loading uses `Lists`. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

// The ways in which loading writes. `holder` and `key` say what a reader of the result asks for.

/** Undefined deletes the entry. */
export function put<K, V>(map: Map<K, V>, key: K, value: V | undefined, holder: object | undefined): void {
  if (recording) make(value === undefined ? new Delete(map, key, holder) : new Put(map, key, value, holder));
  else if (value === undefined) remove.call(map, key);
  else set.call(map, key, value);
}

export function assignField<T, F extends keyof T>(
  target: T,
  field: F,
  value: T[F],
  holder: object,
  key: unknown,
): void {
  if (recording) make(new Assignment(target, field, value, holder, key));
  else target[field] = value;
}

export function push<T>(list: readonly T[], item: T, holder?: object, key?: unknown): void {
  if (recording) make(new Push(list as T[], item, holder, key));
  else (list as T[]).push(item);
}
