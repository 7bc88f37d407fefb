import { existsSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { type Files, scratch, writeFiles } from "../workspace/project";
import { runCli } from "./run-cli";

const FILE = ".mixin-lens-baseline.json";
const gauge = (...methods: string[]) =>
  `class Gauge\n  def self.limit = 1\n${methods.map((each) => `  ${each}\n`).join("")}end\n`;
const OVER = "def over? = limit > 1";
const METER = "class Meter\n  private\n  def self.zero = 0\nend\n";

/** Teams have committed files like this one. It must be read for ever, and must go on matching these findings. */
const VERSION_1 = `{
  "version": 1,
  "findings": [
    { "path": "app/gauge.rb", "rule": "wrong-side-call", "scope": "Gauge#over?", "code": "limit" },
    { "path": "app/gauge.rb", "rule": "wrong-side-call", "scope": "Gauge#twice", "code": "limit", "count": 2 },
    { "path": "lib/meter.rb", "rule": "ineffective-private", "scope": "Meter.zero", "code": "zero" }
  ]
}
`;
const TWICE = "def twice = limit + limit";
const SOURCES = { Gemfile: "", "app/gauge.rb": gauge(TWICE, OVER), "lib/meter.rb": METER };

function project(files: Files = { ...SOURCES, [FILE]: VERSION_1 }) {
  const root = scratch(files);
  const run = (...args: string[]) => runCli(root, ["check", "--no-gems", ...args]);
  const json = (...args: string[]) => JSON.parse(run("--format", "json", ...args).stdout);
  const lines = (...args: string[]) =>
    json(...args)
      .diagnostics.filter(({ severity }) => severity !== "hint")
      .map(({ line }) => line);
  return { root, run, json, lines, stored: () => readFileSync(`${root}/${FILE}`, "utf8") };
}

test("--write-baseline records the findings, sorted, and the check then passes", () => {
  const { run, json, stored } = project(SOURCES);
  expect(run("--write-baseline")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`4 findings recorded in ${FILE}.`),
  });
  expect(stored()).toBe(VERSION_1);
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining("No new findings in 2 files.") });
  expect(json()).toMatchObject({ diagnostics: [], baseline: { recorded: 4, unneeded: [] } });
  expect(run("--no-baseline").status).toBe(1);
});

test.each([
  ["moved and indented lines, with CRLF", `# note\n\n${gauge(OVER, "", `  ${TWICE}`)}`.replaceAll("\n", "\r\n")],
  ["a renamed method and class", gauge(TWICE, "def beyond? = limit >= 2").replace("Gauge", "Dial")],
])("an entry survives %s", (_, text) => {
  const { root, json } = project();
  writeFiles(root, { "app/gauge.rb": text });
  expect(json()).toMatchObject({ diagnostics: [], baseline: { recorded: 4, unneeded: [] } });
});

test("one more finding of the same kind is new, and it is the one outside the recorded methods", () => {
  const { root, run, lines } = project();
  writeFiles(root, { "app/gauge.rb": gauge("def under? = limit < 1", TWICE, OVER) });
  expect([lines(), run().status]).toEqual([[3], 1]);
});

test("an entry that is no longer needed is reported, and pruning accepts nothing new", () => {
  const { root, run, json, stored } = project();
  writeFiles(root, {
    "app/gauge.rb": gauge("def twice = limit * 2", OVER),
    "lib/dial.rb": METER.replace("Meter", "Dial"),
  });
  rmSync(`${root}/lib/meter.rb`);
  expect(json().baseline.unneeded).toMatchObject([{ scope: "Gauge#twice", count: 1 }, { path: "lib/meter.rb" }]);
  expect(run("app").stdout).toContain(
    "1 baseline entry is no longer needed; --prune-baseline tidies up.\n  - app/gauge.rb:",
  );
  expect(run("--prune-baseline").status).toBe(1);
  expect(JSON.parse(stored()).findings.map(({ scope, count }) => [scope, count])).toEqual([
    ["Gauge#over?", undefined],
    ["Gauge#twice", undefined],
  ]);
});

test.each<[string, Files, string[]]>([
  ["other paths", {}, ["lib"]],
  ["other rules", {}, ["--only", "ineffective-private"]],
  ["a file that does not parse", { "app/gauge.rb": gauge("def over? = (limit >", TWICE) }, []],
])("writing keeps the entries of %s", (_, files, args) => {
  const { root, run, stored } = project();
  writeFiles(root, files);
  expect([run("--write-baseline", ...args).status, stored()]).toEqual([0, VERSION_1]);
});

test("an unknown field is passed over, and the entry of an unknown rule is kept", () => {
  const newer = VERSION_1.replace(
    "[",
    '[{ "path": "app/gauge.rb", "rule": "later", "scope": "", "code": "x", "more": 1 },',
  );
  const { run, json, stored } = project({ ...SOURCES, [FILE]: `\ufeff${newer}` });
  expect(json()).toMatchObject({ diagnostics: [], baseline: { unneeded: [] } });
  run("--write-baseline");
  expect(stored()).toContain('"rule": "later"');
});

test("--fix leaves recorded findings alone", () => {
  const { json } = project();
  expect(json("--diff", "--unsafe-fixes").fixes).toEqual([]);
  expect(json("--diff", "--unsafe-fixes", "--no-baseline").fixes).not.toEqual([]);
});

test("one baseline at the root serves the projects below it, from any folder", () => {
  const { root, run, stored } = project({
    ".git/HEAD": "",
    "api/Gemfile": "",
    "api/a.rb": METER,
    "web/Gemfile": "",
    "web/größe.rb": METER,
  });
  run("--write-baseline");
  expect(JSON.parse(stored()).findings.map(({ path }) => path)).toEqual(["api/a.rb", "web/größe.rb"]);
  expect(runCli(`${root}/api`, ["check", "--no-gems", "--write-baseline"]).status).toBe(0);
  expect([existsSync(`${root}/api/${FILE}`), run().status]).toEqual([false, 0]);
});

describe("a baseline that cannot be used stops the check, and is not overwritten", () => {
  test.each([
    [VERSION_1.replace(": 1,", ": 2,"), "1:1: This baseline has version 2, and this release reads up to 1. Upgrade"],
    [VERSION_1.replace("    {", "<<<<<<< HEAD\n    {"), "4:1: This baseline is damaged: it holds a merge conflict."],
    [VERSION_1.slice(0, 60), "it is not valid JSON"],
    ["", "it is empty"],
    ["[]", "it has no `version` number"],
    [VERSION_1.replace('"count": 2', '"count": -2'), "entry 2 needs a whole number above 0 for `count`"],
    [VERSION_1.replace('"path"', '"file"'), "entry 1 needs a string for `path`"],
  ])("%#", (text, message) => {
    const { run, stored } = project({ ...SOURCES, [FILE]: text });
    const { status, stderr } = run("--write-baseline");
    expect([status, stored()]).toEqual([2, text]);
    expect(stderr).toContain(`mixin-lens: ${FILE}:`);
    expect(stderr).toContain(message);
  });
});
