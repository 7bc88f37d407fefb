import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { version } from "../../../package.json";
import { CALL, HOST, MIXIN, PITFALL, RULE, scratch } from "../workspace/project";
import { CLI, runCli } from "./run-cli";

const PROJECT = { Gemfile: "", "lib/billing.rb": MIXIN, "app/order.rb": HOST + CALL };
const json = (cwd: string, ...args: string[]) => JSON.parse(runCli(cwd, ["check", "--format", "json", ...args]).stdout);

test("the example project shows one finding of each of three rules", () => {
  const { diagnostics } = json(fileURLToPath(new URL("../../../test-fixtures/example", import.meta.url)));
  expect(
    diagnostics
      .filter(({ severity }) => severity !== "hint")
      .map(({ rule }) => rule)
      .sort(),
  ).toEqual(["attr-outside-singleton", "shared-class-variable", RULE]);
});

test("one file is checked with the project around it, and paths start at the working directory", () => {
  const { diagnostics, summary } = json(`${scratch(PROJECT)}/app`, "order.rb");
  expect(diagnostics).toMatchObject([
    { path: "order.rb", line: 4, column: 7, endLine: 4, endColumn: 11, rule: RULE, severity: "error" },
  ]);
  expect(diagnostics[0].related).toContainEqual(
    expect.objectContaining({ path: "../lib/billing.rb", line: 2, message: expect.any(String) }),
  );
  expect(summary).toMatchObject({ files: 1, errors: 1 });
});

test("two projects have a graph each", () => {
  const root = scratch({
    "a/Gemfile": "",
    "a/a.rb": PITFALL,
    "b/Gemfile": "",
    "b/b.rb": "class Order\n  def self.rate = 1\nend\n",
  });
  expect(json(root, "b", "a").summary).toMatchObject({ files: 2, errors: 1 });
});

test.each([
  ["error", [], 1],
  ["warning", [], 1],
  ["information", [], 0],
  ["warning", ["--fail-on", "error"], 0],
  ["error", ["--fail-on", "none"], 0],
])("a finding of severity %s with %j gives status %i", (severity, flags, status) => {
  expect(
    runCli(scratch({ ...PROJECT, ".mixin-lens.yml": `rules: { ${RULE}: ${severity} }` }), ["check", ...flags]),
  ).toMatchObject({ status, stderr: "" });
});

test.each([
  [["check", "nowhere.rb"], "nowhere.rb: no such file or directory"],
  [["check", ""], "a path cannot be empty"],
  [["check", "--fromat", "json"], "unknown option '--fromat' (Did you mean --format?)"],
  [["check", "--format", "xml"], "text, concise, json, sarif, github"],
  [["chek"], "unknown command 'chek' (Did you mean check?)"],
])("%j gets one line and status 2", (args, message) => {
  const { status, stdout, stderr } = runCli(scratch(), args);
  expect([status, stdout, stderr.split("\n")]).toEqual([2, "", [expect.stringContaining(message), ""]]);
});

test("--version and --help", () => {
  expect(runCli(scratch(), ["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(runCli(scratch(), ["check", "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--fail-on"),
  });
});

test("a mistake in the config file stops the check", () => {
  const { status, stdout, stderr } = runCli(scratch({ ...PROJECT, ".mixin-lens.yml": "\nexcludes: []" }), ["check"]);
  expect([status, stdout, stderr.split("\n")[0]]).toEqual([
    2,
    "",
    "mixin-lens: .mixin-lens.yml:2:1: Unknown key `excludes`. Did you mean `exclude`?",
  ]);
});

test("a path with nothing to check says why", () => {
  const root = scratch({ ...PROJECT, "docs/a.md": "", "b.md": "", ".mixin-lens.yml": "exclude: [app]" });
  const { status, stderr } = runCli(root, ["check", "app/order.rb", "b.md", "docs"]);
  expect([status, ...stderr.trim().split("\n")]).toEqual([
    0,
    "mixin-lens: app/order.rb was not checked: the config file excludes it.",
    "mixin-lens: b.md was not checked: it is not a Ruby file.",
    "mixin-lens: docs was not checked: no Ruby file was found in it.",
  ]);
});

test("the summary counts what was skipped and what did not parse", () => {
  const { stdout, stderr } = runCli(
    scratch({ "big.rb": "#".repeat(5_000_000), "half.rb": "class A\n  def b\n    1 + )\n  end\nend\n" }),
    ["check"],
  );
  expect(stdout).toMatch(/^No findings in 1 file.\n1 file skipped.\n1 region did not parse: half.rb:\d.\n$/);
  expect(stderr).toBe("mixin-lens: big.rb was skipped: it is larger than the limit of 4 MiB.\n");
});

test("the bundle reads a code page", () => {
  const source = Buffer.from(`# encoding: windows-1252\n${PITFALL.replaceAll("Order", "Café")}`, "latin1");
  expect(json(scratch({ "a.rb": source })).diagnostics.at(-1)).toMatchObject({
    line: 8,
    column: 6,
    message: expect.stringContaining("Café.rate"),
  });
});

test("a closed pipe is no crash", async () => {
  const child = spawn(process.execPath, [CLI, "check", "--no-cache"], { cwd: scratch({ "a.rb": PITFALL }) });
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [1, null]]);
});

describe("the cache", () => {
  test("lies under XDG_CACHE_HOME, is not rewritten by a warm run, and may be corrupt", () => {
    const [root, env] = [scratch(PROJECT), { XDG_CACHE_HOME: scratch() }];
    const cold = runCli(root, ["check"], env);
    const file = `${env.XDG_CACHE_HOME}/mixin-lens/${readdirSync(`${env.XDG_CACHE_HOME}/mixin-lens`)[0]}`;
    const { ino } = statSync(file);
    expect([runCli(root, ["check"], env), statSync(file).ino]).toEqual([cold, ino]);
    writeFileSync(file, "rubbish");
    expect(runCli(root, ["check"], env)).toEqual({
      ...cold,
      stderr: expect.stringMatching(/^mixin-lens: The cache .* is made anew.\n$/),
    });
    expect(runCli(root, ["check"], env)).toEqual(cold);
  });

  test("is left alone under --no-cache", () => {
    const env = { XDG_CACHE_HOME: scratch() };
    expect([runCli(scratch(PROJECT), ["check", "--no-cache"], env).status, readdirSync(env.XDG_CACHE_HOME)]).toEqual([
      1,
      [],
    ]);
  });

  test("can be shared by runs at the same time", async () => {
    const [cwd, env] = [scratch(PROJECT), { XDG_CACHE_HOME: scratch() }];
    const children = [1, 2, 3].map(() => spawn(process.execPath, [CLI, "check"], { cwd, env }));
    const outputs = await Promise.all(children.map((child) => Promise.all([text(child.stdout), text(child.stderr)])));
    const { stdout, stderr } = runCli(cwd, ["check"], env);
    expect([...outputs, stderr]).toEqual([[stdout, ""], [stdout, ""], [stdout, ""], ""]);
  });
});
