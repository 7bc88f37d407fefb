import { expect, test } from "vitest";
import { scratch } from "../workspace/project";
import { runCli } from "./run-cli";

const TWO_APPLICATIONS = {
  ".git/HEAD": "",
  "api/Gemfile": "",
  "api/app/user.rb": "class User\n  def self.role = 1\n  def show = role\nend\n",
  "admin/Gemfile": "",
  "admin/app/user.rb": "class User\n  def role = 2\nend\nclass Panel; end\n",
};

function check(root: string, ...paths: string[]) {
  const { stdout, stderr } = runCli(root, ["check", "--no-gems", "--format", "json", ...paths]);
  const { diagnostics, summary } = JSON.parse(stdout);
  const errors = diagnostics.filter(({ severity }) => severity === "error").map(({ path }) => path);
  return { errors, files: summary.files, stderr };
}

test.each([[[]], [[".", "api"]], [[".", "api/app/user.rb"]], [["admin", "api"]]])(
  "each Gemfile makes a project, and each file is checked once, for the paths %j",
  (paths) => {
    expect(check(scratch(TWO_APPLICATIONS), ...paths)).toEqual({ errors: ["api/app/user.rb"], files: 2, stderr: "" });
  },
);

test("a path beside the other projects checks none of them", () => {
  expect(check(scratch({ ...TWO_APPLICATIONS, "a.rb": "" }), "a.rb")).toEqual({ errors: [], files: 1, stderr: "" });
});

test.each([
  ["Gemfile", 'gem "billing", path: "engines/billing"'],
  ["Gemfile.lock", "PATH\n  remote: engines\n  specs:\n    billing (1.0)\n"],
])("an engine that the application's %s names is part of it, Gemfile or not", (file, text) => {
  const root = scratch({
    Gemfile: "",
    [file]: text,
    "app/order.rb": "module Rates\n  def self.rate = 1\nend\n",
    "engines/billing/Gemfile": "gemspec",
    "engines/billing/billing.gemspec": "",
    "engines/billing/lib/bill.rb": "class Bill\n  include Rates\nend\nBill.rate\n",
  });
  expect(check(root).errors).toEqual(["engines/billing/lib/bill.rb"]);
  expect(check(root, "engines/billing").errors).toEqual(["engines/billing/lib/bill.rb"]);
});

test("a gems.rb that is ordinary code makes no project", () => {
  const files = { "lib/gems.rb": "class Order\n  include Rates\nend\nOrder.rate\n", Gemfile: "" };
  const root = scratch({ ...files, "rates.rb": "module Rates\n  def self.rate = 1\nend\n" });
  expect(check(root).errors).toEqual(["lib/gems.rb"]);
});

test("ancestors finds a class in a project below, and says which", () => {
  const root = scratch(TWO_APPLICATIONS);
  expect(runCli(root, ["ancestors", "Panel", "--no-gems"])).toMatchObject({
    stdout: expect.stringContaining("class Panel, admin/app/user.rb:4"),
    stderr: "mixin-lens: This is from the project in admin.\n",
  });
  expect(runCli(root, ["ancestors", "Nothing", "--no-gems"]).status).toBe(2);
});

test.each(["api", "api/app", ".."])("SARIF paths start at the repository's root, run in %s", (folder) => {
  const root = `${scratch(Object.fromEntries(Object.entries(TWO_APPLICATIONS).map(([name, text]) => [`repo/${name}`, text])))}/repo`;
  const [run] = JSON.parse(runCli(`${root}/${folder}`, ["check", "--no-gems", "--format", "sarif"]).stdout).runs;
  expect(run.results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("api/app/user.rb");
  expect(run.originalUriBaseIds["%SRCROOT%"].uri).toBe(`file://${root}/`);
});

test("the missing gems of all projects are one line", () => {
  const lock = (name: string) => `GEM\n  specs:\n    ${name} (0.0.1)\n`;
  const locks = { "api/Gemfile.lock": lock("left-gem"), "admin/Gemfile.lock": lock("right-gem") };
  expect(runCli(scratch({ ...TWO_APPLICATIONS, ...locks }), ["check"]).stderr).toBe(
    "mixin-lens: 2 gems of 2 projects were not found (right-gem 0.0.1, left-gem 0.0.1), so less is checked. Run `bundle install`.\n",
  );
});
