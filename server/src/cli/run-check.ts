import { nearestName } from "../engine/nearest-name";
import { RULE_IDS } from "../engine/rule-ids";
import type { Severity } from "../evidence/finding";
import { projectsAround } from "../workspace/discovery/projects";
import { applyBaselines } from "./apply-baselines";
import type { CheckFlags } from "./check";
import { type Collected, collectReport, mergeReports, requireSoundConfig } from "./collect-report";
import { ExitStatus, UsageError } from "./command";
import type { FixOutcome } from "./fix-project";
import { FORMATS } from "./formats/formats";
import { fixLines, summaryLines } from "./formats/summary";
import { NoticeLog } from "./notice-log";
import { findProjects, forEachProject } from "./open-project";
import type { CheckReport } from "./report";
import { readStandardInput } from "./standard-input";
import { print, printError, wantsColour } from "./terminal";

const FAILING: Record<CheckFlags["failOn"], readonly Severity[]> = {
  error: ["error"],
  warning: ["error", "warning"],
  none: [],
};

function requireKnownRules(flag: string, ids: readonly string[] | undefined): void {
  if (ids?.length === 0) throw new UsageError(`${flag} needs the id of a rule`);
  const unknown = ids?.find((id) => !RULE_IDS.includes(id));
  if (unknown === undefined) return;
  throw new UsageError(`${flag}: there is no rule ${unknown}. Did you mean ${nearestName(unknown, RULE_IDS)}?`);
}

function refuseContradictions(flags: CheckFlags, paths: readonly string[]): void {
  if (flags.diff && (flags.format === "sarif" || flags.format === "github"))
    throw new UsageError(`--diff cannot be used with --format ${flags.format}`);
  if (paths.includes("-") && (flags.writeBaseline || flags.pruneBaseline))
    throw new UsageError("a baseline cannot be written from standard input");
  requireKnownRules("--only", flags.only);
  requireKnownRules("--except", flags.except);
}

/** Standard output holds one thing: a patch, the fixed source, or else the report. */
async function printResults(report: CheckReport, flags: CheckFlags, fixedSource: Buffer | undefined): Promise<void> {
  const format = await FORMATS[flags.format]();
  const patches = report.fixed?.patches;
  if (patches && flags.format !== "json") {
    print((await import("./formats/patch")).formatPatches(patches));
    printError(`${[...fixLines(report), ...summaryLines(report)].join("\n")}\n`);
  } else if (fixedSource && !patches) {
    print(fixedSource);
    printError(format(report, wantsColour(process.stderr)));
  } else {
    print(format(report, wantsColour(process.stdout)));
  }
}

export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<void> {
  refuseContradictions(flags, paths);
  const input = await readStandardInput(paths, flags.stdinFilename);
  const projects = input ? projectsAround([input.path]) : findProjects(paths);
  const options = { ...flags, buffers: input && new Map([[input.path, input.text]]) };
  const wantsFixes = Boolean(flags.fix || flags.unsafeFixes || flags.diff);

  const log = new NoticeLog();
  const parts: Collected[] = [];
  const outcomes: FixOutcome[] = [];
  let fixedSource: Buffer | undefined;
  await forEachProject(projects, options, log, async (workspace, project) => {
    requireSoundConfig(workspace);
    if (wantsFixes && input) {
      const outcome = (await import("./fix-standard-input")).fixStandardInput(workspace, input, flags, log);
      outcomes.push(outcome);
      fixedSource = outcome.bytes;
    } else if (wantsFixes) {
      outcomes.push(await (await import("./fix-project")).fixProject(workspace, project, flags, log));
    }
    parts.push(collectReport(workspace, project, log));
  });

  const collected = mergeReports(parts);
  const patches = flags.diff ? outcomes.flatMap((outcome) => outcome.patches ?? []) : undefined;
  const report: CheckReport = {
    ...collected,
    ...(flags.baseline !== false && applyBaselines(collected, flags)),
    files: collected.checked.length,
    notices: log.notices,
    showsWithheld: flags.showWithheld,
    fixed: wantsFixes ? { fixes: outcomes.flatMap(({ fixes }) => fixes), patches } : undefined,
  };
  const fails = report.findings.some(({ severity }) => FAILING[flags.failOn].includes(severity));
  process.exitCode = fails ? ExitStatus.findings : ExitStatus.clean;
  await printResults(report, flags, fixedSource);
}
