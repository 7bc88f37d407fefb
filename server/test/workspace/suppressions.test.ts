import { describe, expect, test } from "vitest";
import { RULE_IDS } from "../../src/engine/rule-ids";
import { suppressionFixes } from "../../src/engine/suppressions-insert";
import type { Fix } from "../../src/evidence/finding";
import { CALL, HOST, indexed, MIXIN, RULE } from "./project";

const OTHER = "shared-class-variable";
const expand = (text: string) =>
  text.replaceAll("ML:", "# mixin-lens:").replaceAll("RULE", RULE).replaceAll("OTHER", OTHER);

async function open(text: string) {
  const project = await indexed({ "lib/billing.rb": MIXIN, "lib/order.rb": HOST, "lib/use.rb": expand(text) });
  const path = `${project.root}/lib/use.rb`;
  const findings = () => project.workspace.findings(path);
  return {
    findings,
    project,
    lines: () =>
      findings().map(
        ({ rule, at }) => `${at.file.lines.position(at.start).line + 1}${rule === RULE ? "" : " unneeded"}`,
      ),
    apply({ edits }: Fix) {
      const after = edits
        .toSorted((a, b) => b.start - a.start)
        .reduce((source, edit) => source.slice(0, edit.start) + edit.text + source.slice(edit.end), edits[0].file.text);
      project.workspace.changeBuffer(path, after);
      return after;
    },
  };
}

test.each([
  ["Order.rate ML:disable RULE\nOrder.rate", ["2"]],
  ["Order.rate ML:disable RULE -- old, callers\r\nOrder.rate", ["2"]],
  ["Order.rate ML:disable RULE because of old callers", []],
  ["Order.rate # rubocop:disable Style/X ML:disable RULE", []],
  ["Order.rate ML:disable", []],
  ["Order.rate #mixin-lens: disable OTHER,RULE", ["1 unneeded"]],
  ["Order.rate ML:disable OTHER RULE", ["1 unneeded"]],
  ["Order.rate ML:disable OTHER", ["1", "1 unneeded"]],
  ["ML:disable-next-line RULE\n# other comment\nOrder.rate\nOrder.rate", ["4"]],
  ["Order.rate\nML:disable RULE\nOrder.rate\nOrder.rate\nML:enable RULE\nOrder.rate", ["1", "6"]],
  ["ML:disable RULE\nOrder.rate\nML:enable OTHER\nOrder.rate\nML:enable\nOrder.rate", ["6"]],
  ["ML:disable\nOrder.rate\nML:enable RULE\nOrder.rate", ["4"]],
  ["Order.rate\nML:disable-file RULE\nML:enable RULE\nOrder.rate", []],
  ['Order.rate("ML:disable RULE")', ["1"]],
  ["# Write `ML:disable RULE` to silence it.\nOrder.rate", ["2"]],
  ["ML:disable", ["1 unneeded"]],
  ["ML:disable-file OTHER, unneeded-suppression", []],
  ["ML:disable-file RULE\ndef half(", []],
])("%j leaves findings on %j", async (text, lines) => expect((await open(text)).lines()).toEqual(lines));

test("suppressing a call drops its mirror, once no call is left", async () => {
  const mirrors = async (text: string) =>
    (await open(text)).project.findings().filter((each) => each.startsWith("lib/billing.rb"));
  expect(await mirrors("Order.rate ML:disable RULE\n")).toEqual([]);
  expect(await mirrors(`Order.rate ML:disable RULE\n${CALL}`)).toEqual(["lib/billing.rb:2 hint"]);
});

describe("the fix of a hint", () => {
  test.each([
    ["x = 1 ML:disable RULE -- why\n", "x = 1\n"],
    ["  ML:disable-next-line RULE\r\n  x = 1\r\n", "  x = 1\r\n"],
    ["x = 1 ML:disable RULE # rubocop:disable Style/X\n", "x = 1 # rubocop:disable Style/X\n"],
    ["Order.rate ML:disable OTHER, RULE -- why\n", "Order.rate ML:disable RULE -- why\n"],
    ["ML:disable RULE\nx = 1\nML:enable RULE\n", "x = 1\n"],
    ["ML:disable RULE, OTHER\nOrder.rate\nML:enable RULE, OTHER\n", "ML:disable RULE\nOrder.rate\nML:enable RULE\n"],
    ["ML:disable RULE, OTHER\nOrder.rate\nML:enable\n", "ML:disable RULE\nOrder.rate\nML:enable\n"],
    ["x = 1 ML:disable no-such-rule\n", "x = 1\n"],
  ])("turns %j into %j", async (before, after) => {
    const file = await open(before);
    expect(file.apply(file.findings()[0].fixes!().at(-1)!)).toBe(expand(after));
    expect(file.lines()).toEqual([]);
  });

  test.each(["Order.rate ML:disable singleton-method-not-mixed\n", "Order.rate ML:disabel RULE\n"])(
    "mends the spelling in %j",
    async (before) => {
      const file = await open(before);
      expect(file.apply(file.findings()[1].fixes!()[0])).toBe(expand("Order.rate ML:disable RULE\n"));
    },
  );
});

describe("the fix that inserts a comment", () => {
  test.each([
    [0, "def x\r\n\tOrder.rate\r\nend", "def x\r\n\tML:disable-next-line RULE\r\n\tOrder.rate\r\nend"],
    [0, "ML:disable-next-line OTHER -- why\nOrder.rate", "ML:disable-next-line OTHER, RULE -- why\nOrder.rate"],
    [
      1,
      "#!/usr/bin/ruby\n# encoding: utf-8\n# frozen_string_literal: true\nOrder.rate",
      "#!/usr/bin/ruby\n# encoding: utf-8\n# frozen_string_literal: true\nML:disable-file RULE\nOrder.rate",
    ],
    [0, "x = <<~A\n  #{Order.rate}\nA\n", "ML:disable-file RULE\nx = <<~A\n  #{Order.rate}\nA\n"],
    [0, 'x = "a\n#{Order.rate}"\n', 'ML:disable-file RULE\nx = "a\n#{Order.rate}"\n'],
    [0, "puts \\\n  Order.rate\n", "ML:disable-file RULE\nputs \\\n  Order.rate\n"],
  ])("number %i turns %j into %j", async (index, before, after) => {
    const file = await open(before);
    expect(
      file.apply(
        suppressionFixes(
          file.findings().find(({ rule }) => rule === RULE)!,
          RULE_IDS,
        )[index],
      ),
    ).toBe(expand(after));
    expect(file.findings().map(({ rule }) => rule)).not.toContain(RULE);
  });
});
