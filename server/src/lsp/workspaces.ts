import { append } from "../graph/trace";
import { bundleRootBetween, hasOwnBundle } from "../workspace/discovery/bundle-roots";
import { projectsAround } from "../workspace/discovery/projects";
import { paceHeap } from "../workspace/heap";
import type { Progress, WorkspaceOptions } from "../workspace/options";
import { SLICE_MILLISECONDS } from "../workspace/pace";
import { isInside, pathsUpFrom } from "../workspace/paths";
import { Workspace } from "../workspace/workspace";

/** Folders of one project share a graph. Two applications must not: each has its own `User`. */
function groupByProject(given: readonly string[]): string[][] {
  // A folder of a project inside another open folder is covered by that project's workspace.
  const folders = given.filter((folder) => {
    const outer = given.filter((other) => other !== folder);
    return bundleRootBetween(outer, folder) === undefined;
  });
  const inner = given.filter((folder) => !folders.includes(folder) && hasOwnBundle(folder));
  const projects = projectsAround(folders)
    .flatMap((project) => project.roots.map((root) => ({ root, project })))
    .sort((a, b) => b.root.length - a.root.length);
  const groups = new Map<unknown, string[]>();
  for (const folder of folders) append(groups, projects.find(({ root }) => isInside(root, folder))?.project, folder);
  return [...groups.values(), ...inner.map((folder) => [folder])];
}

/** One workspace for each project among the client's folders and inside them, as on the command line. */
export class Workspaces {
  /** By their roots: the projects that were found inside the others. */
  private readonly nested = new Map<string, Workspace>();
  private disposed = false;

  private constructor(
    private readonly opened: readonly [Workspace, ...Workspace[]],
    private readonly open: (roots: readonly string[]) => Promise<Workspace>,
  ) {}

  static async create(options: WorkspaceOptions): Promise<Workspaces> {
    const progress = new Map<string, Progress>();
    const report = (roots: readonly string[], part: Progress): void => {
      const parts = [...progress.set(String(roots), part).values()];
      options.onProgress?.(
        parts.reduce((sum, { done, total }) => ({ done: sum.done + done, total: sum.total + total })),
      );
    };
    const open = (roots: readonly string[]): Promise<Workspace> =>
      Workspace.create({ ...options, roots, onProgress: (part) => report(roots, part) });
    const [first = [], ...others] = groupByProject(options.roots);
    return new Workspaces(await Promise.all([open(first), ...others.map(open)]), open);
  }

  get all(): readonly [Workspace, ...Workspace[]] {
    return [...this.opened, ...this.nested.values()];
  }

  get fileCount(): number {
    return this.all.reduce((sum, { engine }) => sum + engine.fileCount, 0);
  }

  /** The workspace that holds a path's buffer: the innermost. What lies outside every folder goes with the first. */
  owner(path: string): Workspace {
    const { all } = this;
    for (const folder of all.length > 1 ? pathsUpFrom(path) : []) {
      const workspace = all.find(({ roots }) => roots.includes(folder));
      if (workspace) return workspace;
    }
    return all[0];
  }

  /** The workspace that can answer for a path. For a gem's file, it is one that loaded it. */
  at(path: string | undefined): Workspace {
    if (path === undefined || this.all.length === 1) return this.all[0];
    const owner = this.owner(path);
    return owner.engine.file(path)
      ? owner
      : (this.all.find(({ engine }) => engine.program.graph.extraFiles.some((file) => file.path === path)) ?? owner);
  }

  /** Works on the graphs for one slice of time, and tells whether they are all whole. */
  loadSlice(): boolean {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    const isWhole = this.all.every(({ engine }) => engine.load(() => performance.now() >= deadline));
    paceHeap(!isWhole);
    return isWhole;
  }

  /** One after another, since each takes every core. */
  async index(): Promise<void> {
    for (const workspace of this.all) await workspace.index();
    await this.followNestedProjects();
  }

  async refresh(paths: readonly string[]): Promise<void> {
    for (const workspace of this.all) await workspace.refresh(paths);
    await this.followNestedProjects();
  }

  async dispose(): Promise<void> {
    this.disposed = true;
    await Promise.all(this.all.map((workspace) => workspace.dispose()));
  }

  /** Opens a workspace for each folder that has got a Gemfile, and closes that of one that has lost it. */
  private async followNestedProjects(): Promise<void> {
    // A set's loop goes on to the roots that are added during it.
    const wanted = new Set(this.opened.flatMap(({ nestedProjects }) => nestedProjects));
    for (const root of wanted) {
      if (this.opened.some(({ roots }) => roots.includes(root))) continue;
      const workspace = this.nested.get(root) ?? (await this.openNested(root));
      for (const inner of workspace.nestedProjects) wanted.add(inner);
    }
    for (const [root, workspace] of this.nested) {
      if (wanted.has(root)) continue;
      this.nested.delete(root);
      await workspace.dispose();
    }
  }

  private async openNested(root: string): Promise<Workspace> {
    const workspace = await this.open([root]);
    this.nested.set(root, workspace);
    await (this.disposed ? workspace.dispose() : workspace.index());
    return workspace;
  }
}
