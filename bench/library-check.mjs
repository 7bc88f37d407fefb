// The command line on a large folder of libraries, with no gems read.
import { baseline, mixinLens } from "./command-line.mjs";
import { inNamespaces, writeCorpus } from "./corpus.mjs";
import { median, megabytes, row } from "./rows.mjs";
import { newFolder } from "./scratch.mjs";

/** Each round times all three, so that a slow spell of the machine hits both sides of a ratio. */
export function measureCheck(folder, runs) {
  const rounds = Array.from({ length: runs }, () => {
    const cache = newFolder();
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

export function measureScale(corpus) {
  const [one, ten] = [1, 10].map((copies) =>
    mixinLens(["check"], writeCorpus(inNamespaces(corpus, copies), newFolder()), newFolder()),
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
