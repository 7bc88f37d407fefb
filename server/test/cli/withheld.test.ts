import { expect, test } from "vitest";
import { scratch } from "../workspace/project";
import { runCli } from "./run-cli";

const SHAPE = "class Shape\n  measures :sides\n  def self.sides = 3\n  def label = sides\nend\n";

test("check counts what it withholds, and lists it with the reason on request", () => {
  const root = scratch({ "shape.rb": SHAPE });
  const env = { XDG_CACHE_HOME: scratch() };
  expect(runCli(root, ["check", "--no-gems"], env)).toMatchObject({
    status: 0,
    stdout: "No findings in 1 file.\n1 possible finding withheld; --show-withheld says why.\n",
  });
  // This run has its result from the cache.
  const { stdout, status } = runCli(root, ["check", "--no-gems", "--show-withheld"], env);
  expect(status).toBe(0);
  expect(stdout).toContain("shape.rb:4:15: withheld: `Shape#sides` raises NameError");
  expect(stdout).toContain("  shape.rb:2:3: But the macro `measures` is given this name. [named-to-macro]");
});

test("JSON gives each doubt, and leaves out what a comment suppresses", () => {
  const silenced = `# mixin-lens:disable wrong-side-call\n${SHAPE.replace("Shape", "Other")}`;
  const root = scratch({ "shape.rb": SHAPE, "other.rb": silenced });
  const report = JSON.parse(runCli(root, ["check", "--no-gems", "--show-withheld", "--format", "json"]).stdout);
  expect(report.summary.withheld).toBe(1);
  expect(report.withheld).toMatchObject([
    {
      path: "shape.rb",
      line: 4,
      rule: "wrong-side-call",
      doubts: [{ kind: "named-to-macro", path: "shape.rb", line: 2 }],
    },
  ]);
});
