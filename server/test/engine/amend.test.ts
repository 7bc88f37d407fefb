import { expect, it } from "vitest";
import { METHODS, randomProgram } from "../loader/random-program";
import { engineFor, setFile } from "../support/project";
import { seeded } from "../support/random";
import { results, stateOf } from "./edits";

const SEEDS = Number(process.env.RANDOM_SEEDS ?? 150);

/** Makes an edit, checks that the outcome is that of a cold start, and tells how the engine got there. */
function edit(engine, files, path, context) {
  const before = engine.program;
  setFile(engine, path, files[path]);
  expect(stateOf(engine), context).toEqual(stateOf(engineFor(files)));
  return engine.program.graph !== before.graph ? "replays" : engine.program === before ? "keeps" : "amends";
}

const LIBRARY = `module Billing
  RATE = 3
  def total = 1
  def self.rate = 3
end
module Taxes; end
module Hooked
  def self.included(base)
    super
    base.send(:extend, Billing) unless base == Object
    def base.hooked = true
  end
end
module Counted
  def self.included(base) = @last = base
end
`;
const HOSTS =
  "class Order\n  include Shared\n  def sum = total + self.class.rate\nend\nclass Rush < Order\n  prepend Taxes\nend\n";

it.each([
  ["amends", "an include", "include Billing", ""],
  ["amends", "a prepend of two modules", "prepend Billing, Taxes", ""],
  ["amends", "an extend", "extend Billing, self", "Shared.name"],
  ["amends", "an include that comes before a host's own", "include Taxes", "Order.include Taxes"],
  [
    "amends",
    "an include below a class that got its superclass later",
    "include Billing",
    "class Late\n  include Shared\nend\nclass Late < Order; end",
  ],
  ["amends", "a method, which renumbers those after it", "def total\n    def inner = 1\n  end", "Shared.setup"],
  ["amends", "a class method", "def self.rate = 4", ""],
  ["amends", "a private attribute", "attr_accessor :total, :tax", ""],
  ["amends", "a macro that is missing", "has_many :totals, -> { all }, through: [:a]", ""],
  ["amends", "a half-typed line", "def", ""],
  ["amends", "a module whose hook extends its host", "include Hooked", ""],
  ["amends", "a module whose hook runs for others too", "include Hooked", "Class.new.include Hooked"],
  [
    "amends",
    "an include under a hook for all modules",
    "include Taxes",
    "class Module\n  def included(base) = base.extend(Billing)\nend",
  ],
  ["amends", "a test, where its framework is missing", "test('adds') { sum = 1 }", ""],
  ["replays", "a module whose hook keeps state", "include Counted", ""],
  ["replays", "a Concern", "extend ActiveSupport::Concern", ""],
  ["replays", "a missing macro that is given a module", "helper Billing", ""],
  ["replays", "a local", "name = 1", ""],
  ["replays", "a condition that cannot be decided", "include Billing if enabled?", ""],
  ["replays", "a module that is defined later", "include Later", "module Later; end"],
  ["replays", "a module that is not defined", "include Nowhere", ""],
  ["replays", "a cycle", "include Shared", ""],
  ["replays", "a module that makes a later include a cycle", "include Taxes", "Taxes.include Shared"],
  ["replays", "a module whose method is called", "include Billing", "Order.new.total"],
  ["replays", "a module whose constant is read", "include Billing", "Order::RATE"],
  [
    "replays",
    "a module whose constant was there for a while",
    "include Taxes",
    "Taxes::Part = Billing\nOrder.extend Order::Part\nTaxes.send(:remove_const, :Part)",
  ],
  [
    "replays",
    "a module whose class variable is read",
    "include Taxes",
    "Taxes.class_variable_set(:@@n, 1)\nOrder.class_variable_get(:@@n)",
  ],
  ["replays", "a module that is asked for", "include Billing", "Order.extend Taxes if Order < Billing"],
  ["replays", "a module in a chain that is listed", "include Billing", "Order.ancestors"],
  [
    "replays",
    "a module that moves another",
    "include Taxes",
    "module Near; end\nclass Mixed\n  include Near, Taxes\n  include Shared\nend",
  ],
  ["replays", "a method that is called", "def self.rate = 4", "Shared.rate"],
  ["replays", "a hook", "def self.included(base) = base.extend(Billing)", ""],
  ["replays", "a method that is defined again", "def total = 2", "module Shared\n  def total = 3\nend"],
  ["replays", "a method that is removed", "def total = 2", "Shared.remove_method :total"],
  ["replays", "a method that is made public", "def total = 2", "Shared.send :public, :total"],
  [
    "replays",
    "a method that spares a fallback",
    "def total = 2",
    "module Shared\n  def total = 3 if defined?(Nowhere)\nend",
  ],
  ["replays", "a macro that comes later", "acts_as_billed", "def Shared.acts_as_billed = include(Billing)"],
  ["replays", "a declaration that does not run", "Part = Billing if false", "Order.include Shared::Part"],
  ["replays", "a half-typed line in a chain whose gaps are read", "def", "Order.method_defined?(:tax)"],
  ["replays", "a change of visibility", "public", ""],
])("%s the graph to add and to remove %s", (outcome, _, statement, afterwards) => {
  const shared = (line) =>
    `module Shared\n  include Comparable\n  def first = 1\n  private\n  ${line}\n  def last = 2\n  def self.setup = attr_reader(:id)\nend\n`;
  const files = (line) => ({ "lib/shop.rb": `${LIBRARY}${shared(line)}${HOSTS}${afterwards}\n` });
  const engine = engineFor(files(""));
  results(engine);
  expect([edit(engine, files(statement), "lib/shop.rb"), edit(engine, files(""), "lib/shop.rb")]).toEqual([
    outcome,
    outcome,
  ]);
});

