import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { Outliner } from "../../src/syntax/outliner";
import { bundledFile } from "../../src/workspace/bundle";
import { parseMemoryCap } from "../../src/workspace/memory-cap";
import { pack } from "../../src/workspace/outlines/pack";
import { OutlinePool } from "../../src/workspace/outlines/pool";
import { loadParserModules } from "../../src/workspace/parser-modules";
import { scratch } from "./project";

const modules = await loadParserModules();
const outliner = await Outliner.create(modules);
const MANY = Array.from({ length: 100 }, (_, index) => `class C${index}; end\n${"# filler\n".repeat(800)}`);
const EXPECTED = MANY.map((text) => pack(outliner.outline(text)));

function createPool(workerScript = bundledFile("worker.js"), blocking = false, limits = "") {
  const notices: string[] = [];
  const pool = new OutlinePool({
    outliner,
    modules,
    workerScript,
    blocking,
    cores: 2,
    cap: parseMemoryCap(limits),
    onNotice: ({ message }) => notices.push(message),
  });
  onTestFinished(() => pool.close());
  return { pool, notices, all: (texts: string[]) => Promise.all(texts.map((text) => pool.outline(text))) };
}

test("a small project starts no worker", async () => {
  const { all, notices } = createPool("/no/such/worker.js");
  expect([await all(MANY.slice(0, 10)), notices]).toEqual([EXPECTED.slice(0, 10), []]);
});

test.each([
  [false, 2],
  [true, 1],
])("workers give what this thread gives, and end when idle (blocking: %s)", async (blocking, workers) => {
  const { pool, all, notices } = createPool(undefined, blocking);
  const outcomes = all(MANY);
  await setImmediate();
  expect(pool.workerCount).toBe(workers);
  expect([await outcomes, notices]).toEqual([EXPECTED, []]);
  await vi.waitFor(() => expect(pool.workerCount).toBe(0));
});

test.each([
  ["unlimited", "unlimited", 2],
  ["600000000", "unlimited", 1],
  ["200000000", "unlimited", 0],
  ["unlimited", "2000000000", 0],
])("with %s bytes of data and %s of addresses, %i workers start", async (data, addresses, workers) => {
  const limits = `Max data size             ${data}            unlimited  bytes\nMax address space         ${addresses}            unlimited  bytes\n`;
  const { pool, all, notices } = createPool(undefined, false, limits);
  const outcomes = all(MANY);
  await setImmediate();
  expect([pool.workerCount, await outcomes, notices]).toEqual([workers, EXPECTED, []]);
});

test("workers that cannot start cost one notice", async () => {
  const { all, notices } = createPool("/no/such/worker.js");
  expect([await all(MANY), notices]).toEqual([EXPECTED, [expect.stringContaining("Worker threads cannot start")]]);
});

test("a file that kills its worker costs that file alone", async () => {
  const script = `
    const { parentPort } = require("node:worker_threads");
    const on = parentPort.on.bind(parentPort);
    parentPort.on = (event, listener) => on(event, (texts) => (texts.includes("deadly") ? process.exit(3) : listener(texts)));
    require(${JSON.stringify(bundledFile("worker.js"))});`;
  const { all, notices } = createPool(`${scratch({ "worker.cjs": script })}/worker.cjs`);
  expect(await all(MANY.toSpliced(50, 0, "deadly"))).toEqual(
    (EXPECTED as unknown[]).toSpliced(50, 0, "parsing it ended a worker thread (exit status 3)"),
  );
  expect(notices).toEqual([expect.stringContaining("A worker thread died")]);
});

test("closing settles what was waiting", async () => {
  const { pool, all } = createPool();
  const outcomes = all(MANY);
  await setImmediate();
  pool.close();
  expect([new Set(await outcomes), pool.workerCount]).toEqual([new Set(["the workspace was closed"]), 0]);
});
