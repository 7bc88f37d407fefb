import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { runRuby } from "../support/ruby";
import { CALL, HOST, MIXIN, PITFALL, RULE, scratch } from "../workspace/project";
import { CLI, runCli } from "./run-cli";

const FIXED =
  "module Billing\n  def self.included(base)\n    base.extend(ClassMethods)\n  end\n\n  module ClassMethods\n    def rate = 3\n  end\nend\n";
const STATEFUL = PITFALL.replace("= 3", "= @rate ||= 3");
const read = (root: string, name: string) => readFileSync(`${root}/${name}`, "utf8");
const check = (root: string, ...args: string[]) => runCli(root, ["check", "--no-gems", ...args]);

test("--fix writes the fix, even in another file, and reports what is left", () => {
  const root = scratch({ Gemfile: "", "billing.rb": MIXIN, "order.rb": HOST + CALL });
  expect(check(root).stdout).toContain("Fixable: 1 with --fix.");
  expect(check(root, "order.rb", "--fix")).toEqual({
    status: 0,
    stdout: "Applied 1 fix to 1 file.\nNo findings in 1 file.\n",
    stderr: "",
  });
  expect(read(root, "billing.rb")).toBe(FIXED);
  expect(readdirSync(root).sort()).toEqual(["Gemfile", "billing.rb", "order.rb"]);
});

test("an unsafe fix waits for --unsafe-fixes", () => {
  const root = scratch({ "a.rb": STATEFUL });
  expect(check(root, "--fix")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Fixable: 1 with --unsafe-fixes."),
  });
  expect(read(root, "a.rb")).toBe(STATEFUL);
  const { fixes, diagnostics } = JSON.parse(check(root, "--unsafe-fixes", "--format", "json").stdout);
  expect({ fixes, diagnostics }).toEqual({
    fixes: [{ rule: RULE, title: "Move `rate` into `ClassMethods`", safe: false, paths: ["a.rb"] }],
    diagnostics: [],
  });
});

test("information, suppressed findings and rules that are off are not fixed", () => {
  const files = {
    "a/a.rb": MIXIN + HOST,
    "a/Gemfile": "",
    "b/b.rb": `# mixin-lens:disable-file ${RULE}\n${PITFALL}`,
    "b/Gemfile": "",
    "c/c.rb": PITFALL,
    "c/.mixin-lens.yml": `rules:\n  ${RULE}: off\n`,
  };
  const root = scratch(files);
  expect(check(root, "a", "b", "c", "--unsafe-fixes").stdout).toContain("1 information finding");
  for (const [name, text] of Object.entries(files)) expect(read(root, name)).toBe(text);
});

test("fixes of one module in several files share one hook", async () => {
  const files = {
    "a.rb": "module Billing\n  def self.rate = 3\n\n  def self.unit = 2\nend\n",
    "b.rb": "module Billing\n  def self.tax = 1\nend\n",
    "main.rb": `require_relative "a"\nrequire_relative "b"\n${HOST}p Order.rate + Order.tax + Order.unit + Order.rate\n`,
  };
  const root = scratch(files);
  expect(check(root, "--fix").status).toBe(0);
  const fixed = Object.fromEntries(Object.keys(files).map((name) => [name, read(root, name)]));
  expect(
    Object.values(fixed)
      .join()
      .match(/self\.included|extend ClassMethods/g),
  ).toEqual(["self.included"]);
  expect(await runRuby(fixed)).toEqual({ output: "9\n" });
});

