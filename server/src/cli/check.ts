import { Option } from "commander";
import type { Severity } from "../analysis/finding";
import { type CommandDefinition, ExitStatus } from "./command";
import type { ProjectFlags } from "./open-project";
import type { CheckReport } from "./report";
import { print } from "./terminal";

const FORMATS = {
  text: async () => (await import("./formats/text")).formatText,
  json: async () => (await import("./formats/json")).formatJson,
  sarif: async () => (await import("./formats/sarif")).formatSarif,
  github: async () => (await import("./formats/github")).formatGithub,
} satisfies Record<string, () => Promise<(report: CheckReport) => string>>;

const FAILING: Record<"error" | "warning" | "none", readonly Severity[]> = { error: ["error"], warning: ["error", "warning"], none: [] };

interface Flags extends ProjectFlags {
  readonly format: keyof typeof FORMATS;
  readonly failOn: keyof typeof FAILING;
}

async function run(paths: readonly string[], flags: Flags): Promise<void> {
  const { findProjects, NoticeLog, withWorkspace } = await import("./open-project");
  const { collectReport, mergeReports } = await import("./collect-report");
  const log = new NoticeLog();
  const parts = [];
  for (const project of findProjects(paths)) parts.push(await withWorkspace(project, flags, log, (workspace) => collectReport(workspace, project, log)));
  const report = mergeReports(parts, log);
  const format = await FORMATS[flags.format]();
  process.exitCode = report.findings.some(({ severity }) => FAILING[flags.failOn].includes(severity)) ? ExitStatus.findings : ExitStatus.clean;
  print(format(report));
}

export const check: CommandDefinition = (program) => {
  program.command("check")
    .description("report the mixin pitfalls in files and folders")
    .argument("[path...]", "what to check; the project around it is read too (default: the working directory)")
    .addOption(new Option("--format <format>", "how to print the findings").choices(Object.keys(FORMATS)).default("text"))
    .addOption(new Option("--fail-on <severity>", "the lowest severity that gives exit status 1").choices(Object.keys(FAILING)).default("warning"))
    .option("--no-gems", "read nothing outside the project")
    .option("--no-cache", "neither read nor write the cache")
    .addHelpText("after", "\nExit status: 0 clean, 1 findings at or above --fail-on, 2 could not run.")
    .action(run);
};
