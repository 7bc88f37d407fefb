import type { Notice } from "../evidence/finding";
import { LastGood } from "../syntax/last-good";
import type { Outline } from "../syntax/outline";
import { type BufferOutliner, Outliner } from "../syntax/outliner";
import { buildHash, bundledFile } from "./bundle";
import { checkSize, readText, reasonOf, skippedNotice, textIfAny } from "./disk";
import type { Machine } from "./machine";
import type { Progress } from "./options";
import { OutlineCache } from "./outlines/cache";
import { cacheFolder } from "./outlines/cache-folder";
import { checkBrackets, parserFailure } from "./outlines/outcome";
import { Outlines } from "./outlines/outlines";
import { OutlinePool } from "./outlines/pool";
import { forEachPaced } from "./pace";
import { loadParserModules } from "./parser-modules";

export interface Source {
  readonly text: string;
  readonly outline: Outline;
}

export interface SourcesOptions {
  readonly roots: readonly string[];
  readonly cache: boolean;
  readonly blocking: boolean;
  readonly machine: Machine;
  readonly onNotice: (notice: Notice) => void;
  readonly onProgress: (progress: Progress) => void;
}

interface OpenBuffer {
  readonly outliner: BufferOutliner;
  readonly lastGood: LastGood;
  source?: Source | undefined;
}

const PROGRESS_STEPS = 100;

/** The text and outline at a path, from its open buffer or else from the disk. One that cannot be had costs a notice. */
export class Sources {
  /** The paths whose last reading failed. */
  readonly skipped = new Set<string>();
  private readonly buffers = new Map<string, OpenBuffer>();
  private closed = false;

  private constructor(
    private readonly options: SourcesOptions,
    private readonly outliner: Outliner,
    readonly outlines: Outlines,
  ) {}

  static async create(options: SourcesOptions): Promise<Sources> {
    const { roots, blocking, machine, onNotice } = options;
    const modules = await loadParserModules();
    const outliner = await Outliner.create(modules).catch((error: unknown) => {
      // Node reserves 10 GB of address space for each WebAssembly memory, which `ulimit -v` refuses.
      const advice =
        error instanceof RangeError
          ? ". Under a limit on virtual memory, set NODE_OPTIONS=--disable-wasm-trap-handler"
          : "";
      throw new Error(`the parser cannot start (${reasonOf(error)})${advice}`, { cause: error });
    });
    const pool = new OutlinePool({ outliner, modules, workerScript: bundledFile("worker.js"), blocking, onNotice });
    const identity = JSON.stringify([buildHash, roots.toSorted()]);
    const cache =
      options.cache && buildHash
        ? new OutlineCache({ folder: cacheFolder(machine.env), identity, onNotice })
        : undefined;
    return new Sources(options, outliner, new Outlines(outliner, pool, cache));
  }

  bufferPaths(): Iterable<string> {
    return this.buffers.keys();
  }

  hasBuffer(path: string): boolean {
    return this.buffers.has(path);
  }

  setBuffer(path: string, given: string): void {
    const text = given.replace(/^\ufeff/, "");
    const buffer = this.buffers.get(path) ?? this.openBuffer(path);
    if (buffer.source?.text === text) return;
    buffer.source = this.outlined(path, text, (each) => buffer.lastGood.outline(each) ?? this.outliner.outline(each));
    this.followSave(path);
  }

  /** A buffer that holds what is on disk means what it does on the command line, with no memory of earlier versions. */
  followSave(path: string): void {
    const buffer = this.buffers.get(path);
    if (!buffer?.source?.outline.unfinished || buffer.source.text !== textIfAny(path)) return;
    buffer.lastGood.forget();
    buffer.source = this.outlined(path, buffer.source.text, (each) => this.outliner.outline(each));
  }

  dropBuffer(path: string): void {
    this.buffers.get(path)?.outliner.close();
    this.buffers.delete(path);
    this.skipped.delete(path);
  }

  /** One source, at once. */
  get(path: string): Source | undefined {
    if (this.buffers.has(path)) return this.buffers.get(path)?.source;
    const text = this.read(path);
    if (text === undefined) return undefined;
    // A dump of the database is read for its columns, and holds no Ruby.
    if (path.endsWith(".sql")) return { text, outline: this.outliner.outline("") };
    return this.outlined(path, text, (each) => this.outlines.now(each));
  }

  /** Reads many files from the disk. `known` gives what need not be outlined again if its text is the same. */
  async readAll(
    paths: readonly string[],
    known: (path: string) => Source | undefined,
  ): Promise<Map<string, Source | undefined>> {
    const sources = new Map<string, Source | undefined>();
    const pending: Promise<void>[] = [];
    const step = Math.ceil(paths.length / PROGRESS_STEPS);
    const finish = (path: string, source: Source | undefined): void => {
      const done = sources.set(path, source).size;
      if (!this.closed && (done % step === 0 || done === paths.length))
        this.options.onProgress({ done, total: paths.length });
    };
    await forEachPaced(paths, (path) => {
      const text = this.closed ? undefined : this.read(path);
      if (text === undefined) return finish(path, undefined);
      const before = known(path);
      const outline = before?.text === text ? before.outline : this.outlines.soon(text);
      if (!(outline instanceof Promise)) return finish(path, { text, outline });
      pending.push(
        outline.then((outcome) =>
          finish(path, typeof outcome === "string" ? this.skip(path, outcome) : { text, outline: outcome }),
        ),
      );
    });
    await Promise.all(pending);
    await this.outlines.settle();
    return sources;
  }

  close(): void {
    this.closed = true;
    for (const path of this.buffers.keys()) this.dropBuffer(path);
    this.outlines.close();
  }

  private openBuffer(path: string): OpenBuffer {
    const outliner = this.outliner.openBuffer();
    const buffer = { outliner, lastGood: new LastGood((text) => outliner.outline(text)) };
    this.buffers.set(path, buffer);
    return buffer;
  }

  private read(path: string): string | undefined {
    try {
      this.skipped.delete(path);
      const text = readText(path);
      if (!text.includes("\n") && text.includes("\r"))
        this.options.onNotice({ path, message: `${path} ends its lines with CR alone, so Ruby reads it as one line.` });
      return text;
    } catch (error) {
      return this.skip(path, reasonOf(error));
    }
  }

  private outlined(path: string, text: string, outline: (text: string) => Outline): Source | undefined {
    try {
      this.skipped.delete(path);
      checkSize(text.length);
      return { text, outline: outline(checkBrackets(text)) };
    } catch (error) {
      return this.skip(path, parserFailure(error));
    }
  }

  private skip(path: string, reason: string): undefined {
    this.skipped.add(path);
    if (!this.closed) this.options.onNotice(skippedNotice(path, reason));
    return undefined;
  }
}