test("the encoding, byte-order mark, line ends, permissions and links stay", () => {
  const named = (text: string, name: string) => text.replaceAll("Billing", name).replaceAll("Order", `${name}Order`);
  const forms = {
    Marked: (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    Japanese: (text: string) => iconv.encode(`# coding: Shift_JIS\n# 請求\n${text}`, "shiftjis"),
    Wide: (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  };
  const root = scratch({
    ...Object.fromEntries(
      Object.entries(forms).map(([name, encode]) => [`app/${name}.rb`, encode(named(PITFALL, name))]),
    ),
    "elsewhere/real.rb": PITFALL,
    "app/link.rb": { linkTo: "../elsewhere/real.rb" },
  });
  chmodSync(`${root}/elsewhere/real.rb`, 0o751);
  expect(check(`${root}/app`, "--fix").status).toBe(0);
  for (const [name, encode] of Object.entries(forms))
    expect(readFileSync(`${root}/app/${name}.rb`)).toEqual(encode(named(FIXED + HOST + CALL, name)));
  expect([
    lstatSync(`${root}/app/link.rb`).isSymbolicLink(),
    statSync(`${root}/elsewhere/real.rb`).mode & 0o777,
    read(root, "elsewhere/real.rb"),
  ]).toEqual([true, 0o751, FIXED + HOST + CALL]);
});

test("a file stays the same file, and so keeps its ACL and extended attributes", () => {
  const root = scratch({
    "longer.rb": PITFALL,
    "shorter.rb": "class A\n  def self.b = self.class.c\n  def self.c = 1\nend\nA.b\n",
  });
  const inodes = () => readdirSync(root).map((name) => statSync(`${root}/${name}`).ino);
  const before = inodes();
  expect(check(root, "--fix").stdout).toContain("Applied 2 fixes to 2 files.");
  expect([inodes(), read(root, "shorter.rb")]).toEqual([
    before,
    "class A\n  def self.b = c\n  def self.c = 1\nend\nA.b\n",
  ]);
});

test("a fix that needs a read-only file is left out whole, and the others are made", () => {
  const files = {
    "hook.rb": 'require_relative "mixin"\nmodule Billing\n  def self.included(base); end\nend\n',
    "mixin.rb": MIXIN,
    "order.rb": HOST + CALL,
    "other.rb": "module A\n  attr_reader :b\nend\nA.b\n",
  };
  const root = scratch(files);
  chmodSync(`${root}/hook.rb`, 0o444);
  expect(check(root, "--fix")).toMatchObject({
    status: 1,
    stderr: "mixin-lens: hook.rb was left alone: it is read-only.\n",
  });
  expect(Object.keys(files).filter((name) => read(root, name) !== files[name])).toEqual(["other.rb"]);
});

test("--diff prints a patch that git applies, and writes nothing", () => {
  const source = Buffer.from(
    `# coding: iso-8859-1\nmodule Billing # é\r\n  def self.rate = 3\r\nend\r\n${HOST}Order.rate`,
    "latin1",
  );
  const [root, twin] = [scratch({ "my é/a b.rb": source }), scratch({ "my é/a b.rb": source })];
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, "check", "--no-gems", "--no-cache", "--diff"], {
    cwd: root,
  });
  expect([status, String(stderr), readFileSync(`${root}/my é/a b.rb`)]).toEqual([
    1,
    "Would apply 1 fix to 1 file.\n1 error in 1 file.\n",
    source,
  ]);
  expect(spawnSync("git", ["apply"], { cwd: root, input: stdout }).status).toBe(0);
  check(twin, "--fix");
  expect(readFileSync(`${root}/my é/a b.rb`)).toEqual(readFileSync(`${twin}/my é/a b.rb`));
});

test("--diff keeps JSON valid, and refuses the formats that have no place for a patch", () => {
  const root = scratch({ "a.rb": PITFALL });
  const { diff, diagnostics } = JSON.parse(check(root, "--diff", "--fix", "--format", "json").stdout);
  expect(diff).toMatch(/^--- a\/a.rb\n\+\+\+ b\/a.rb\n@@[^]*\n\+ {2}module ClassMethods\n/);
  expect(diagnostics.find(({ severity }) => severity === "error").fix).toEqual({
    title: "Move `rate` into `ClassMethods`",
    safe: true,
  });
  expect(check(root, "--diff", "--format", "sarif")).toMatchObject({ status: 2, stdout: "" });
  expect(read(root, "a.rb")).toBe(PITFALL);
});
