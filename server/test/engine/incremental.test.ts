import { expect, it, vi } from "vitest";
import { LIMITS } from "../../src/limits";
import { engineFor, ROOT, setFile } from "../support/project";
import { seeded } from "../support/random";
import { mutate, PROGRAMS, PROGRAMS_WITH_BLOCKS, results, stateOf } from "./edits";

const SEEDS = Number(process.env.RANDOM_SEEDS ?? 60);

/** A program as one file, or with each top-level statement in a file of its own. */
function piecesOf(program, random) {
  return random.chance(0.5) ? [program] : program.split(/\n\n(?=\S)/).map((piece) => `${piece}\n`);
}

it("gives the results of a cold start after any edits, creations, renames and deletions", { timeout: 600_000 }, () => {
  let kept = 0;
  let found = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed);
    const files = {};
    const engine = engineFor({});
    const write = (path, text) => setFile(engine, path, (files[path] = text));
    const create = (text) => write(`${random.pick(["", "lib/", "app/", "test/"])}f${random.below(1000)}.rb`, text);
    for (let step = 0; step < 30; step++) {
      const before = engine.program.graph;
      const path = random.pick(Object.keys(files));
      const text = files[path];
      if (!path || random.chance(0.1)) {
        piecesOf(random.pick(random.chance(0.3) ? PROGRAMS_WITH_BLOCKS : PROGRAMS), random).forEach(create);
      } else if (random.chance(0.15)) {
        delete files[path];
        engine.removeFile(`${ROOT}/${path}`);
        if (random.chance(0.6)) create(text);
      } else {
        write(path, mutate(text, random, random.chance(0.2)));
      }
      // The next edit may meet a load that has paused.
      if (random.chance(0.3) && !engine.load(() => random.chance(0.5))) {
        const other = random.pick(Object.keys(files));
        write(other, mutate(files[other], random, false));
      }
      const actual = stateOf(engine);
      expect(actual, `seed ${seed}, step ${step}: ${JSON.stringify(files)}`).toEqual(
        stateOf(engineFor(Object.fromEntries(Object.entries(files).reverse()), { once: true })),
      );
      kept += Number(engine.program.graph === before);
      found += actual.findings.length;
    }
  }
  // Otherwise the test would have compared fresh graphs, or empty results, with each other.
  expect(Math.min(kept, found)).toBeGreaterThan(SEEDS);
});

it("keeps the graph for an edit inside an ordinary method, and still updates the findings", () => {
  const order = (body) => `class Order\n  include Billing\n  def total\n    ${body}\n  end\nend\n`;
  const engine = engineFor({
    "billing.rb": "module Billing\n  def self.rate = 3\nend\n",
    "order.rb": order("Billing.rate"),
  });
  expect(results(engine).findings).toEqual([]);
  const { stepsRun } = engine;
  setFile(engine, "order.rb", order("self.class.rate"));
  expect(results(engine).findings.map(({ severity }) => severity)).toEqual(["hint", "error"]);
  expect(engine.stepsRun).toBe(stepsRun);
});

