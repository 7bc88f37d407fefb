// Measures speed and memory on real Ruby. Usage: run.mjs [--only application,check,editor,scale] [--runs N] [FOLDER]
// `application` is Debian's Redmine with its gems. The other parts take FOLDER, or else Debian's Ruby libraries.
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { measureApplication } from "./application.mjs";
import { readCorpus, writeCorpus } from "./corpus.mjs";
import { measureCheck, measureScale } from "./library-check.mjs";
import { measureEdits } from "./library-edits.mjs";
import { newFolder } from "./scratch.mjs";

const { values, positionals } = parseArgs({
  options: { only: { type: "string" }, runs: { type: "string", default: "5" } },
  allowPositionals: true,
});
const runs = Number(values.runs);
const given = positionals[0] && resolve(process.env.INIT_CWD ?? ".", positionals[0]);

function onCorpus(measure) {
  const corpus = readCorpus(given);
  const lines = [...corpus.values()].reduce((sum, text) => sum + text.split("\n").length - 1, 0);
  console.log(`${corpus.size} files, ${lines} lines`);
  return measure(corpus, writeCorpus(corpus, newFolder()));
}

const PARTS = {
  application: () => measureApplication(runs),
  check: () => onCorpus((_, folder) => measureCheck(folder, runs)),
  editor: () => onCorpus(measureEdits),
  scale: () => onCorpus(measureScale),
};

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const part of values.only?.split(",") ?? Object.keys(PARTS).filter((each) => !given || each !== "application")) {
  if (!Object.hasOwn(PARTS, part)) throw new Error(`--only takes ${Object.keys(PARTS).join(", ")}, not ${part}`);
  console.log(`\n# ${part}`);
  await PARTS[part]();
}
