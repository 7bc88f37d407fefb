// Replays the bugs of reports.json, each on its project as it was just before the fix. It runs none of their code.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { program } from "commander";
import { checkOut, hasCommit } from "./git-clone.mjs";
import { userPath } from "./options.mjs";
import { printSummary } from "./print-recall.mjs";
import { scratchFolder } from "./scratch.mjs";

const REPORTS = JSON.parse(readFileSync(new URL("reports.json", import.meta.url), "utf8"));

program
  .name("npm run recall:reports --")
  .description("Counts the real bugs that draw an error or a warning which their fix commit removes.")
  .argument("<clones>", "a folder with a git clone of each repository, under the name that `git clone` gives it")
  .option("--cli <path>", "the build to measure", fileURLToPath(new URL("../../dist/cli.js", import.meta.url)))
  .option("--only <text>", "replay the reports whose repository, commit or rule contains this")
  .parse();
const clones = userPath(program.args[0]);
const options = program.opts();
const cli = userPath(options.cli);
const cache = scratchFolder();

const titleOf = ({ repository, commit }) => `${repository}@${commit.slice(0, 9)}`;
const cloneOf = ({ repository }) => join(clones, basename(repository));

/** The errors and warnings at a commit that lie in one of a report's files, or point to one. */
function findingsAt(commit, report) {
  const { folder = ".", files } = report;
  const checkout = checkOut(cloneOf(report), commit);
  const run = spawnSync(process.execPath, [cli, "check", ".", "--no-gems", "--format", "json"], {
    cwd: join(checkout, folder),
    env: { ...process.env, XDG_CACHE_HOME: cache },
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  rmSync(checkout, { recursive: true });
  if (run.status !== 0 && run.status !== 1)
    program.error(`Cannot check ${titleOf(report)}: ${run.error ?? run.stderr}`);
  return JSON.parse(run.stdout)
    .diagnostics.filter(({ severity }) => severity === "error" || severity === "warning")
    .filter((finding) => [finding, ...finding.related].some(({ path }) => files.includes(join(folder, path))));
}

/** A finding on the code concerned that is gone after the fix. Lines are not compared, since the fix moves them. */
function findingRemovedBy(report) {
  const before = findingsAt(`${report.commit}^`, report);
  if (before.length === 0) return undefined;
  const after = findingsAt(report.commit, report);
  const countIn = (findings, { rule, path }) =>
    findings.filter((each) => each.rule === rule && each.path === path).length;
  const removed = before.filter((finding) => countIn(after, finding) < countIn(before, finding));
  return removed.find(({ message }) => !after.some((each) => each.message === message)) ?? removed[0];
}

function replay(report) {
  const finding = findingRemovedBy(report);
  console.log(`${finding ? "caught" : "missed"} ${titleOf(report)} ${report.rule}: ${report.bug}`);
  if (finding) console.log(`  ${finding.path}:${finding.line} ${finding.severity} ${finding.rule}: ${finding.message}`);
  return { rule: report.rule, caught: finding !== undefined };
}

if (!existsSync(cli)) program.error(`${options.cli} is missing. Run \`npm run build\`.`);
const chosen = REPORTS.filter((report) => `${titleOf(report)} ${report.rule}`.includes(options.only ?? ""));
if (chosen.length === 0) program.error(`No report matches "${options.only}".`);
const absent = chosen.filter((report) => !hasCommit(cloneOf(report), `${report.commit}^`));
if (absent.length > 0) {
  program.error(
    absent.map((report) => `${cloneOf(report)} is no clone with ${titleOf(report)} and its parent.`).join("\n"),
  );
}

const results = chosen.map(replay);
console.log();
printSummary("all reports", results, ["rule"]);
