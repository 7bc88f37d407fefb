// What the command lines of these scripts have in common.
import { resolve } from "node:path";
import { InvalidArgumentError, Option, program } from "commander";

/** npm runs a script in the repository's root, and says in INIT_CWD where the user is. */
export function userPath(path) {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

export function positiveInteger(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

function percentage(text) {
  const value = Number.parseFloat(text);
  if (!(value >= 0 && value <= 100)) throw new InvalidArgumentError("It must be a number from 0 to 100.");
  return value;
}

export function projectCommand(script, description, standardProjects) {
  return program
    .name(`npm run recall:${script} --`)
    .description(description)
    .argument("[folder...]", `the root of each project, which is left as it is (default: ${standardProjects})`)
    .option("--gems", "read the project's installed gems too");
}

export const MIN = new Option("--min <percent>", "fail if a project's recall is lower").argParser(percentage);
export const UPDATE = new Option("--update", "rewrite floors.json with what the standard sample gives now");
export const SEED = new Option("--seed <number>", "which mutants are drawn").argParser(positiveInteger).default(1);
export const PER_KIND = new Option("--per-kind <number>", "the mutants of each kind in each project")
  .argParser(positiveInteger)
  .default(4);

/** The floors were measured on the standard projects with the default options, and say nothing of another sample. */
export function isStandardSample(samplingOptions) {
  const isStandard =
    program.args.length === 0 && samplingOptions.every((name) => program.getOptionValueSource(name) !== "cli");
  if (program.opts().update && !isStandard) {
    program.error("--update takes no folder, and no option that changes the sample.");
  }
  return isStandard;
}
