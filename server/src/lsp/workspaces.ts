import { append } from "../graph/trace";
import { projectsAround } from "../workspace/discovery/projects";
import { paceHeap } from "../workspace/heap";
import type { Progress, WorkspaceOptions } from "../workspace/options";
import { SLICE_MILLISECONDS } from "../workspace/pace";
import { isInside } from "../workspace/paths";
import { Workspace } from "../workspace/workspace";

/** Folders of one project share a graph. Two applications must not: each has its own `User`. */
function groupByProject(folders: readonly string[]): string[][] {
  const projects = projectsAround(folders)
    .flatMap((project) => project.roots.map((root) => ({ root, project })))
    .sort((a, b) => b.root.length - a.root.length);
  const groups = new Map<unknown, string[]>();
  for (const folder of folders) append(groups, projects.find(({ root }) => isInside(root, folder))?.project, folder);
  return [...groups.values()];
}

/** One workspace for each project among the client's folders, grouped as the command line groups its paths. */
export class Workspaces {
  private constructor(readonly all: readonly [Workspace, ...Workspace[]]) {}

  static async create(options: WorkspaceOptions): Promise<Workspaces> {
    const progress: Progress[] = [];
    const create = (roots: readonly string[], index: number): Promise<Workspace> =>
      Workspace.create({
        ...options,
        roots,
        onProgress: (part) => {
          progress[index] = part;
          options.onProgress?.(
            progress.reduce((sum, { done, total }) => ({ done: sum.done + done, total: sum.total + total })),
          );
        },
      });
    const [first = [], ...others] = groupByProject(options.roots);
    return new Workspaces(
      await Promise.all([create(first, 0), ...others.map((roots, index) => create(roots, index + 1))]),
    );
  }

  get fileCount(): number {
    return this.all.reduce((sum, { engine }) => sum + engine.fileCount, 0);
  }

  /** The workspace that holds a path's buffer. What lies outside every folder goes with the first. */
  owner(path: string): Workspace {
    return this.all.find(({ roots }) => roots.some((root) => isInside(root, path))) ?? this.all[0];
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
  }

  async refresh(paths: readonly string[]): Promise<void> {
    for (const workspace of this.all) await workspace.refresh(paths);
  }

  async dispose(): Promise<void> {
    await Promise.all(this.all.map((workspace) => workspace.dispose()));
  }
}
