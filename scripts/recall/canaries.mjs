// Does a quiet report mean clean code? Plants textbook bugs in real classes, and counts those that are reported.
import { program } from "commander";
import { holdToFloors } from "./floors.mjs";
import { withProject } from "./open-project.mjs";
import { isStandardSample, MIN, positiveInteger, projectCommand, UPDATE } from "./options.mjs";
import { plantCanaries } from "./plant-canaries.mjs";
import { describeMiss, printSummary } from "./print-recall.mjs";
import { librarySets, projectIn, redmine } from "./projects.mjs";

const options = projectCommand(
  "canaries",
  "Plants three textbook bugs in each of some classes, and counts those that draw an error or a warning.",
  "the library sets and Redmine",
)
  .option("--classes <number>", "the classes of each project that get canaries", positiveInteger, 40)
  .option("--verbose", "list the canaries that were missed")
  .addOption(MIN)
  .addOption(UPDATE)
  .parse()
  .opts();
const isStandard = isStandardSample(["classes", "gems"]);

function tryCanaries(projectName, project) {
  const { canaries, newTexts } = plantCanaries(project.texts(), options.classes);
  if (canaries.length === 0) program.error(`${projectName} has no class to plant a canary in.`);
  const { found, withheld } = project.check(newTexts);
  return canaries.map(({ kind, name, path }) => {
    const namesIt = ({ message }) => message.includes(name);
    const caught = found.some(namesIt);
    if (options.verbose && !caught) {
      console.log(`missed ${kind} in ${projectName} ${path}: ${describeMiss(withheld.filter(namesIt))}`);
    }
    return { project: projectName, kind, caught };
  });
}

const projects = program.args.length > 0 ? program.args.map(projectIn) : [...librarySets(), redmine()];
const results = [];
for (const { name, root } of projects) {
  results.push(...(await withProject(root, options, (project) => tryCanaries(name, project))));
}
printSummary("all canaries", results, ["kind", "project"]);
holdToFloors("canaries", results, { ...options, isStandard });
