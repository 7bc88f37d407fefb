import { Option } from "commander";
import type { BaselineFlags } from "./apply-baselines";
import type { CommandDefinition } from "./command";
import type { FixFlags } from "./fix-project";
import { FORMATS } from "./formats/formats";
import type { ProjectFlags } from "./open-project";

const FAIL_ON = ["error", "warning", "none"] as const;

export interface CheckFlags extends ProjectFlags, FixFlags, BaselineFlags {
  readonly format: keyof typeof FORMATS;
  readonly failOn: (typeof FAIL_ON)[number];
  readonly showWithheld?: boolean;
  readonly stdinFilename?: string;
}

/** `--only a,b --only c` names three rules. */
function addRuleIds(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(/[\s,]+/).filter(Boolean)];
}

function rewritingBaseline(flag: string, description: string): Option {
  return new Option(flag, description).conflicts(["baseline", "diff", "stdinFilename"]);
}

export const check: CommandDefinition = (program) => {
  program
    .command("check")
    .description("report the mixin pitfalls in files and folders")
    .argument("[path...]", "what to check, or - for standard input; the project around it is read too (default: .)")
    .addOption(
      new Option("--format <format>", "how to print the findings").choices(Object.keys(FORMATS)).default("text"),
    )
    .addOption(
      new Option("--fail-on <severity>", "the lowest severity that gives exit status 1")
        .choices(FAIL_ON)
        .default("warning"),
    )
    .option("--only <rules>", "run these rules alone; separate their ids with commas", addRuleIds)
    .option("--except <rules>", "leave these rules out", addRuleIds)
    .option("--show-withheld", "also list what a doubt kept from being reported, with the reason")
    .option("--fix", "apply the safe fixes of errors and warnings, and report what is left")
    .option("--unsafe-fixes", "like --fix, and also apply the fixes that may change what working code does")
    .option("--diff", "print the fixes as a patch, and write nothing")
    .option("--stdin-filename <path>", "check standard input as this file; with --fix, print the fixed source")
    .addOption(rewritingBaseline("--write-baseline", "record the present findings, so that only new ones are reported"))
    .addOption(
      rewritingBaseline("--prune-baseline", "remove the baseline's entries that are no longer needed").conflicts(
        "writeBaseline",
      ),
    )
    .option("--no-baseline", "report the recorded findings too")
    .option("--no-gems", "read nothing outside the project")
    .option("--no-cache", "neither read nor write the cache")
    .addHelpText("after", "\nExit status: 0 clean, 1 findings at or above --fail-on, 2 could not run.")
    .action(async (paths: string[], flags: CheckFlags) => (await import("./run-check")).runCheck(paths, flags));
};
