import { dependOn, type NoteChange } from "../../dependencies";
import { takeOut } from "./changes";
import { type Change, make, recording } from "./recording";

class Filing<K, T> implements Change {
  readonly holder = undefined;

  constructor(
    private readonly lists: Lists<K, T>,
    private readonly list: T[],
    readonly key: K,
    readonly value: T,
    private readonly isFirst: boolean,
  ) {}

  redo(): boolean {
    if (this.isFirst) this.lists.putFirst(this.list, this.value);
    else this.list.push(this.value);
    return true;
  }

  undo(): void {
    takeOut(this.list, this.value);
  }

  report(note: NoteChange): void {
    this.lists.dropIfEmpty(this.key);
    note(this.lists);
    note(this.key);
  }
}

/**
 * Lists by key, which loading fills in the order of time, and which no step of the journal reads. A list stays the same
 * array while its items are undone and made again, so a fact may hold it.
 */
export class Lists<K, T> {
  private readonly lists = new Map<K, T[]>();

  /** @param isEarly Tells the items that come before all others, whenever they are added. */
  constructor(private readonly isEarly?: (item: T) => boolean) {}

  /** Undefined rather than empty. */
  get(key: K): readonly T[] | undefined {
    dependOn(key);
    const list = this.lists.get(key);
    return list?.length ? list : undefined;
  }

  has(key: K): boolean {
    return this.get(key) !== undefined;
  }

  /** The order of the keys depends on earlier edits. */
  entries(): [K, readonly T[]][] {
    dependOn(this);
    return [...this.lists].filter(([, list]) => list.length > 0);
  }

  values(): (readonly T[])[] {
    dependOn(this);
    return [...this.lists.values()].filter((list) => list.length > 0);
  }

  add(key: K, item: T): void {
    const isFirst = this.isEarly?.(item) ?? false;
    let list = this.lists.get(key);
    if (!list) {
      // An array that starts empty gets room for many items, and most of these have one.
      this.lists.set(key, (list = [item]));
      recording?.changes.push(new Filing(this, list, key, item, isFirst));
    } else if (recording) {
      make(new Filing(this, list, key, item, isFirst));
    } else if (isFirst) {
      this.putFirst(list, item);
    } else {
      list.push(item);
    }
  }

  /** For a `Filing`. */
  putFirst(list: T[], item: T): void {
    let at = list.length;
    while (at > 0 && !this.isEarly?.(list[at - 1] as T)) at--;
    if (at === list.length) list.push(item);
    else list.splice(at, 0, item);
  }

  /** The same. */
  dropIfEmpty(key: K): void {
    if (this.lists.get(key)?.length === 0) this.lists.delete(key);
  }
}
