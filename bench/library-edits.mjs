// The editor on a large folder of libraries, with no gems read.
import { mixinLens } from "./command-line.mjs";
import { startEditor } from "./editor.mjs";
import { methodBodies, names, sampleFiles, widestIncludes } from "./places.mjs";
import { latency, median, megabytes, percentile, row } from "./rows.mjs";
import { newFolder } from "./scratch.mjs";

/** Adds a line to a method and takes it out again, going round the files and their methods. */
async function editMethods(editor, corpus, paths, count) {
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
async function addMethod(editor, corpus, path) {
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

export async function measureEdits(corpus, folder) {
  const includes = widestIncludes(
    corpus,
    JSON.parse(mixinLens(["ancestors", "--all"], folder, newFolder()).stdout),
    10,
  );
  const paths = sampleFiles(corpus, 10);
  const editor = await startEditor(folder, newFolder());
  for (const path of paths) await editor.open(path, corpus.get(path));
  const whileOpen = async (path, work) => {
    if (!paths.includes(path)) await editor.open(path, corpus.get(path));
    const samples = await work();
    if (!paths.includes(path)) await editor.close(path);
    return samples;
  };

  const edits = await editMethods(editor, corpus, paths, 80);
  for (const path of sampleFiles(corpus, 101).filter((each) => !paths.includes(each)))
    edits.push(...(await whileOpen(path, () => editMethods(editor, corpus, [path], 6))));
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
    additions.push(...(await whileOpen(path, () => addMethod(editor, corpus, path))));
  console.log(
    `edit that adds or removes a method: p95 ${percentile(additions, 0.95).toFixed(0)} ms, median ${median(additions).toFixed(0)} ms of ${additions.length}`,
  );
  const toggles = [];
  for (const include of includes) toggles.push(await whileOpen(include.path, () => toggleInclude(editor, include)));
  latency("edit to an include", toggles.flat(), 250);
  includes.forEach(({ name, chains }, index) =>
    console.log(`  in ${name} (${chains} chains): ${toggles[index].map((each) => each.toFixed(0)).join(", ")} ms`),
  );

  await editMethods(editor, corpus, paths, 200);
  const before = await editor.memory();
  await editMethods(editor, corpus, paths, 5000);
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