it.each([
  ["keeps", "a test's block", "describe Order do\n  it('adds') { HERE }\nend", "1", "Order.rate"],
  [
    "keeps",
    "a new test beside a class",
    "describe Order do\n  class Stub; end\n  HERE\nend",
    "",
    "it('adds') { Order.rate }",
  ],
  [
    "keeps",
    "a block with a method in it",
    "describe Order do\n  def helper = Order.rate\n  HERE\n  def other = 1\nend",
    "1",
    "let(:order) { Order.new }",
  ],
  ["keeps", "a callback", "class Order\n  before_save -> { HERE }\nend", "1", "Order.rate"],
  ["keeps", "a block of define_method", "class Order\n  define_method(:total) { HERE }\nend", "1", "rate"],
  [
    "keeps",
    "a block in a hook that ran",
    "module Audit\n  def self.included(base) = base.define_method(:log) { HERE }\nend\nOrder.include Audit",
    "1",
    "rate",
  ],
  [
    "keeps",
    "a method that mixes in, and was not called",
    "class Order\n  def self.upgrade = HERE\nend\nOrder.total",
    "1",
    "extend(Billing)",
  ],
  ["changes", "a block that ran", "Order.class_eval { HERE }", "1", "extend Billing"],
  ["changes", "a block that now mixes in whatever `self` is", "to_prepare { HERE }", "1", "Order.extend Billing"],
  [
    "changes",
    "a block that now reaches a local",
    "mixins = [Billing]\nlater { HERE }\nOrder.extend(*mixins)",
    "1",
    "mixins.clear",
  ],
  [
    "changes",
    "a method that is now worth running",
    "class Order\n  def upgrade = HERE\nend\nmodule Setup\n  Order.new.upgrade\nend",
    "1",
    "Order.extend(Billing)",
  ],
  ["changes", "a syntax error that now names a class", "later do\n  HERE\nend\nOrder.rate", "other.( ]", "Order.( ]"],
])("%s the graph for an edit in %s", (outcome, _, template, before, after) => {
  const filesWith = (code) => ({
    "lib/order.rb": "module Billing\n  def self.rate = 3\n  def total = 1\nend\nclass Order\n  include Billing\nend\n",
    "lib/work.rb": `${template.replace("HERE", code)}\n`,
  });
  const engine = engineFor(filesWith(before));
  results(engine);
  const { stepsRun } = engine;
  setFile(engine, "lib/work.rb", filesWith(after)["lib/work.rb"]);
  expect(results(engine)).toEqual(results(engineFor(filesWith(after))));
  expect(engine.stepsRun === stepsRun ? "keeps" : "changes").toBe(outcome);
});

it("changes the graph when a method that was too deep to run is no longer worth running", () => {
  const steps = Array.from(
    { length: LIMITS.callDepth - 1 },
    (_, depth) => `  def self.step${depth} = step${depth + 1}\n`,
  ).join("");
  const program = (body) => `module Billing; end
class Order
  def upgrade = ${body}
${steps}  def self.step${LIMITS.callDepth - 1} = new.upgrade { Order.extend Billing }
  step0
end\n`;
  const engine = engineFor({ "lib/order.rb": program("extend(Billing)") });
  results(engine);
  setFile(engine, "lib/order.rb", program("1"));
  expect(results(engine)).toEqual(results(engineFor({ "lib/order.rb": program("1") })));
});

it("goes on with a paused load after an edit inside a method, and goes back to the first file after any other", () => {
  const engine = engineFor({
    "a.rb": "class A\n  def a = 1\nend\n",
    "b.rb": "class B; end\n",
    "c.rb": "class C; end\n",
  });
  const step = () => engine.load(() => true) !== undefined;
  expect([step(), step()]).toEqual([false, false]);
  setFile(engine, "a.rb", "class A\n  def a = 2\nend\n");
  expect(step()).toBe(true);
  setFile(engine, "b.rb", "class B < A; end\n");
  expect([step(), step()]).toEqual([false, false]);
  setFile(engine, "a.rb", "class A < C; end\n");
  expect([step(), step(), step()]).toEqual([false, false, true]);
  expect(engine.program.graph.namespaceNamed("B").superclass.superclass.name).toBe("C");
});

it("can pause before it has decoded every file", () => {
  const engine = engineFor(
    Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`c${index}.rb`, `class C${index}; end\n`])),
  );
  const decode = vi.spyOn(engine.files().at(-1), "unit");
  expect([engine.load(() => true), decode.mock.calls]).toEqual([undefined, []]);
  engine.removeFile(`${ROOT}/c98.rb`);
  expect(["C98", "C99"].map((name) => engine.program.graph.namespaceNamed(name)?.name)).toEqual([undefined, "C99"]);
});

it("changes the graph for an edit inside a method that ran while loading", () => {
  const program = (name) =>
    `module A; end\nmodule B; end\nclass C\n  def self.choice = ${name}\n  include choice\nend\n`;
  const engine = engineFor({ "main.rb": program("A") });
  expect(engine.program.graph.namespaceNamed("C").segment[1].name).toBe("A");
  setFile(engine, "main.rb", program("B"));
  expect(engine.program.graph.namespaceNamed("C").segment[1].name).toBe("B");
});
