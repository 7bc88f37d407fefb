import type { RuleSelection } from "../workspace/config/rule-selection";
import { type Project, projectsAround, projectsInside } from "../workspace/discovery/projects";
import { statOf, whyMissing } from "../workspace/disk";
import type { WorkspaceOptions } from "../workspace/options";
import { resolvePath } from "../workspace/paths";
import { Workspace } from "../workspace/workspace";
import { UnknownNameError, UsageError } from "./command";
import { NoticeLog } from "./notice-log";
import { workingDirectory } from "./working-directory";

export interface ProjectFlags {
  /** False under `--no-gems`. */
  readonly gems?: boolean;
  /** False under `--no-cache`. */
  readonly cache?: boolean;
}

type ProjectOptions = ProjectFlags & Pick<WorkspaceOptions, "baseline" | "buffers"> & RuleSelection;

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

/** Indexes a project, with progress and notices on standard error, and runs `use` on it. */
async function withWorkspace<T>(
  project: Project,
  { gems, cache, baseline, buffers, only, except }: ProjectOptions,
  log: NoticeLog,
  use: (workspace: Workspace) => T | Promise<T>,
): Promise<T> {
  const workspace = await Workspace.create({
    ...project,
    gems,
    cache,
    baseline,
    buffers,
    rules: { only, except },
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

/** Runs `use` on each of some projects, and on each project inside those. */
export async function forEachProject(
  projects: readonly Project[],
  flags: ProjectOptions,
  log: NoticeLog,
  use: (workspace: Workspace, project: Project) => void | Promise<void>,
): Promise<void> {
  const visit = async (project: Project): Promise<void> => {
    const nested = await withWorkspace(project, flags, log, async (workspace) => {
      await use(workspace, project);
      return workspace.nestedProjects;
    });
    for (const inner of projectsInside(project, nested)) await visit(inner);
  };
  for (const project of projects) await visit(project);
  log.printMissingGems();
}

/**
 * Runs `use` on the project around the paths (none: the working directory). If that lacks the class that `use` asks
 * for, the projects inside it get their turn.
 */
export async function withProject<T>(
  paths: readonly string[],
  flags: ProjectFlags & { readonly all?: boolean },
  use: (workspace: Workspace) => T | Promise<T>,
): Promise<T> {
  const log = new NoticeLog();
  const around = findProjects(paths);
  const waiting: Project[] = [
    { roots: around.flatMap(({ roots }) => roots), named: around.flatMap(({ named }) => named) },
  ];
  let firstMiss: UnknownNameError | undefined;
  for (const project of waiting) {
    try {
      return await withWorkspace(project, { ...flags, baseline: false }, log, async (workspace) => {
        const inner = projectsInside(project, workspace.nestedProjects);
        waiting.push(...inner);
        const result = await use(workspace);
        const [root] = project.roots;
        if (firstMiss) log.add({ path: root, message: `This is from the project in ${root}.` });
        for (const path of flags.all ? inner.flatMap(({ roots }) => roots) : [])
          log.add({ path, message: `${path} is a project of its own, and is left out.` });
        return result;
      });
    } catch (error) {
      if (!(error instanceof UnknownNameError)) throw error;
      firstMiss ??= error;
    } finally {
      log.printMissingGems();
    }
  }
  throw firstMiss;
}
