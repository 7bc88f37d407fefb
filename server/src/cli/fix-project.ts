import { type AppliedFix, fixAll, inseparableParts } from "../engine/fix-all";
import type { Project } from "../workspace/discovery/projects";
import { reasonOf } from "../workspace/disk";
import { bytesOf, leftAloneNotice, rewriteFiles, whyUnwritable } from "../workspace/rewrite-files";
import type { Workspace } from "../workspace/workspace";
import { filesToCheck } from "./collect-report";
import type { FilePatch } from "./formats/patch";
import type { NoticeLog } from "./notice-log";

export interface FixFlags {
  readonly fix?: boolean;
  readonly unsafeFixes?: boolean;
  readonly diff?: boolean;
}

/** The fixes that were written, or under `--diff` those that would be, with their patches. */
export interface FixOutcome {
  readonly fixes: readonly AppliedFix[];
  readonly patches: readonly FilePatch[] | undefined;
}

/** Fixes the findings in the files that were asked for. Afterwards, the workspace holds what is on disk. */
export async function fixProject(
  workspace: Workspace,
  project: Project,
  { unsafeFixes = false, diff }: FixFlags,
  log: NoticeLog,
): Promise<FixOutcome> {
  const mayEdit = (path: string): boolean => {
    const reason = workspace.isExcluded(path) ? "the config file excludes it" : diff ? undefined : whyUnwritable(path);
    if (reason) log.add(leftAloneNotice(path, reason));
    return !reason;
  };
  const plan = fixAll(workspace.draft(), {
    paths: filesToCheck(workspace, project, log).map(({ path }) => path),
    unsafe: unsafeFixes,
    mayEdit,
  });
  for (const notice of plan.notices) log.add(notice);

  const fixes: AppliedFix[] = [];
  const patches: FilePatch[] = [];
  for (const part of inseparableParts(plan)) {
    const ready: FilePatch[] = [];
    const notices = !diff
      ? rewriteFiles(part.rewrites)
      : part.rewrites.flatMap((rewrite) => {
          try {
            ready.push({ ...rewrite, bytes: bytesOf(rewrite) });
            return [];
          } catch (error) {
            return leftAloneNotice(rewrite.path, reasonOf(error));
          }
        });
    for (const notice of notices) log.add(notice);
    if (notices.length > 0) continue;
    fixes.push(...part.fixes);
    patches.push(...ready);
  }
  if (!diff && plan.rewrites.length > 0) await workspace.refresh(plan.rewrites.map(({ path }) => path));
  return { fixes, patches: diff ? patches.sort((a, b) => (a.path < b.path ? -1 : 1)) : undefined };
}
