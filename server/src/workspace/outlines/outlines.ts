import type { Outline } from "../../syntax/outline";
import type { Outliner } from "../../syntax/outliner";
import { contentKey, type OutlineCache } from "./cache";
import { pack, type PackedOutline, packNote, unpack, unpackNote } from "./pack";
import type { OutlinePool } from "./pool";

/** A server rewrites its cache file only for this much; less waits until it ends. */
const WORTH_SAVING_BYTES = 256 * 1024;
const SAVE_DELAY_MILLISECONDS = 3_000;

/** Gets the outline of a text the cheapest way: from the cache, a worker or this thread. */
export class Outlines {
  private readonly keys = new WeakMap<Outline, string>();
  private saveTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly outliner: Outliner,
    private readonly pool: OutlinePool,
    private readonly cache: OutlineCache | undefined,
  ) {}

  /** For the loader, which cannot wait. It throws what the outliner throws. */
  now(text: string): Outline {
    if (!this.cache) return this.outliner.outline(text);
    const key = contentKey(text);
    return this.unpack(key, this.cache.get(key) ?? this.remember(key, pack(this.outliner.outline(text))));
  }

  /** For many files at once. A string is the reason why the text has no outline. */
  soon(text: string): Outline | Promise<Outline | string> {
    const key = this.cache ? contentKey(text) : "";
    const cached = this.cache?.get(key);
    if (cached) return this.unpack(key, cached);
    return this.pool
      .outline(text)
      .then((outcome) => (typeof outcome === "string" ? outcome : this.unpack(key, this.remember(key, outcome))));
  }

  /** Waits until the workers that have nothing left to do are gone. */
  async settle(): Promise<void> {
    await this.pool.ended;
  }

  /** The hash of a text that has been outlined. */
  keyOf({ text, outline }: { readonly text: string; readonly outline: Outline }): string {
    return this.keys.get(outline) || contentKey(text);
  }

  /** Keeps plain data in the cache beside the outlines. */
  keepNote(key: string, note: unknown): void {
    this.remember(`note ${key}`, packNote(note));
  }

  recallNote(key: string): unknown {
    const packed = this.cache?.get(`note ${key}`);
    return packed && unpackNote(packed);
  }

  close(): void {
    clearTimeout(this.saveTimer);
    this.pool.close();
    this.cache?.save();
  }

  private unpack(key: string, packed: PackedOutline): Outline {
    const outline = unpack(packed);
    this.keys.set(outline, key);
    return outline;
  }

  private remember(key: string, packed: PackedOutline): PackedOutline {
    const { cache } = this;
    cache?.put(key, packed);
    if (cache && cache.unsavedBytes >= WORTH_SAVING_BYTES)
      (this.saveTimer ??= setTimeout(() => cache.save(), SAVE_DELAY_MILLISECONDS).unref()).refresh();
    return packed;
  }
}
