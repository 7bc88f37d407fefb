import { expect, test } from "vitest";
import { writeFiles } from "../lsp/client";
import { HOOKED } from "../lsp/shop";
import { scratch } from "../workspace/project";
import { runCli } from "./run-cli";

function run(...args) {
  const folder = scratch();
  writeFiles(folder, {
    ...HOOKED,
    "user.rb": "class User < Orm::Base\n  include Module.new\nend\n",
    "bin/one.rb": "class Job; end\nJob.new\n",
    "bin/two.rb": "module Job; end\n",
  });
  return runCli(folder, [...args, "--no-gems"]);
}

test("ancestors prints both sides, with how each entry got there", () => {
  const { status, stdout } = run("ancestors", "Order");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^class Order, order\.rb:4\n\nInstance side\n {2}Timing +prepended, order\.rb:6\n {2}Order\n {2}Billing +included, order\.rb:5\n/,
  );
  expect(stdout).toMatch(/Class side\n.*\n {2}Billing::ClassMethods +extended by Billing\.included, billing\.rb:3\n/);
});

test("ancestors --all has every named class and module once, and says which chains are incomplete", () => {
  const { stdout } = run("ancestors", "--all", "--format", "json");
  const all = JSON.parse(stdout);
  expect(all.Order).toEqual({
    instance: ["Timing", "Order", "Billing", "Record", "Object", "Kernel", "BasicObject"],
    singleton: [
      "#<Class:Order>",
      "Billing::ClassMethods",
      "#<Class:Record>",
      "#<Class:Object>",
      "#<Class:BasicObject>",
      "Class",
      "Module",
      "Object",
      "Kernel",
      "BasicObject",
    ],
    complete: true,
  });
  expect(all.User).toMatchObject({
    complete: false,
    gaps: ["Orm::Base is not defined in any file that was read, user.rb:1"],
  });
  expect(Object.keys(all).filter((name) => /^(#|Orm)/.test(name))).toEqual([]);
  expect(stdout.match(/^ {2}"Job":/gm)).toHaveLength(1);
});

test.each([
  ["mermaid", /^flowchart LR\n {2}n0\["Order"\]\n[^]*n0 -\.->\|"extend by Billing\.included"\| n3\n/],
  ["dot", /^digraph "Order" \{\n[^]*n0 -> n3 \[label="extend by Billing\.included", style=dashed\];\n[^]*\}\n$/],
])("graph prints %s", (format, expected) => {
  expect(run("graph", "::Order", "--format", format)).toEqual({
    status: 0,
    stdout: expect.stringMatching(expected),
    stderr: "",
  });
});

test.each([
  [["ancestors"], "give either the name of a class or module, or --all"],
  [["ancestors", "Order", "--all"], "give either the name of a class or module, or --all"],
  [["ancestors", "Ordr"], "no class or module is named Ordr. Did you mean Order?"],
  [["graph", "ClassMethods"], "no class or module is named ClassMethods. Did you mean Billing::ClassMethods?"],
  [
    ["graph", "Orm::Base"],
    "Orm::Base is used in this project, but none of the files that were read defines it. Is its gem installed?",
  ],
])("%j cannot run", (args, message) => {
  expect(run(...args)).toEqual({ status: 2, stdout: "", stderr: `mixin-lens: ${message}\n` });
});

test("ancestors folds the mixins that libraries bring, by gem, and shortens their paths, unless asked", () => {
  const gems = "vendor/bundle/ruby/3.4.0/gems";
  const root = scratch({
    Gemfile: "",
    "Gemfile.lock": "GEM\n  specs:\n    orm (1.0)\n    kit (2.0)\n",
    [`${gems}/kit-2.0/lib/kit.rb`]: "module Kit; end\n",
    [`${gems}/orm-1.0/lib/orm.rb`]:
      "module A; end\nmodule B; end\nmodule Tags; end\nclass Orm\n  include A, B, Kit\n  extend A\nend\n",
    "order.rb": "class Order < Orm\n  include Tags\nend\n",
  });
  const { stdout } = runCli(root, ["ancestors", "Order"]);
  expect(stdout).toMatch(/ {2}Tags +included, order\.rb:2\n {2}Orm +superclass\n {2}\.\.\. 2 from orm, 1 from kit\n/);
  expect(stdout).toMatch(/ {2}A +extended onto Orm, orm\.rb:6\n/);
  const inFull = runCli(root, ["ancestors", "Order", "--libraries"]).stdout;
  expect(inFull).toMatch(/ {2}Kit +included in Orm, \/.*\/orm-1\.0\/lib\/orm\.rb:5\n/);
});
