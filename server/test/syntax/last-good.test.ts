import { expect, onTestFinished, test } from "vitest";
import { LastGood } from "../../src/syntax/last-good";
import { outliner } from "../support/project";

/** The outline of the last of some versions of a buffer. */
function after(...versions) {
  const buffer = outliner.openBuffer();
  onTestFinished(() => buffer.close());
  const lastGood = new LastGood((text) => buffer.outline(text));
  return versions.map((text) => lastGood.outline(text)).at(-1);
}

const around = (code) => `class Order\n  include Billing\n${code}\n  def total = 1\nend\n`;

test.each([
  "  def",
  "  def tax(",
  "  end",
  "  attr_reader :a,",
  "  def tax =",
  "  LIMIT = 1 +",
  '  puts "a',
  "  each do |a|",
])("%j leaves the code as it was, at its new offsets", (code) => {
  const { unfinished, ...outline } = after(around(""), around(code));
  expect(outline).toEqual(outliner.outline(around(" ".repeat(code.length))));
  expect(unfinished).toHaveLength(1);
});

test.each([
  ["  attr_reader :a\n", "  attr_reader :a,\n    :b\n"],
  ["  A = [\n    1,\n    3,\n  ]", "  A = [\n    1,\n    2,\n    3,\n  ]"],
  ["  A = <<~TEXT\n    Dear you\n    bye\n  TEXT", "  A = <<~TEXT\n    Dear you,\n    bye\n  TEXT"],
  ["  # One\n", "  # One, two,\n"],
  ["  def gone; end\n", ""],
  ["  def gone; end\n", "=begin\n  def gone; end\n=end\n"],
])("an edit from %j to %j is whole", (before, now) => {
  expect(after(around(before), around(now))).toEqual(outliner.outline(around(now)));
});

test("the start of a keyword is not kept as a call", () => {
  const { strings } = after(...["", "  c", "  cl", "  cla", "  clas", "  class", "  class "].map(around));
  expect(strings).not.toContain("clas");
});

test("a text that never parsed has no outline", () => {
  expect(after("def a(", "def a(b")).toBeUndefined();
});
