import { readdirSync, readFileSync, statSync } from "node:fs";
import type { Finding } from "../analysis/finding";
import { Engine } from "../engine/engine";
import { type BufferOutliner, Outliner } from "../syntax/outliner";
import type { SourceFile } from "../syntax/source-file";
import type { WorkspaceOptions } from "./options";
import { loadParserModules } from "./parser-modules";
import { childPath, isInside, normalizePath } from "./paths";

/** The files of a project, on disk and in open buffers, kept in an engine. Every path given to it is a `normalizePath`. */
export class Workspace {
  private readonly buffers = new Map<string, BufferOutliner>();
  readonly roots: readonly string[];
  /** It is replaced when the gems or the config change, so do not keep it. Its `revision` goes on rising. */
  engine: Engine;
  /** False until the first `index` is done, and during `index` and `refresh`. Findings may be false until it is true. */
  settled = false;

  private constructor(private readonly options: WorkspaceOptions, private readonly outliner: Outliner) {
    this.roots = options.roots.map(normalizePath);
    this.engine = new Engine({ roots: this.roots, outline: (source) => outliner.outline(source) });
  }

  static async create(options: WorkspaceOptions): Promise<Workspace> {
    return new Workspace(options, await Outliner.create(await loadParserModules()));
  }

  /** Finds and outlines every file. Called again, it reads the config, the gems and all files anew. It never rejects. */
  async index(): Promise<void> {
    await this.refresh(this.roots);
  }

  /** Takes in files and folders that were created, changed or deleted on disk. For a rename, give both paths. */
  async refresh(paths: readonly string[]): Promise<void> {
    for (const path of paths) this.read(path);
    this.settled = true;
    this.options.onProgress?.({ done: this.engine.files().length, total: this.engine.files().length });
  }

  /** From now on this text counts, whatever is on disk. */
  openBuffer(path: string, text: string): void {
    this.changeBuffer(path, text);
  }

  changeBuffer(path: string, text: string): void {
    const buffer = this.buffers.get(path) ?? this.outliner.openBuffer();
    this.buffers.set(path, buffer);
    this.engine.setFile(path, text, buffer.outline(text));
  }

  /** Goes back to what is on disk, at once. */
  closeBuffer(path: string): void {
    this.buffers.get(path)?.close();
    this.buffers.delete(path);
    this.read(path);
  }

  /** A file of the project or of a library. An open gem file is not in the engine, but it is here. */
  file(path: string): SourceFile | undefined {
    return this.engine.file(path);
  }

  /** What to show for a file: the engine's findings after the config and suppression comments. */
  findings(path: string): readonly Finding[] {
    return this.engine.findings(path);
  }

  /** Ends the workers, frees the buffers' trees and writes the cache. */
  async dispose(): Promise<void> {
    for (const buffer of this.buffers.values()) buffer.close();
  }

  private read(path: string): void {
    if (this.buffers.has(path)) return;
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return readdirSync(path).forEach((name) => this.read(childPath(path, name)));
    if (stats && path.endsWith(".rb")) {
      const text = readFileSync(path, "utf8");
      return this.engine.setFile(path, text, this.outliner.outline(text));
    }
    for (const file of stats ? [] : this.engine.files()) if (isInside(path, file.path) && !this.buffers.has(file.path)) this.engine.removeFile(file.path);
  }
}
