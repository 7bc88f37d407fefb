import { expect, it } from "vitest";
import { failuresOf, mayHoldFailures } from "../../src/semantics/calls/failing-calls";
import { CALLS, READS, SIGHTED_CALLS, WRITES } from "../../src/syntax/roles";
import { PROGRAMS } from "../engine/edits";
import { engineFor } from "../support/project";

const STATEMENTS = [
  "rate",
  "self.rate",
  "self.rate = 1",
  "self.rate ||= 1",
  "self.rate, other = 1, 2",
  "other, *self.rate = 1, 2",
  "send(:rate)",
  "given.rate",
  "given.rate += 1",
  "self.class.total",
  "self.class.new.rate",
  "self.class.public_send('total')",
  "singleton_class.rate",
  "self.send(:class).total",
  "Order.total",
  "::Order.total",
  "Shop::Cart.total",
  "given::Cart.total",
  "Order.new.rate",
  "Order.send(:new).rate",
  "(1; Order).total",
  "Order&.total",
  "Order.print",
  "made = Order.new; made.rate",
  "first = second = Order; first.total; second.total",
  "(made = Order.new).rate",
  "made = Order; copy = made; copy.total",
  "'text'.rate",
  '"#{given}".rate',
  "[].rate",
  "{}.rate",
  "1.rate",
  ":name.rate",
  "''.class.total",
  "[1].each { rate }",
  "given.each { Order.total }",
  "@x",
  "@x = 1",
  "@x ||= 1",
  "@x += 1",
  "@x << 1",
  "@x, @y = 1, 2",
  "given.each { @x = 1 }",
  "instance_variable_set(:@x, 1)",
  "instance_variable_get('@x')",
  "@@x = 1",
];

function withStatement(statement) {
  const methods = (prefix) => `  def ${prefix}work(given)\n    ${statement}\n  end\n`;
  return `module Shop; class Cart; end; end\nmodule Billing\n${methods("")}end\nclass Order\n  include Billing\n  def self.rate = 1\n  def total = 2\n${methods("")}${methods("self.")}end\n`;
}

it.each([
  ...STATEMENTS.map((each) => [each, withStatement(each)]),
  ...PROGRAMS.map((text, index) => [`documented program ${index}`, text]),
])("the names in a unit foretell what resolving finds: %s", (_, text) => {
  const { program } = engineFor({ "main.rb": text });
  const [file] = program.files;
  const foretold = [];
  for (let unit = 0; unit < file.unitCount; unit++) {
    const has = (name, roles) => program.mentionsIn(file, name, roles).some((mention) => mention.unit === unit);
    const sketch = program.sketch({ file, unit });
    const { calls, variables } = program.uses(file, unit);
    for (const call of calls) {
      const { name, receivers } = call;
      const covered =
        !receivers ||
        !sketch ||
        sketch.someCall(name, (_, lookups) => !lookups || receivers.classes.every((each) => lookups.includes(each)));
      const foreseen = failuresOf(program, call).length === 0 || mayHoldFailures(program, { file, unit }, name);
      foretold.push({ name, holds: has(name, receivers ? SIGHTED_CALLS : CALLS) && covered && foreseen });
    }
    for (const { name, access } of variables)
      foretold.push({ name, holds: has(name, access === "write" || access === "default" ? WRITES : READS) });
  }
  expect(foretold).not.toEqual([]);
  expect(foretold.filter(({ holds }) => !holds)).toEqual([]);
});

it("rules out a method whose calls all find their methods, and no other", () => {
  const mayFail = (statement) => {
    const { program } = engineFor({ "main.rb": withStatement(statement) });
    return mayHoldFailures(program, { file: program.files[0], unit: 4 });
  };
  expect(
    ["total", "Order.rate", "self.class.rate", "given.rate", "[].size", "nowhere_defined"].filter(mayFail),
  ).toEqual([]);
  expect(
    ["rate", "Order.total", "self.class.total", "Order.new.total", "[].rate"].filter((each) => !mayFail(each)),
  ).toEqual([]);
});
