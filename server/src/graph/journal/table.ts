import { dependOn } from "../../dependencies";
import { EVERYTHING } from "../questions";
import { put } from "./changes";
import { noteRead, now, recording } from "./recording";

/** A map whose reads and writes go into the journal. Undefined is no value in it. */
export class Table<K, V> extends Map<K, V> {
  private readonly holder: object;

  /**
   * @param born By default, it is older than any code that runs.
   * @param holder What its readers ask, if that is not the table itself.
   */
  constructor(
    private readonly born = 0,
    holder?: object,
  ) {
    super();
    this.holder = holder ?? this;
  }

  override get(key: K): V | undefined {
    this.note(key);
    return super.get(key);
  }

  override has(key: K): boolean {
    this.note(key);
    return super.has(key);
  }

  override set(key: K, value: V): this {
    if (this.born === now) return super.set(key, value);
    put(this, key, value, this.holder);
    return this;
  }

  override delete(key: K): boolean {
    if (this.born === now) return super.delete(key);
    const had = this.has(key);
    if (had) put(this, key, undefined, this.holder);
    return had;
  }

  override clear(): void {
    for (const key of [...this.keys()]) this.delete(key);
  }

  override get size(): number {
    this.note(EVERYTHING);
    return super.size;
  }

  override keys(): MapIterator<K> {
    this.note(EVERYTHING);
    return super.keys();
  }

  override values(): MapIterator<V> {
    this.note(EVERYTHING);
    return super.values();
  }

  override entries(): MapIterator<[K, V]> {
    this.note(EVERYTHING);
    return super.entries();
  }

  override forEach(visit: (value: V, key: K, map: Map<K, V>) => void): void {
    this.note(EVERYTHING);
    super.forEach(visit);
  }

  override [Symbol.iterator](): MapIterator<[K, V]> {
    return this.entries();
  }

  private note(key: unknown): void {
    dependOn(key === EVERYTHING ? this : key);
    if (this.born !== now) noteRead(this.holder, key);
  }
}

/** A table that the running code makes, as for its locals. Without a journal, a plain map will do. */
export function newTable<K, V>(entries?: Iterable<readonly [K, V]>): Map<K, V> {
  if (!recording) return entries ? new Map(entries) : new Map();
  const table = new Table<K, V>(now);
  if (entries) for (const [key, value] of entries) table.set(key, value);
  return table;
}
