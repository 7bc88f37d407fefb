import { createHash } from "node:crypto";
import { mkdirSync, utimesSync } from "node:fs";
import type { Notice } from "../../evidence/finding";
import { isFile, reasonOf } from "../disk";
import { childPath } from "../paths";
import { CacheFile, writeCacheFile } from "./cache-file";
import { CACHE_EXTENSION, MAX_CACHE_BYTES, trimCacheFolder } from "./cache-folder";
import type { PackedOutline } from "./pack";

export interface CacheOptions {
  readonly folder: string;
  /** Names the project and the build of the tool. Each identity has one file. */
  readonly identity: string;
  readonly onNotice: (notice: Notice) => void;
  readonly maxBytes?: number;
}

/** Outlines that this run did not use are kept too, for the other branches, up to this size or half that of the used ones. */
const SPARE_BYTES = 16 * 2 ** 20;

export function contentKey(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, 27);
}

/** A project's outlines on disk, by the hash of their text. No fault of the disk costs more than a notice. */
export class OutlineCache {
  private readonly path: string;
  /** Null if there is none to read; undefined before we looked. */
  private file: CacheFile | null | undefined;
  private readonly added = new Map<string, PackedOutline>();
  private readonly used = new Set<string>();
  private usedBytes = 0;
  private mostUsedBytes = 0;
  private writable = true;
  unsavedBytes = 0;

  constructor(private readonly options: CacheOptions) {
    this.path = childPath(
      options.folder,
      Buffer.from(contentKey(options.identity), "base64url").toString("hex") + CACHE_EXTENSION,
    );
  }

  get(key: string): PackedOutline | undefined {
    const packed = this.find(key);
    if (packed) this.markUsed(key, packed);
    return packed;
  }

  put(key: string, packed: PackedOutline): void {
    if (!this.writable) return;
    this.added.set(key, packed);
    this.unsavedBytes += packed.byteLength;
    this.markUsed(key, packed);
  }

  /** Writes what was added, and lets go of the file. The cache can be used again afterwards. */
  save(): void {
    try {
      if (this.added.size > 0) {
        mkdirSync(this.options.folder, { recursive: true, mode: 0o700 });
        writeCacheFile(this.path, this.entriesToKeep());
        trimCacheFolder(this.options.folder, this.options.maxBytes ?? MAX_CACHE_BYTES);
      } else if (this.file) {
        utimesSync(this.path, new Date(), new Date());
      }
    } catch (error) {
      if (this.added.size > 0) {
        this.writable = false;
        this.options.onNotice({
          message: `The cache in ${this.options.folder} cannot be written (${reasonOf(error)}), so the next start is slower.`,
        });
      }
    }
    this.closeFile();
    this.added.clear();
    this.used.clear();
    this.unsavedBytes = this.usedBytes = 0;
  }

  private markUsed(key: string, packed: PackedOutline): void {
    if (this.used.size < this.used.add(key).size)
      this.mostUsedBytes = Math.max(this.mostUsedBytes, (this.usedBytes += packed.byteLength));
  }

  private find(key: string): PackedOutline | undefined {
    return this.added.get(key) ?? this.reading((file) => file.get(key));
  }

  private reading<T>(read: (file: CacheFile) => T): T | undefined {
    try {
      if (this.file === undefined) this.file = isFile(this.path) ? new CacheFile(this.path) : null;
      return this.file ? read(this.file) : undefined;
    } catch (error) {
      const reason = error instanceof SyntaxError ? "its index is damaged" : reasonOf(error);
      this.options.onNotice({
        message: `The cache in ${this.options.folder} cannot be read (${reason}), so it is made anew.`,
      });
      this.closeFile();
      this.file = null;
      return undefined;
    }
  }

  private closeFile(): void {
    this.file?.close();
    this.file = undefined;
  }

  /** Those used last come first, so the ones that fall off the end are those used longest ago. */
  private *entriesToKeep(): Generator<readonly [string, PackedOutline]> {
    let room = Math.min(
      this.mostUsedBytes + Math.max(SPARE_BYTES, this.mostUsedBytes / 2),
      (this.options.maxBytes ?? MAX_CACHE_BYTES) * 0.9,
    );
    for (const key of new Set([...this.used, ...(this.reading((file) => file.keys()) ?? [])])) {
      const packed = this.find(key);
      if ((room -= packed?.byteLength ?? 0) < 0) break;
      if (packed) yield [key, packed];
    }
    // Windows does not replace a file that is open.
    this.closeFile();
  }
}