const LATE =
  "module M; end\nclass Base\n  def self.rate = 1\n  def self.setup = include(M)\n  extend M\nend\nclass Late\n  HERE\nend\nclass Late < Base\n  def total = rate\nend";

it.each([
  ["a class that gets its superclass later", LATE, "def self.other = 1"],
  ["the same, with a macro of that superclass", LATE, "setup"],
  ["the same, with a module of that superclass", LATE, "extend M"],
  [
    "a class that another leaves",
    "module M; end\nclass Object\n  HERE\nend\nclass Late; end\nLate.include M if Late.method_defined?(:total)\nclass Late < BasicObject; end",
    "def total = 1",
  ],
  [
    "a stand-in that becomes a superclass",
    "Other = Missing\nmodule Other\n  HERE\nend\nclass A < Missing; end",
    "extend self",
  ],
  [
    "a class whose macro comes late and goes again",
    "class A\n  HERE\n  clean\n  def self.clean = M.remove_method(:setup)\nend\nmodule M\n  def setup = include(Comparable)\nend\nA.extend M",
    "setup",
  ],
])("gives the graph of a cold start for an edit in %s", (_, template, statement) => {
  const files = (line) => ({ "lib/a.rb": `${template.replace("HERE", line)}\n` });
  // Singleton classes are made on demand, so it matters whether the rules have run.
  for (const [before, after, checked] of [
    ["", statement, false],
    ["", statement, true],
    [statement, "", false],
  ]) {
    const engine = engineFor(files(before));
    if (checked) results(engine);
    edit(engine, files(after), "lib/a.rb");
  }
});

it("gives up on a file that an edit takes past the limit on steps", { timeout: 60_000 }, () => {
  const methods = Array.from(
    { length: 13 },
    (_, depth) => `  def self.m${depth} = (m${depth + 1}; m${depth + 1})\n`,
  ).join("");
  const text = (calls) => `class A\n${methods}  def self.m13 = 1\n${"  m0\n".repeat(calls)}end\n`;
  const engine = engineFor({ "lib/a.rb": text(57) });
  const notices = () => engine.program && engine.notices().map(({ message }) => message);
  expect(notices()).toEqual([]);
  setFile(engine, "lib/a.rb", text(65));
  expect(notices()).toEqual([expect.stringContaining("replay steps")]);
});

