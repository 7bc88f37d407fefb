import { readdirSync, readFileSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Outliner } from "../../src/syntax/outliner";
import { contentKey, OutlineCache } from "../../src/workspace/outlines/cache";
import { pack, unpack } from "../../src/workspace/outlines/pack";
import { loadParserModules } from "../../src/workspace/parser-modules";
import { scratch } from "./project";

const entry = (fill: number, words = 100) => new Int32Array(words).fill(fill);

function cacheIn(folder: string, identity = "project", maxBytes?: number) {
  const notices: string[] = [];
  const cache = new OutlineCache({ folder, identity, maxBytes, onNotice: ({ message }) => notices.push(message) });
  return Object.assign(cache, {
    notices,
    store(entries: Record<string, Int32Array<ArrayBuffer>>) {
      for (const [key, words] of Object.entries(entries)) cache.put(key, words);
      cache.save();
    },
  });
}

test("an outline survives packing", async () => {
  const outliner = await Outliner.create(await loadParserModules());
  const outline = outliner.outline(
    "class Été # mixin-lens:disable\n  def a = <<~A\n    😀\udce9\n  A\n  def b(\nend\n",
  );
  expect(unpack(pack(outline))).toEqual(outline);
});

test("another run finds an outline by its text, but another build or project does not", () => {
  const folder = scratch();
  cacheIn(folder).store({ [contentKey("a")]: entry(1) });
  cacheIn(folder).store({ [contentKey("b")]: entry(2) });
  expect(["a", "b", "c"].map((text) => cacheIn(folder).get(contentKey(text)))).toEqual([entry(1), entry(2), undefined]);
  expect(cacheIn(folder, "other").get(contentKey("a"))).toBeUndefined();
});

test("no damaged byte and no cut gives a wrong outline, and the next run is sound again", () => {
  const folder = scratch();
  cacheIn(folder).store({ a: entry(1, 4) });
  const path = `${folder}/${readdirSync(folder)[0]}`;
  const sound = readFileSync(path);
  for (let at = 0; at < sound.length; at++) {
    for (const damage of [
      () =>
        writeFileSync(
          path,
          sound.map((byte, index) => (index === at ? byte ^ 1 : byte)),
        ),
      () => truncateSync(path, at),
    ]) {
      damage();
      const cache = cacheIn(folder);
      expect(cache.get("a")).toBeUndefined();
      expect(cache.notices.length).toBeLessThanOrEqual(1);
      cache.store({ a: entry(1, 4) });
      expect(cacheIn(folder).get("a")).toEqual(entry(1, 4));
    }
  }
});

test("a folder that cannot be written costs one notice", () => {
  const cache = cacheIn(`${scratch({ file: "" })}/file/cache`);
  cache.store({ a: entry(1) });
  cache.store({ b: entry(2) });
  expect(cache.notices).toEqual([expect.stringContaining("cannot be written (not a directory)")]);
});

test("a reader is not disturbed by a writer", () => {
  const folder = scratch();
  cacheIn(folder).store({ a: entry(1), b: entry(2) });
  const reader = cacheIn(folder);
  reader.get("a");
  cacheIn(folder).store({ c: entry(3, 7) });
  expect([reader.get("b"), reader.notices]).toEqual([entry(2), []]);
});

test("past the bound, the outlines that were used longest ago go", () => {
  const folder = scratch();
  for (const key of "abc") cacheIn(folder, "project", 1000).store({ [key]: entry(1) });
  expect([..."abc"].filter((key) => cacheIn(folder).get(key))).toEqual(["b", "c"]);
});

test("past the bound, whole projects go, and so does what a killed run left", () => {
  const folder = scratch({ "left.outlines.1.tmp": "", "being-written.outlines.2.tmp": "", "not-ours.txt": "" });
  for (const name of ["left.outlines.1.tmp", "not-ours.txt"]) utimesSync(`${folder}/${name}`, 0, 0);
  for (const identity of "abcde") cacheIn(folder, identity, 1000).store({ a: entry(1) });
  const names = readdirSync(folder);
  expect(names.filter((name) => !name.endsWith(".outlines"))).toEqual(["being-written.outlines.2.tmp", "not-ours.txt"]);
  expect(names.reduce((sum, name) => sum + statSync(`${folder}/${name}`).size, 0)).toBeLessThanOrEqual(1000);
  expect(names).toHaveLength(4);
});
