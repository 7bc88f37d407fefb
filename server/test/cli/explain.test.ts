import { expect, test } from "vitest";
import { RULE_IDS } from "../../src/engine/rule-ids";
import { sharedClassVariable } from "../../src/rules/class-variables/shared-class-variable";
import { scratch } from "../workspace/project";
import { runCli } from "./run-cli";

test("rules lists every id, as text and as JSON", () => {
  expect(runCli(scratch(), ["rules"]).stdout.match(/^\S+/gm)).toEqual(RULE_IDS);
  expect(JSON.parse(runCli(scratch(), ["rules", "--format", "json"]).stdout).rules.map(({ id }) => id)).toEqual(
    RULE_IDS,
  );
});

test("explain wraps the prose, and keeps the lines of the programs", () => {
  const { status, stdout } = runCli(scratch(), ["explain", sharedClassVariable.id]);
  const { why, example } = sharedClassVariable.explanation;
  expect(status).toBe(0);
  expect(stdout.replace(/\s+/g, " ")).toContain(why.replace(/\s+/g, " "));
  expect(stdout).toContain(example.replace(/^(?=.)/gm, "  "));
  expect(stdout.split("\n").filter((line) => line.length > 100)).toEqual([]);
});

test("explain answers an unknown rule with the nearest name", () => {
  expect(runCli(scratch(), ["explain", "shared_class_vars"])).toEqual({
    status: 2,
    stdout: "",
    stderr:
      "mixin-lens: no rule is named shared_class_vars. Did you mean shared-class-variable? `mixin-lens rules` lists them all.\n",
  });
});
