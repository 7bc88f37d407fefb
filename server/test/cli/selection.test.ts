import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CALL, HOST, MIXIN, scratch } from "../workspace/project";
import { runCli } from "./run-cli";

const METER = "class Meter\n  private\n  def self.zero = 0\nend\n";
const TWO_RULES = { Gemfile: "", "a.rb": MIXIN + HOST + CALL, "b.rb": METER };
const CHECK = ["check", "--no-gems"];
const rulesIn = (output: string) => Array.from(output.matchAll(/\[([\w-]+)\]$/gm), ([, rule]) => rule);

test("--format concise gives one line a finding", () => {
  const lines = runCli(scratch(TWO_RULES), [...CHECK, "--format", "concise"]).stdout.split("\n");
  expect(lines.slice(0, 2)).toEqual([
    expect.stringMatching(/^a\.rb:7:7: error: .* \[singleton-method-not-mixed-in\]$/),
    expect.stringMatching(/^b\.rb:3:\d+: warning: .* \[ineffective-private\]$/),
  ]);
  expect(lines.at(-2)).toBe("1 error, 1 warning in 2 files.");
});

describe("--only and --except", () => {
  test("choose the rules, also when the cache has another choice", () => {
    const [root, env] = [scratch(TWO_RULES), { XDG_CACHE_HOME: scratch() }];
    const rules = (...args: string[]) => rulesIn(runCli(root, [...CHECK, ...args], env).stdout);
    expect(rules("--only", "wrong-side-call,ineffective-private")).toEqual(["ineffective-private"]);
    expect(rules("--except", "ineffective-private", "--except", "wrong-side-call")).toEqual([
      "singleton-method-not-mixed-in",
    ]);
    expect(rules()).toHaveLength(2);
  });

  test("--only runs a rule that the config turns off, and limits the fixes", () => {
    const root = scratch({ ...TWO_RULES, ".mixin-lens.yml": "rules:\n  ineffective-private: off\n" });
    const { stdout } = runCli(root, [...CHECK, "--only", "ineffective-private", "--unsafe-fixes", "--format", "json"]);
    expect(JSON.parse(stdout).fixes).toMatchObject([{ rule: "ineffective-private", paths: ["b.rb"] }]);
  });

  test("refuse an unknown rule", () => {
    expect(runCli(scratch(TWO_RULES), [...CHECK, "--only", "wrong-side"])).toMatchObject({
      status: 2,
      stderr: "mixin-lens: --only: there is no rule wrong-side. Did you mean wrong-side-call?\n",
    });
  });
});

describe("standard input", () => {
  const PROJECT = { Gemfile: "", ".gitignore": "made\n", "lib/billing.rb": MIXIN + HOST, "lib/old.rb": METER };
  const pipe = (root: string, input: string, ...args: string[]) => runCli(root, [...CHECK, ...args], {}, input);

  test.each([
    [["--stdin-filename", "lib/old.rb"], "lib/old.rb"],
    [["--stdin-filename", "new/file.rb", "-"], "new/file.rb"],
    [["--stdin-filename", "made/file.rb"], "made/file.rb"],
    [["-"], "(stdin)"],
  ])("with %j is checked in its project, in place of the file", (args, name) => {
    const { status, stdout, stderr } = pipe(scratch(PROJECT), CALL, ...args);
    expect([status, stderr, rulesIn(stdout)]).toEqual([1, "", ["singleton-method-not-mixed-in"]]);
    expect(stdout).toContain(`${name}:1:7: error`);
  });

  test("is fixed onto standard output, with its mark and line ends, and no file is written", () => {
    const root = scratch(PROJECT);
    const input = `\ufeff${METER.replaceAll("\n", "\r\n")}`;
    const { status, stdout, stderr } = pipe(root, input, "--stdin-filename", "lib/old.rb", "--unsafe-fixes");
    expect(stdout).toMatch(/^\ufeffclass Meter\r\n[^]*private_class_method[^]*end\r\n$/);
    expect([status, stderr]).toEqual([0, "Applied 1 fix to 1 file.\nNo findings in 1 file.\n"]);
    expect(readFileSync(`${root}/lib/old.rb`, "utf8")).toBe(METER);
    expect(pipe(root, METER, "--stdin-filename", "lib/old.rb", "--unsafe-fixes", "--diff").stdout).toMatch(
      /^--- a\/lib\/old\.rb\n/,
    );
  });

  test.each([
    ["its fix needs another file", {}, "lib/billing.rb was left alone"],
    ["it is excluded", { ".mixin-lens.yml": "exclude: a.rb" }, "the config file excludes it"],
  ])("comes back as it was if %s", (_, files, notice) => {
    const root = scratch({ ...PROJECT, ...files });
    const { stdout, stderr } = pipe(root, CALL, "--stdin-filename", "a.rb", "--unsafe-fixes");
    expect([stdout, readFileSync(`${root}/lib/billing.rb`, "utf8")]).toEqual([CALL, MIXIN + HOST]);
    expect(stderr).toContain(notice);
  });

  test.each([
    [["--stdin-filename", "a.rb", "lib"], "either paths or standard input"],
    [["--stdin-filename", "lib"], "lib is a folder"],
    [["-", "--write-baseline"], "cannot be written from standard input"],
  ])("refuses %j", (args, message) => {
    expect(pipe(scratch(PROJECT), "", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
