import type { Notice } from "../evidence/finding";
import { type Project, projectsAround } from "../workspace/discovery/projects";
import { statOf, whyMissing } from "../workspace/disk";
import { resolvePath } from "../workspace/paths";
import { Workspace } from "../workspace/workspace";
import { UsageError } from "./command";
import { ProgressBar } from "./progress-bar";
import { plain, printError } from "./terminal";
import { describeNotice, workingDirectory } from "./working-directory";

export interface ProjectFlags {
  /** False under `--no-gems`. */
  readonly gems?: boolean;
  /** False under `--no-cache`. */
  readonly cache?: boolean;
}

/** The projects around the paths of a command line. No path stands for the working directory. */
export function findProjects(given: readonly string[]): Project[] {
  return projectsAround(
    (given.length > 0 ? given : ["."]).map((each) => {
      const path = resolvePath(workingDirectory(), each);
      if (each === "") throw new UsageError("a path cannot be empty");
      if (!statOf(path)) throw new UsageError(`${each}: ${whyMissing(path)}`);
      return path;
    }),
  );
}

/** Prints each notice once, on standard error, and keeps it for the formats that list notices. */
export class NoticeLog {
  readonly notices: Notice[] = [];
  readonly progress = new ProgressBar();
  private readonly seen = new Set<string>();

  add(notice: Notice): void {
    const message = describeNotice(notice);
    if (this.seen.has(message)) return;
    this.seen.add(message);
    this.notices.push({ path: notice.path, message });
    this.progress.clear();
    printError(`mixin-lens: ${plain(message)}\n`);
  }
}

/** Indexes a project, with progress and notices on standard error, and runs `use` on it. */
export async function withWorkspace<T>(
  project: Project,
  { gems, cache }: ProjectFlags,
  log: NoticeLog,
  use: (workspace: Workspace) => T | Promise<T>,
): Promise<T> {
  const workspace = await Workspace.create({
    ...project,
    gems,
    cache,
    blocking: true,
    onNotice: (notice) => log.add(notice),
    onProgress: (progress) => log.progress.show("Reading", progress),
  });
  try {
    await workspace.index();
    log.progress.clear();
    if (!workspace.settled) throw new UsageError("the project could not be read");
    return await use(workspace);
  } finally {
    log.progress.clear();
    for (const notice of workspace.engine.notices()) log.add(notice);
    await workspace.dispose();
  }
}

/** Runs `use` on one graph that covers the projects around all the paths (none: the working directory). */
export function withProject<T>(
  paths: readonly string[],
  flags: ProjectFlags,
  use: (workspace: Workspace) => T | Promise<T>,
): Promise<T> {
  const projects = findProjects(paths);
  return withWorkspace(
    { roots: projects.flatMap((each) => each.roots), named: projects.flatMap((each) => each.named) },
    flags,
    new NoticeLog(),
    use,
  );
}
