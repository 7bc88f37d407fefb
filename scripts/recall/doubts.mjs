// A doubt must pay its way. This prints what each kind does to working code, and the bugs that it hides.
import { program } from "commander";
import { importSource } from "../import-source.mjs";
import { tryMutants } from "./mutation/try-mutants.mjs";
import { withProject } from "./open-project.mjs";
import { PER_KIND, projectCommand, SEED } from "./options.mjs";
import { debianGems, projectIn, redmine } from "./projects.mjs";

const { DOUBTS } = await importSource("server/src/evidence/doubts.ts");

const options = projectCommand(
  "doubts",
  "Counts, for each kind of doubt, the findings that it withholds or qualifies in unchanged code, and the mutants that it hides.",
  "Redmine and the gems of recall:mutants",
)
  .addOption(SEED)
  .addOption(PER_KIND)
  .option("--no-mutants", "look at the unchanged code alone, which is much quicker")
  .option("--verbose", "list what was counted, so that each finding can be judged true or false")
  .parse()
  .opts();

// Each case is a list of findings. A mutant can break several lines, and one finding on any of them would catch it.
const withheld = [];
const qualified = [];
const hidden = [];
let mutantCount = 0;

function record(cases, title, findings) {
  cases.push(findings);
  const [{ place, rule, doubts, message }] = findings;
  if (options.verbose) console.log(`${title} ${place} ${rule} (${doubts.join(", ")}): ${message}`);
}

function measure(name, project) {
  const { unchanged, mutants } = options.mutants ? tryMutants(project, options) : { unchanged: project.check() };
  for (const finding of unchanged.withheld) record(withheld, `withheld ${name}`, [finding]);
  for (const finding of unchanged.found) {
    if (finding.doubts.length > 0) record(qualified, `qualified ${name}`, [finding]);
  }
  for (const mutant of mutants ?? []) {
    mutantCount++;
    const isHidden = mutant.found.length === 0 && mutant.withheld.length > 0;
    if (isHidden) record(hidden, `hidden ${name} ${mutant.line.place} (${mutant.kind}) at`, mutant.withheld);
  }
}

/** The cases that have a kind of doubt, and in brackets those with a finding that has no other. */
function countCell(cases, kind) {
  const count = (test) => cases.filter((findings) => findings.some(({ doubts }) => test(doubts))).length;
  const all = count((doubts) => doubts.includes(kind));
  return all === 0 ? "0" : `${all} (${count((doubts) => doubts.every((each) => each === kind))})`;
}

for (const { name, root } of program.args.length > 0 ? program.args.map(projectIn) : [redmine(), ...debianGems()]) {
  await withProject(root, options, (project) => measure(name, project));
}

const columns = { withholds: withheld, qualifies: qualified, ...(options.mutants && { "hides mutants": hidden }) };
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
const header = ["doubt", "weight", ...Object.keys(columns)];
printRow(header);
printRow(header.map(() => "---"));
for (const [kind, weight] of Object.entries(DOUBTS)) {
  printRow([`\`${kind}\``, weight, ...Object.values(columns).map((cases) => countCell(cases, kind))]);
}
printRow(["any", "", ...Object.values(columns).map((cases) => cases.length)]);
console.log("\nIn brackets: where it is the only doubt of its weight.");
console.log('A qualified finding is a warning that ends in "unless", and may otherwise have been an error.');
if (options.mutants) console.log(`${mutantCount} mutants were tried.`);
