import { Option } from "commander";
import type { Severity } from "../evidence/finding";
import { type CommandDefinition, ExitStatus, UsageError } from "./command";
import type { FixFlags, FixOutcome } from "./fix-project";
import type { ProjectFlags } from "./open-project";
import type { CheckReport } from "./report";
import { print, printError } from "./terminal";

const FORMATS = {
  text: async () => (await import("./formats/text")).formatText,
  json: async () => (await import("./formats/json")).formatJson,
  sarif: async () => (await import("./formats/sarif")).formatSarif,
  github: async () => (await import("./formats/github")).formatGithub,
} satisfies Record<string, () => Promise<(report: CheckReport) => string>>;

const FAILING: Record<"error" | "warning" | "none", readonly Severity[]> = {
  error: ["error"],
  warning: ["error", "warning"],
  none: [],
};

interface Flags extends ProjectFlags, FixFlags {
  readonly format: keyof typeof FORMATS;
  readonly showWithheld?: boolean;
  readonly failOn: keyof typeof FAILING;
}

async function run(paths: readonly string[], flags: Flags): Promise<void> {
  if (flags.diff && flags.format !== "text" && flags.format !== "json")
    throw new UsageError(`--diff cannot be used with --format ${flags.format}`);
  const { forEachProject, NoticeLog } = await import("./open-project");
  const { collectReport, mergeReports } = await import("./collect-report");
  const log = new NoticeLog();
  const parts: Omit<CheckReport, "notices">[] = [];
  const outcomes: FixOutcome[] = [];
  await forEachProject(paths, flags, log, async (workspace, project) => {
    if (flags.fix || flags.unsafeFixes || flags.diff)
      outcomes.push(await (await import("./fix-project")).fixProject(workspace, project, flags, log));
    parts.push(collectReport(workspace, project, log));
  });
  const patches = flags.diff ? outcomes.flatMap((outcome) => outcome.patches ?? []) : undefined;
  const report = {
    ...mergeReports(parts, log),
    showsWithheld: flags.showWithheld,
    fixed: outcomes.length > 0 ? { fixes: outcomes.flatMap(({ fixes }) => fixes), patches } : undefined,
  };
  const format = await FORMATS[flags.format]();
  process.exitCode = report.findings.some(({ severity }) => FAILING[flags.failOn].includes(severity))
    ? ExitStatus.findings
    : ExitStatus.clean;
  if (!patches || flags.format === "json") return print(format(report));
  print((await import("./formats/patch")).formatPatches(patches));
  const { fixLines, summaryLines } = await import("./formats/summary");
  printError(`${[...fixLines(report), ...summaryLines(report)].join("\n")}\n`);
}

export const check: CommandDefinition = (program) => {
  program
    .command("check")
    .description("report the mixin pitfalls in files and folders")
    .argument("[path...]", "what to check; the project around it is read too (default: the working directory)")
    .addOption(
      new Option("--format <format>", "how to print the findings").choices(Object.keys(FORMATS)).default("text"),
    )
    .addOption(
      new Option("--fail-on <severity>", "the lowest severity that gives exit status 1")
        .choices(Object.keys(FAILING))
        .default("warning"),
    )
    .option("--show-withheld", "also list what a doubt kept from being reported, with the reason")
    .option("--fix", "apply the safe fixes of errors and warnings, and report what is left")
    .option("--unsafe-fixes", "like --fix, and also apply the fixes that may change what working code does")
    .option("--diff", "print the fixes as a patch, and write nothing")
    .option("--no-gems", "read nothing outside the project")
    .option("--no-cache", "neither read nor write the cache")
    .addHelpText("after", "\nExit status: 0 clean, 1 findings at or above --fail-on, 2 could not run.")
    .action(run);
};
