// Measures speed and memory on real Ruby. Usage: run.mjs [--only check,editor,scale] [--runs N] [FOLDER]
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { baseline, mixinLens } from "./command-line.mjs";
import { inNamespaces, readCorpus, writeCorpus } from "./corpus.mjs";
import { startEditor } from "./editor.mjs";
import { methodBodies, names, sampleFiles, widestIncludes } from "./places.mjs";

const { values, positionals } = parseArgs({
  options: { only: { type: "string", default: "check,editor,scale" }, runs: { type: "string", default: "5" } },
  allowPositionals: true,
});
const scratch = mkdtempSync(join(tmpdir(), "mixin-lens-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const newCache = () => mkdtempSync(join(scratch, "cache-"));

const corpus = readCorpus(positionals[0] && resolve(process.env.INIT_CWD ?? ".", positionals[0]));
const folder = writeCorpus(corpus, join(scratch, "corpus"));

const percentile = (samples, share) => samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1];
const median = (samples) => percentile(samples, 0.5);
const megabytes = (bytes) => bytes / 2 ** 20;

function row(work, measured, target, unit, detail = "") {
  const digits = unit === "x" ? 2 : 0;
  console.log(
    `${work.padEnd(38)} ${`${measured.toFixed(digits)}${unit}`.padStart(9)}  ${`at most ${target}${unit}`.padEnd(15)} ${measured <= target ? "met   " : "MISSED"}  ${detail}`,
  );
}

function latency(work, samples, target, detail = "") {
  row(
    `${work}, p95`,
    percentile(samples, 0.95),
    target,
    " ms",
    `median ${median(samples).toFixed(1)} ms of ${samples.length}${detail}`,
  );
}

/** Each round times all three, so that a slow spell of the machine hits both sides of a ratio. */
function measureCheck() {
  const rounds = Array.from({ length: Number(values.runs) }, () => {
    const cache = newCache();
    const round = {
      bare: baseline(folder),
      cold: mixinLens(["check"], folder, cache),
      warm: mixinLens(["check"], folder, cache),
    };
    if (round.cold.stdout !== round.warm.stdout)
      throw new Error("the warm run reported other findings than the cold one");
    return round;
  });
  console.log(`baseline: ${median(rounds.map(({ bare }) => bare)).toFixed(0)} ms`);
  for (const [kind, target] of [
    ["cold", 1.2],
    ["warm", 0.35],
  ]) {
    row(
      `${kind} check`,
      median(rounds.map((round) => round[kind].milliseconds / round.bare)),
      target,
      "x",
      `${median(rounds.map((round) => round[kind].milliseconds)).toFixed(0)} ms`,
    );
  }
  row(
    "peak memory of check",
    megabytes(Math.max(...rounds.flatMap(({ cold, warm }) => [cold.peak, warm.peak]))),
    400,
    " MB",
  );
}

/** Adds a line to a method and takes it out again, going round the files and their methods. */
async function editMethods(editor, paths, count) {
  const samples = [];
  for (let step = 0; samples.length < count; step++) {
    const path = paths[step % paths.length];
    const bodies = methodBodies(corpus.get(path));
    const line = bodies[Math.floor(step / paths.length) % bodies.length];
    samples.push(
      await editor.edit(path, line, 0, `      value_${step} = compute(${step})\n`),
      await editor.edit(path, line, 1, ""),
    );
  }
  return samples;
}

/** Adds a method before one that a file has, and takes it out again. */
async function addMethod(editor, path) {
  const bodies = methodBodies(corpus.get(path));
  const line = bodies[bodies.length >> 1] - 1;
  return [
    await editor.edit(path, line, 0, "    def added_in_the_editor\n      compute\n    end\n"),
    await editor.edit(path, line, 3, ""),
  ];
}

/** Takes an `include` out and puts it back, twice. */
async function toggleInclude(editor, { path, line, text }) {
  const samples = [];
  for (const content of ["\n", text, "\n", text]) samples.push(await editor.edit(path, line, 1, content));
  return samples;
}

async function measureEditor() {
  const includes = widestIncludes(corpus, JSON.parse(mixinLens(["ancestors", "--all"], folder, newCache()).stdout), 10);
  const paths = sampleFiles(corpus, 10);
  const editor = await startEditor(folder, newCache());
  for (const path of paths) await editor.open(path, corpus.get(path));
  const whileOpen = async (path, work) => {
    if (!paths.includes(path)) await editor.open(path, corpus.get(path));
    const samples = await work();
    if (!paths.includes(path)) await editor.close(path);
    return samples;
  };

  const edits = await editMethods(editor, paths, 80);
  for (const path of sampleFiles(corpus, 101).filter((each) => !paths.includes(each)))
    edits.push(...(await whileOpen(path, () => editMethods(editor, [path], 6))));
  latency("edit inside a method", edits, 50);
  const hovers = [];
  for (const path of paths)
    for (const position of names(corpus.get(path)).slice(0, 40)) hovers.push(await editor.hover(path, position));
  latency(
    "hover",
    hovers.filter(({ answered }) => answered).map(({ milliseconds }) => milliseconds),
    20,
  );
  const additions = [];
  for (const path of sampleFiles(corpus, 100))
    additions.push(...(await whileOpen(path, () => addMethod(editor, path))));
  console.log(
    `edit that adds or removes a method: p95 ${percentile(additions, 0.95).toFixed(0)} ms, median ${median(additions).toFixed(0)} ms of ${additions.length}`,
  );
  const toggles = [];
  for (const include of includes) toggles.push(await whileOpen(include.path, () => toggleInclude(editor, include)));
  latency("edit to an include", toggles.flat(), 250);
  includes.forEach(({ name, chains }, index) =>
    console.log(`  in ${name} (${chains} chains): ${toggles[index].map((each) => each.toFixed(0)).join(", ")} ms`),
  );

  await editMethods(editor, paths, 200);
  const before = await editor.memory();
  await editMethods(editor, paths, 5000);
  const after = await editor.memory();
  for (const kind of ["heap", "wasm"]) {
    row(
      `${kind} memory after 5,000 edits`,
      after[kind] / before[kind],
      1.05,
      "x",
      `${megabytes(before[kind]).toFixed(1)} MB, then ${megabytes(after[kind]).toFixed(1)} MB`,
    );
  }
  row("peak memory of the server", megabytes(after.peak), 400, " MB");
  editor.stop();
}

function measureScale() {
  const [one, ten] = [1, 10].map((copies) =>
    mixinLens(["check"], writeCorpus(inNamespaces(corpus, copies), join(scratch, `times-${copies}`)), newCache()),
  );
  row(
    "ten times the files, time",
    ten.milliseconds / one.milliseconds,
    12,
    "x",
    `${one.milliseconds.toFixed(0)} ms, then ${ten.milliseconds.toFixed(0)} ms`,
  );
  row(
    "ten times the files, memory",
    ten.peak / one.peak,
    10,
    "x",
    `${megabytes(one.peak).toFixed(0)} MB, then ${megabytes(ten.peak).toFixed(0)} MB`,
  );
}

const lines = [...corpus.values()].reduce((sum, text) => sum + text.split("\n").length - 1, 0);
console.log(
  `${corpus.size} files, ${lines} lines; Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}`,
);
const PARTS = { check: measureCheck, editor: measureEditor, scale: measureScale };
for (const part of values.only.split(",")) {
  if (!Object.hasOwn(PARTS, part)) throw new Error(`--only takes ${Object.keys(PARTS).join(", ")}, not ${part}`);
  await PARTS[part]();
}
