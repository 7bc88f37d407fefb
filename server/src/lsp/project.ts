import { setImmediate } from "node:timers/promises";
import { type CancellationToken, Emitter, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { WorkspaceOptions } from "../workspace/options";
import type { Workspace } from "../workspace/workspace";
import type { Documents } from "./documents";
import type { Reporter } from "./reporter";
import { nextEvent, stopIfCancelled } from "./waiting";
import { Workspaces } from "./workspaces";

export type ProjectOptions = Pick<WorkspaceOptions, "roots" | "gems" | "libraryFolders">;

/** With more files than this still to read, the wait is too long for a request that someone is watching. */
const MANY_FILES = 200;
const LONGEST_WAIT_MS = 2000;

/** Keeps the workspaces in step with the client: its folders, its open documents and the changes that it sees on disk. */
export class Project {
  private readonly settling = new Emitter<void>();
  private readonly progressing = new Emitter<void>();
  /** Fires when work on the disk has ended, and the graph may have changed. */
  readonly onSettled = this.settling.event;
  /** Rises each time that everything is read anew. */
  generation = 0;
  private workspaces: Workspaces | undefined;
  private options: ProjectOptions | undefined;
  /** Work that waits its turn. `create` and `index` include all that a lesser task would do. */
  private pending: { task: "create" | "index" | undefined; paths: Set<string> } = { task: undefined, paths: new Set() };
  private working = false;
  private disposed = false;
  private filesLeft = 0;
  /** Documents whose latest text the workspace has not seen. */
  private readonly dirty = new Set<string>();
  /** The workspace that has each document's buffer. */
  private readonly buffered = new Map<string, Workspace>();

  constructor(
    private readonly documents: Documents,
    private readonly reporter: Reporter,
  ) {}

  /** Starts indexing, or starts it again if the options differ. */
  configure(options: ProjectOptions): void {
    if (this.disposed || JSON.stringify(options) === JSON.stringify(this.options)) return;
    this.options = options;
    this.pending.task = "create";
    void this.work();
  }

  reindex(): void {
    this.pending.task ??= this.workspaces ? "index" : "create";
    void this.work();
  }

  changedOnDisk(paths: readonly string[]): void {
    for (const path of paths) this.pending.paths.add(path);
    void this.work();
  }

  /** A document was opened, edited or closed. It is parsed when it is next needed, so a burst of edits costs one parse. */
  changedInEditor(path: string): void {
    this.dirty.add(path);
  }

  /** The workspaces with every edit so far, or undefined while files are being read. Their graphs may be yet to load. */
  current(): Workspaces | undefined {
    if (this.working || !this.workspaces) return undefined;
    this.flush(this.workspaces);
    return this.workspaces;
  }

  /** The workspace for a path, once indexing has ended and its graph is whole. */
  async whenSettled(path: string | undefined, token: CancellationToken): Promise<Workspace> {
    for (;;) {
      const workspace = this.advance(path, token);
      if (workspace) return workspace;
      await (this.current() ? setImmediate() : nextEvent([this.onSettled], token, LONGEST_WAIT_MS));
    }
  }

  /** The same, but it waits only if that is about to be so. */
  async soon(path: string | undefined, token: CancellationToken): Promise<Workspace | undefined> {
    const deadline = performance.now() + LONGEST_WAIT_MS;
    for (;;) {
      const workspace = this.advance(path, token);
      if (workspace || this.filesLeft > MANY_FILES || performance.now() >= deadline) return workspace;
      await (this.current()
        ? setImmediate()
        : nextEvent([this.onSettled, this.progressing.event], token, deadline - performance.now()));
    }
  }

  /** Throws if a request should wait no longer. */
  stopIfUnwanted(token: CancellationToken): void {
    stopIfCancelled(token);
    if (this.disposed) throw new ResponseError(LSPErrorCodes.RequestCancelled, "The server is shutting down.");
  }

  /** Stops all work for good, and fails the requests that wait for it. */
  async dispose(): Promise<void> {
    const { workspaces } = this;
    this.disposed = true;
    this.options = this.workspaces = undefined;
    this.settling.fire();
    await workspaces?.dispose();
  }

  /** One slice of the work that a request waits for. Returns the workspace if none is left. */
  private advance(path: string | undefined, token: CancellationToken): Workspace | undefined {
    this.stopIfUnwanted(token);
    const workspaces = this.current();
    return workspaces?.loadSlice() ? workspaces.at(path) : undefined;
  }

  private flush(workspaces: Workspaces): void {
    // A Gemfile that comes or goes moves the documents below it to another project.
    for (const [path, holder] of this.buffered) if (holder !== workspaces.owner(path)) this.dirty.add(path);
    for (const path of this.dirty) {
      this.dirty.delete(path);
      try {
        this.placeDocument(workspaces, path);
      } catch (error) {
        this.reporter.fault(`Reading ${path}`, error);
      }
    }
  }

  private placeDocument(workspaces: Workspaces, path: string): void {
    const text = this.documents.get(path)?.getText();
    const [holder, owner] = [this.buffered.get(path), workspaces.owner(path)];
    if (text !== undefined && holder === owner) return owner.changeBuffer(path, text);
    this.buffered.delete(path);
    if (holder && workspaces.all.includes(holder)) holder.closeBuffer(path);
    if (text === undefined) return;
    this.buffered.set(path, owner);
    owner.openBuffer(path, text);
  }

  private async work(): Promise<void> {
    if (this.working || !this.options) return;
    this.working = true;
    while (this.options && (this.pending.task || this.pending.paths.size > 0)) {
      const { task, paths } = this.pending;
      this.pending = { task: undefined, paths: new Set() };
      await (task ? this.index(task, this.options) : this.workspaces?.refresh([...paths]))?.catch((error: unknown) =>
        this.reporter.fault("Indexing", error),
      );
    }
    this.working = false;
    this.filesLeft = 0;
    if (!this.options) return;
    this.reporter.endIndexing(this.workspaces?.fileCount ?? 0);
    this.settling.fire();
  }

  private async index(task: "create" | "index", options: ProjectOptions): Promise<void> {
    this.generation++;
    this.reporter.beginIndexing();
    if (task === "create") await this.create(options);
    await this.workspaces?.index();
    const { workspaces } = this;
    if (workspaces) this.flush(workspaces);
    // The graph is built now, so that nobody is told of readiness and then made to wait.
    while (workspaces && this.options && !this.pending.task && !workspaces.loadSlice()) await setImmediate();
  }

  private async create(options: ProjectOptions): Promise<void> {
    await this.workspaces?.dispose();
    this.workspaces = undefined;
    const workspaces = await Workspaces.create({
      ...options,
      onNotice: (notice) => this.reporter.notice(notice),
      onProgress: (progress) => {
        this.filesLeft = progress.total - progress.done;
        this.reporter.progress(progress);
        this.progressing.fire();
      },
    });
    if (this.disposed) return workspaces.dispose();
    this.workspaces = workspaces;
    this.buffered.clear();
    for (const path of this.documents.paths()) this.dirty.add(path);
    this.flush(workspaces);
  }
}
