import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ruleDocuments } from "../../src/cli/formats/rule-markdown";
import { RULE_IDS } from "../../src/engine/rule-ids";
import { RULES } from "../../src/rules";
import { allFindings, engineFor, splitFiles } from "../support/project";
import { runRuby } from "../support/ruby";

const alarms = (files) =>
  allFindings(engineFor(files))
    .filter(({ severity }) => severity === "error" || severity === "warning")
    .map(({ rule }) => rule);

describe.each(RULES)("the explanation of $id", ({ id, explanation }) => {
  it("has an example that fails in Ruby and draws this rule alone", async () => {
    const files = splitFiles(explanation.example);
    expect([...new Set(alarms(files))]).toEqual([id]);
    expect((await runRuby(files)).error).toMatch(/^(?!SyntaxError|LoadError)/);
  });

  it("has a mended program that passes in Ruby and draws no error or warning", async () => {
    const files = splitFiles(explanation.useInstead);
    expect(alarms(files)).toEqual([]);
    expect((await runRuby(files)).error).toBeUndefined();
  });
});

describe("docs/rules/", () => {
  const folder = new URL("../../../docs/rules/", import.meta.url);

  it("is current: run `npm run generate:docs`", () => {
    expect(
      Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), "utf8")])),
    ).toEqual(ruleDocuments());
  });

  it("has a page for every id that a diagnostic links to", () => {
    expect(Object.keys(ruleDocuments())).toEqual(["README.md", ...RULE_IDS.map((id) => `${id}.md`)]);
  });
});