it("replays for a call of a macro that is gone by the end", () => {
  const files = (line) => ({
    "lib/a.rb": `class A\n  def self.setup = include(Comparable)\n  ${line}\n  singleton_class.remove_method :setup\nend\n`,
  });
  expect(edit(engineFor(files("")), files("setup"), "lib/a.rb")).toBe("replays");
});

it("replays when an include was the first to need a file", () => {
  const files = (line) => ({
    "lib/a.rb": `class A\n  ${line}\nend\nclass B; end\n`,
    "lib/billing.rb": "module Billing; end\n",
  });
  const engine = engineFor(files("include Billing"));
  expect([edit(engine, files(""), "lib/a.rb"), edit(engine, files("include Billing"), "lib/a.rb")]).toEqual([
    "replays",
    "replays",
  ]);
});

it("amends at every key of a new method, and replays only now and then for one method after another", () => {
  const files = (text) => ({
    "lib/order.rb": `module Shop\n  class Order\n    def sum = total\n${text}\n    def last = 1\n  end\nend\n`,
  });
  const engine = engineFor(files(""));
  const line = "    def total = 1";
  const keys = Array.from(line.trim(), (_, count) => edit(engine, files(line.slice(0, count + 5)), "lib/order.rb"));
  expect(keys).not.toContain("replays");
  const methods = Array.from({ length: 40 }, (_, index) => `    def m${index} = 1`);
  const outcomes = methods.map((_, count) =>
    edit(engine, files(methods.slice(0, count + 1).join("\n")), "lib/order.rb"),
  );
  expect(outcomes.filter((outcome) => outcome === "amends").length).toBeGreaterThan(33);
});

it(
  "gives the graph of a cold start after random edits to the class bodies of random programs",
  { timeout: 600_000 },
  () => {
    const counts = { mixings: 0, others: 0 };
    for (let seed = 0; seed < SEEDS; seed++) {
      const { pick, chance } = seeded(seed);
      const { text, names } = randomProgram(seed);
      const modules = ["Comparable", "Plain0", "Plain1", "Plain2", ...names.filter((name) => name.startsWith("M"))];
      const files = {
        "main.rb": `module Plain0\ndef delta; end\nend\nmodule Plain1\nend\nmodule Plain2\ninclude Plain1\nend\n${text}`,
      };
      const engine = engineFor(files);
      for (let step = 0; step < 12; step++) {
        const lines = files["main.rb"].split("\n");
        const starts = lines.flatMap((line, index) =>
          /^(module|class) [^;]*$|^(include|extend|prepend|attr_\w+|macro) |^def [\w.]+; end$/.test(line) ? index : [],
        );
        const at = pick(starts);
        const name = pick([...METHODS, "delta", "epsilon"]);
        const mixing = `${pick(["include", "include", "prepend", "extend"])} ${pick(modules)}`;
        const statement = pick([
          mixing,
          mixing,
          mixing,
          `def ${name}; end`,
          `def self.${name}; end`,
          `attr_accessor :${name}`,
          `macro :${name}`,
          "def",
          "module_function",
        ]);
        const removes = !/^(module|class) /.test(lines[at]) && chance(0.6);
        files["main.rb"] = (
          removes ? lines.toSpliced(at, 1, chance(0.5) ? statement : "") : lines.toSpliced(at + 1, 0, statement)
        ).join("\n");
        if (edit(engine, files, "main.rb", `seed ${seed}, step ${step}`) === "amends")
          counts[statement === mixing ? "mixings" : "others"]++;
      }
    }
    // Otherwise the test would have compared fresh graphs with each other.
    expect(Math.min(counts.mixings, counts.others)).toBeGreaterThan(SEEDS / 2);
  },
);
