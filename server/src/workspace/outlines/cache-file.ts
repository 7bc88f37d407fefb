import { closeSync, fstatSync, openSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { randomUUID } from "node:crypto";
import { checksum, type PackedOutline } from "./pack";

// The layout of a cache file: the packed outlines, their index as JSON, and the length of that index in four bytes.
type IndexEntry = readonly [key: string, bytes: number, checksum: number];

const WRITE_CHUNK_BYTES = 2 ** 20;

/** One cache file, open for reading. Another process may replace it meanwhile: this goes on reading the old one. */
export class CacheFile {
  private readonly entries = new Map<
    string,
    { readonly offset: number; readonly bytes: number; readonly sum: number }
  >();
  private readonly descriptor: number;

  /** Throws if the file is missing or its index is damaged. */
  constructor(path: string) {
    this.descriptor = openSync(path, "r");
    try {
      const indexEnd = fstatSync(this.descriptor).size - 4;
      const indexStart = indexEnd - this.fill(Buffer.alloc(4), Math.max(indexEnd, 0)).readUInt32LE();
      if (indexStart < 0) throw new Error("it is cut short");
      let offset = 0;
      for (const [key, bytes, sum] of JSON.parse(
        this.fill(Buffer.alloc(indexEnd - indexStart), indexStart).toString(),
      ) as IndexEntry[]) {
        this.entries.set(key, { offset, bytes, sum });
        offset += bytes;
      }
      if (offset !== indexStart) throw new Error("its index does not match its length");
    } catch (error) {
      this.close();
      throw error;
    }
  }

  keys(): Iterable<string> {
    return this.entries.keys();
  }

  /** Throws if the entry is damaged. */
  get(key: string): PackedOutline | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    const words = this.fill(new Int32Array(entry.bytes / 4), entry.offset);
    if (checksum(words) !== entry.sum) throw new Error("a checksum is wrong");
    return words;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private fill<T extends NodeJS.ArrayBufferView>(target: T, position: number): T {
    readSync(this.descriptor, target, 0, target.byteLength, position);
    return target;
  }
}

/** Writes beside the file and then renames, so that neither a reader nor a kill meets half a file. */
export function writeCacheFile(path: string, outlines: Iterable<readonly [string, PackedOutline]>): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  const descriptor = openSync(temporary, "wx", 0o600);
  try {
    try {
      const index: IndexEntry[] = [];
      const chunk: Uint8Array[] = [];
      let chunkBytes = 0;
      for (const [key, words] of outlines) {
        index.push([key, words.byteLength, checksum(words)]);
        chunk.push(new Uint8Array(words.buffer));
        if ((chunkBytes += words.byteLength) < WRITE_CHUNK_BYTES) continue;
        writeFileSync(descriptor, Buffer.concat(chunk.splice(0)));
        chunkBytes = 0;
      }
      const json = Buffer.from(JSON.stringify(index));
      const length = Buffer.alloc(4);
      length.writeUInt32LE(json.length);
      writeFileSync(descriptor, Buffer.concat([...chunk, json, length]));
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
