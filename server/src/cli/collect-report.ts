import type { Finding } from "../evidence/finding";
import type { SourceFile } from "../syntax/source-file";
import { BASELINE_FILE } from "../workspace/baseline/baseline-file";
import type { Project } from "../workspace/discovery/projects";
import { isFolder } from "../workspace/disk";
import { isInside, isWithin } from "../workspace/paths";
import type { Workspace } from "../workspace/workspace";
import { UsageError } from "./command";
import type { NoticeLog } from "./notice-log";
import type { CheckReport } from "./report";

/** What was found in one project or in several, before any baseline. */
export interface Collected extends Pick<CheckReport, "findings" | "withheld" | "skipped" | "unparsed"> {
  readonly projects: readonly Project[];
  /** The paths of the files that were checked, sorted. */
  readonly checked: readonly string[];
}

/** The notices have given each mistake. Going on would judge the project by other rules than its team chose. */
export function requireSoundConfig({ configProblems: [problem] }: Workspace): void {
  if (!problem) return;
  const cause = problem.path.endsWith(BASELINE_FILE) ? "the baseline cannot be used" : "the config file has a mistake";
  throw new UsageError(`nothing was checked, because ${cause}`);
}

/** The files that the command line asked for, less those that the config excludes. A path that has none gets a notice. */
export function filesToCheck(workspace: Workspace, project: Project, log: NoticeLog): SourceFile[] {
  const named = new Set(project.named);
  const found = workspace.engine.files().filter(({ path }) => isWithin(named, path));
  const files = found.filter(({ path }) => !workspace.isExcluded(path));
  const skipped = workspace.skipped;
  for (const path of named) {
    const holds = (other: string): boolean => isInside(path, other);
    const goesToOtherProject = workspace.nestedProjects.some((root) => holds(root) || isInside(root, path));
    if (path === project.implied || goesToOtherProject) continue;
    if (files.some((file) => holds(file.path)) || skipped.some(holds)) continue;
    const lack = isFolder(path) ? "no Ruby file was found in it" : "it is not a Ruby file";
    const reason = found.some((file) => holds(file.path)) ? "the config file excludes it" : lack;
    log.add({ path, message: `${path} was not checked: ${reason}.` });
  }
  return files;
}

export function collectReport(workspace: Workspace, project: Project, log: NoticeLog): Collected {
  const files = filesToCheck(workspace, project, log);
  const named = new Set(project.named);
  const { findings, withheld, notices } = workspace.checkAll(files, (progress) =>
    log.progress.show("Checking", progress),
  );
  for (const notice of notices) log.add(notice);
  return {
    findings,
    withheld,
    projects: [project],
    checked: files.map(({ path }) => path),
    skipped: workspace.skipped.filter((path) => isWithin(named, path)),
    unparsed: files.flatMap((file) => file.outline.damage.map(({ start, end }) => ({ file, start, end }))),
  };
}

function byPath({ at: a }: Finding, { at: b }: Finding): number {
  return Number(a.file.path > b.file.path) - Number(a.file.path < b.file.path);
}

export function mergeReports(parts: readonly Collected[]): Collected {
  return {
    withheld: parts.flatMap((part) => part.withheld),
    // The sort is stable, so each file keeps its order.
    findings: parts.flatMap((part) => part.findings).sort(byPath),
    projects: parts.flatMap((part) => part.projects),
    checked: parts.flatMap((part) => part.checked).sort(),
    skipped: parts.flatMap((part) => part.skipped),
    unparsed: parts.flatMap((part) => part.unparsed),
  };
}
