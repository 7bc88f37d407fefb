import type { Finding } from "../evidence/finding";
import type { SourceFile } from "../syntax/source-file";
import type { Project } from "../workspace/discovery/projects";
import { isFolder } from "../workspace/disk";
import { isInside, isWithin } from "../workspace/paths";
import type { Workspace } from "../workspace/workspace";
import { UsageError } from "./command";
import type { NoticeLog } from "./open-project";
import type { CheckReport } from "./report";

/** The files that the command line asked for, less those that the config excludes. A path that has none gets a notice. */
export function filesToCheck(workspace: Workspace, project: Project, log: NoticeLog): SourceFile[] {
  // The notices have given each mistake. Going on would judge the project by other rules than its team chose.
  if (workspace.configProblems.length > 0)
    throw new UsageError("nothing was checked, because the config file has a mistake");
  const named = new Set(project.named);
  const found = workspace.engine.files().filter(({ path }) => isWithin(named, path));
  const files = found.filter(({ path }) => !workspace.isExcluded(path));
  const skipped = workspace.skipped;
  for (const path of named) {
    const holds = (other: string): boolean => isInside(path, other);
    const goesToOtherProject = workspace.nestedProjects.some((root) => holds(root) || isInside(root, path));
    if (path === project.implied || goesToOtherProject) continue;
    if (files.some((file) => holds(file.path)) || skipped.some(holds)) continue;
    const reason = found.some((file) => holds(file.path))
      ? "the config file excludes it"
      : isFolder(path)
        ? "no Ruby file was found in it"
        : "it is not a Ruby file";
    log.add({ path, message: `${path} was not checked: ${reason}.` });
  }
  return files;
}

export function collectReport(workspace: Workspace, project: Project, log: NoticeLog): Omit<CheckReport, "notices"> {
  const files = filesToCheck(workspace, project, log);
  const named = new Set(project.named);
  const { findings, withheld, notices } = workspace.checkAll(files, (progress) =>
    log.progress.show("Checking", progress),
  );
  for (const notice of notices) log.add(notice);
  return {
    findings,
    withheld,
    files: files.length,
    skipped: workspace.skipped.filter((path) => isWithin(named, path)),
    unparsed: files.flatMap((file) => file.outline.damage.map(({ start, end }) => ({ file, start, end }))),
  };
}

function byPath({ at: a }: Finding, { at: b }: Finding): number {
  return Number(a.file.path > b.file.path) - Number(a.file.path < b.file.path);
}

export function mergeReports(parts: readonly Omit<CheckReport, "notices">[], log: NoticeLog): CheckReport {
  return {
    withheld: parts.flatMap((part) => part.withheld),
    // The sort is stable, so each file keeps its order.
    findings: parts.flatMap((part) => part.findings).sort(byPath),
    files: parts.reduce((sum, part) => sum + part.files, 0),
    skipped: parts.flatMap((part) => part.skipped),
    unparsed: parts.flatMap((part) => part.unparsed),
    notices: log.notices,
  };
}
