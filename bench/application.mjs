// The main workload: Debian's Redmine with all its gems, and an application of ten times its files.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { redmine } from "../scripts/recall/projects.mjs";
import { baseline, mixinLens } from "./command-line.mjs";
import { inNamespaces, readCorpus, writeCorpus } from "./corpus.mjs";
import { PLANTED, timeKeys } from "./keys.mjs";
import { median, megabytes, percentile, row } from "./rows.mjs";
import { newFolder } from "./scratch.mjs";

const WITH_GEMS = { gems: true };

/** Redmine, with a Concern and its host to edit, and with copies of its files that none of those edits reaches. */
function application(size) {
  const { root } = redmine();
  writeCorpus(inNamespaces(readCorpus(root), size - 1), root);
  return writeCorpus(PLANTED, root);
}

function checkRound(root, round) {
  const cache = newFolder();
  const bare = baseline(root);
  const cold = mixinLens(["check"], root, cache, WITH_GEMS);
  appendFileSync(join(root, "app/models/issue.rb"), `class Issue; def round_${round} = 1; end\n`);
  return { bare, cold, changed: mixinLens(["check"], root, cache, WITH_GEMS) };
}

function measureChecks(small, large, runs) {
  const rounds = Array.from({ length: runs }, (_, round) => checkRound(small, round));
  const of = (figure) => median(rounds.map(figure));
  const cold = of((round) => round.cold.milliseconds);
  const peak = of((round) => round.cold.peak);
  console.log(`baseline: ${of(({ bare }) => bare).toFixed(0)} ms`);
  console.log(`cold check: ${cold.toFixed(0)} ms, ${megabytes(peak).toFixed(0)} MB`);
  const share = of((round) => round.changed.milliseconds / round.cold.milliseconds);
  row("check after one file changed, to a cold one", share, 0.3, "x");
  const ten = mixinLens(["check"], large, newFolder(), WITH_GEMS);
  const detail = `${ten.milliseconds.toFixed(0)} ms, ${megabytes(ten.peak).toFixed(0)} MB`;
  row("ten times the files, cold check", ten.milliseconds / cold, 12, "x", detail);
}

async function measureKeys(small, large) {
  const before = baseline(small);
  const places = await timeKeys(small);
  const bare = (before + baseline(small)) / 2;
  console.log(`baseline: ${bare.toFixed(0)} ms`);
  for (const { name, samples, target } of places) {
    const detail = `median ${median(samples).toFixed(0)} ms of ${samples.length}`;
    row(`${name}, p95`, percentile(samples, 0.95) / bare, target, "x", detail);
  }
  (await timeKeys(large)).forEach(({ name, samples }, index) => {
    const growth = median(samples) / median(places[index].samples);
    row(`ten times the files: ${name}`, growth, 1.2, "x", `median ${median(samples).toFixed(0)} ms`);
  });
}

export async function measureApplication(runs) {
  const [small, large] = [1, 10].map(application);
  await measureKeys(small, large);
  measureChecks(small, large, runs);
}
