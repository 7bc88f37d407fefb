import { ancestorsOf } from "../../src/graph/ancestors";
import { RULES } from "../../src/rules/index";
import { allFindings } from "../support/project";
import { graphData } from "./graph-data";
import { staleFacts } from "./stale-facts";

/** Each rule's two documented programs: between them they hold every pitfall, and every mended form. */
export const PROGRAMS = RULES.flatMap(({ explanation }) => [explanation.example, explanation.useInstead]);

/** Blocks that loading passes over, runs in part, or runs later. */
export const PROGRAMS_WITH_BLOCKS = [
  `module Billing
  def self.rate = 3
  def self.later(&block) = block
end

class Order
  mixins = [Billing]
  before_save do
    total
  end
  mixins.each { |mixin| include mixin }
  define_method(:total) do
    self.class.rate
  end
  define_singleton_method(:prepare) do
    attr_reader :lines
  end
  prepare
end

describe Order do
  before do
    class Stub < Order; end
  end
  it "has a rate" do
    Order.rate
  end
  def helper
    Order.new.rate
  end
end
`,
];

const SCRAPS = [
  "end",
  "def ",
  "self.",
  "(",
  ")",
  '"',
  "<<~X",
  "@@",
  "@",
  "::",
  "do |",
  "{",
  "include ",
  "class << ",
  "=",
  "&",
  "#",
  "\n",
  "😀",
  "\r\n",
  "super",
  "private",
];
const STATEMENTS = [
  "total",
  "@x = 1",
  "@@x = self",
  "self.class.rate",
  "return if rand > 1",
  "# note",
  "extend Billing",
  "super",
  "[1].each { yield }",
  "respond_to?(:rate)",
  "mixins = []",
  "mixins.clear",
  "Order.extend Billing",
  "def rate = 1",
  "Order.rate",
  "yield",
];

/** A change of the kind that a person makes, or with `wild`, any damage to the text. */
export function mutate(text, { below, pick }, wild) {
  const lines = text.split("\n");
  const line = below(lines.length);
  const at = below(text.length + 1);
  const inMethods = lines.flatMap((each, index) => (/^\s*def [^=;]*$| do( \|.*\|)?$/.test(each) ? index + 1 : []));
  const careful = [
    () => lines.toSpliced(pick(inMethods) ?? line, 0, `    ${pick(STATEMENTS)}`).join("\n"),
    () => lines.toSpliced(pick(inMethods) ?? line, 0, `    ${pick(STATEMENTS)}`).join("\n"),
    () => lines.toSpliced(line, 0, "").join("\n"),
    () => lines.toSpliced(line, 1).join("\n"),
    () => text.replace(/\b(include|extend|prepend)\b/, pick(["include", "extend", "prepend"])),
  ];
  const careless = [
    () => text.slice(0, at),
    () => text.slice(0, at) + text.slice(at + below(20)),
    () => text.slice(0, at) + pick(SCRAPS) + text.slice(at),
    () => lines.toSpliced(line, 0, pick(pick(PROGRAMS).split("\n"))).join("\n"),
  ];
  return pick(wild ? [...careful, ...careless, ...careless] : careful)();
}

const place = ({ file, start, end }) => `${file.path}:${start}-${end}`;

/** All that an engine has to say, as plain data. */
export function results(engine) {
  const findings = allFindings(engine).map(({ rule, severity, at, message, related, fixes }) => ({
    rule,
    severity,
    message,
    at: place(at),
    related: related.map((each) => `${place(each.at)} ${each.message}`),
    fixes: fixes?.().map(({ title, edits }) => [title, ...edits.map((edit) => `${place(edit)} ${edit.text}`)]),
  }));
  const chains = engine.program.graph.namespaces
    .filter(({ origin }) => origin !== "core")
    .map((namespace) =>
      [namespace, namespace.singleton]
        .flatMap(ancestorsOf)
        .map(({ label }) => label)
        .join(" "),
    );
  return { findings, chains };
}

/** The same with its whole graph, and with the facts that it has wrongly kept, of which a cold start has none. */
export function stateOf(engine) {
  return { ...results(engine), ...graphData(engine.program.graph), stale: staleFacts(engine.program) };
}
