import { expect, it } from "vitest";
import { METHODS, randomProgram } from "../loader/random-program";
import { engineFor, ROOT, setFile } from "../support/project";
import { seeded } from "../support/random";
import { results, stateOf } from "./edits";
import { editLine, gems, randomApplication } from "./random-application";

const SEEDS = Number(process.env.RANDOM_SEEDS ?? 40);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);

/** Makes an edit, and checks that the outcome is that of a cold start. Returns how many steps ran, or "all". */
function edit(engine, files, path, context, options) {
  const { graph } = engine.program;
  const { stepsRun } = engine;
  setFile(engine, path, files[path]);
  expect(stateOf(engine), context).toEqual(stateOf(engineFor(files, { ...options, once: true })));
  return engine.program.graph === graph ? engine.stepsRun - stepsRun : "all";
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
  ["an include", "include Billing", ""],
  ["a prepend of two modules", "prepend Billing, Taxes", ""],
  ["an extend", "extend Billing, self", "Shared.name"],
  ["an include that comes before a host's own", "include Taxes", "Order.include Taxes"],
  [
    "an include below a class that got its superclass later",
    "include Billing",
    "class Late\n  include Shared\nend\nclass Late < Order; end",
  ],
  ["a method, which renumbers those after it", "def total\n    def inner = 1\n  end", "Shared.setup"],
  ["a class method", "def self.rate = 4", ""],
  ["a private attribute", "attr_accessor :total, :tax", ""],
  ["a macro that is missing", "has_many :totals, -> { all }, through: [:a]", ""],
  ["a half-typed line", "def", ""],
  ["a module whose hook extends its host", "include Hooked", ""],
  ["a module whose hook runs for others too", "include Hooked", "Class.new.include Hooked"],
  [
    "an include under a hook for all modules",
    "include Taxes",
    "class Module\n  def included(base) = base.extend(Billing)\nend",
  ],
  ["a test, where its framework is missing", "test('adds') { sum = 1 }", ""],
  ["a module whose hook keeps state", "include Counted", ""],
  ["a Concern", "extend ActiveSupport::Concern", ""],
  ["a missing macro that is given a module", "helper Billing", ""],
  ["a local", "name = 1", ""],
  ["a condition that cannot be decided", "include Billing if enabled?", ""],
  ["a module that is defined later", "include Later", "module Later; end"],
  ["a module that is not defined", "include Nowhere", ""],
  ["a cycle", "include Shared", ""],
  ["a module that makes a later include a cycle", "include Taxes", "Taxes.include Shared"],
  ["a module whose method is called", "include Billing", "Order.new.total"],
  ["a module whose constant is read", "include Billing", "Order::RATE"],
  [
    "a module whose constant was there for a while",
    "include Taxes",
    "Taxes::Part = Billing\nOrder.extend Order::Part\nTaxes.send(:remove_const, :Part)",
  ],
  [
    "a module whose class variable is read",
    "include Taxes",
    "Taxes.class_variable_set(:@@n, 1)\nOrder.class_variable_get(:@@n)",
  ],
  ["a module that is asked for", "include Billing", "Order.extend Taxes if Order < Billing"],
  ["a module in a chain that is listed", "include Billing", "Order.ancestors"],
  [
    "a module that moves another",
    "include Taxes",
    "module Near; end\nclass Mixed\n  include Near, Taxes\n  include Shared\nend",
  ],
  ["a method that is called", "def self.rate = 4", "Shared.rate"],
  ["a hook", "def self.included(base) = base.extend(Billing)", ""],
  ["a method that is defined again", "def total = 2", "module Shared\n  def total = 3\nend"],
  ["a method that is removed", "def total = 2", "Shared.remove_method :total"],
  ["a method that is made public", "def total = 2", "Shared.send :public, :total"],
  ["a method that spares a fallback", "def total = 2", "module Shared\n  def total = 3 if defined?(Nowhere)\nend"],
  ["a macro that comes later", "acts_as_billed", "def Shared.acts_as_billed = include(Billing)"],
  ["a declaration that does not run", "Part = Billing if false", "Order.include Shared::Part"],
  ["a half-typed line in a chain whose gaps are read", "def", "Order.method_defined?(:tax)"],
  ["a change of visibility", "public", ""],
])("reruns what is reached by adding and by removing %s", (_, statement, afterwards) => {
  const shared = (line) =>
    `module Shared\n  include Comparable\n  def first = 1\n  private\n  ${line}\n  def last = 2\n  def self.setup = attr_reader(:id)\nend\n`;
  const files = (line) => ({ "lib/shop.rb": `${LIBRARY}${shared(line)}${HOSTS}${afterwards}\n` });
  const engine = engineFor(files(""));
  results(engine);
  for (const line of [statement, ""]) expect(edit(engine, files(line), "lib/shop.rb")).not.toBe("all");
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

it("takes on a call of a macro that is gone by the end", () => {
  const files = (line) => ({
    "lib/a.rb": `class A\n  def self.setup = include(Comparable)\n  ${line}\n  singleton_class.remove_method :setup\nend\n`,
  });
  expect(edit(engineFor(files("")), files("setup"), "lib/a.rb")).not.toBe("all");
});

it("moves a file when an include is the first to need it, or no longer is", () => {
  const files = (line) => ({
    "lib/a.rb": `class A\n  ${line}\nend\nclass B; end\n`,
    "lib/billing.rb": "module Billing; end\n",
  });
  const engine = engineFor(files("include Billing"));
  for (const line of ["", "include Billing"]) expect(edit(engine, files(line), "lib/a.rb")).not.toBe("all");
});

it("starts over for an edit that changes the order of files, or the words that Rails inflects", () => {
  const inflections = (word) => `ActiveSupport::Inflector.inflections { |inflect| inflect.uncountable "${word}" }\n`;
  const files = {
    "a.rb": "class A; end\n",
    "b.rb": "class B; end\n",
    "config/initializers/words.rb": inflections("a"),
  };
  const engine = engineFor(files);
  const write = (path, text) => edit(engine, Object.assign(files, { [path]: text }), path);
  expect(write("b.rb", 'require "missing"\nclass B; end\n')).not.toBe("all");
  expect(write("b.rb", 'require "a"\nclass B; end\n')).toBe("all");
  expect(write("config/initializers/words.rb", inflections("b"))).toBe("all");
});

/** An application in which two models have the Concern, and `others` have nothing to do with it. */
function shop(others) {
  const model = (name, line = "") =>
    `class ${name} < ApplicationRecord\n  ${line}\n  audited :title\n  has_many :tags\nend\n`;
  return {
    "app/models/application_record.rb": "class ApplicationRecord < ActiveRecord::Base\n  include Auditor\nend\n",
    "app/models/card.rb": model("Card", "include Stamped"),
    "app/models/order.rb": model("Order", "include Stamped"),
    "app/models/account.rb": model("Account"),
    "app/models/stamped.rb":
      "module Stamped\n  extend ActiveSupport::Concern\n  included do\n    before_save :stamp\n  end\nend\n",
    ...Object.fromEntries(Array.from({ length: others }, (_, at) => [`app/models/m${at}.rb`, model(`M${at}`)])),
  };
}

/** A text after each key that is typed on a new line, below the first match of `after`. */
function whileTyping(text, after, keys) {
  return Array.from(keys, (_, at) => text.replace(after, (line) => `${line}${keys.slice(0, at + 1)}\n`));
}

it.each([
  ["a method", "order", /Stamped\n/, "  def total = 1"],
  ["a scope", "order", /Stamped\n/, "  scope :late, -> { open }"],
  ["a constant", "order", /Stamped\n/, "  KINDS = %w[a b]"],
  ["an include", "account", /Record\n/, "  include Stamped"],
  ["a line of an included block", "stamped", / do\n/, "    has_many :stamps"],
  ["a Concern's class methods", "stamped", /Concern\n/, "  class_methods { def latest = 1 }"],
])("runs no more at each key of %s in a larger application", (_, name, after, keys) => {
  const path = `app/models/${name}.rb`;
  const [small, large] = [1, 12].map((others) => {
    const files = shop(others);
    const options = { library: gems() };
    const engine = engineFor(files, options);
    return whileTyping(files[path], after, keys).map((text) => {
      files[path] = text;
      return edit(engine, files, path, files[path], options);
    });
  });
  expect(large).toEqual(small);
  expect(large).not.toContain("all");
  expect(Math.max(...large)).toBeGreaterThan(0);
});

it.each([
  ["a method's body", "order", /Stamped\n/, "  def total = self.class.rate + title"],
  ["a scope", "order", /Stamped\n/, "  scope :late, -> { open }"],
  ["a line of an included block", "stamped", / do\n/, "    attr_accessor :stamps"],
])("works out no more facts for the file in which %s is typed, in a larger application", (_, name, after, keys) => {
  const path = `app/models/${name}.rb`;
  const [small, large] = [1, 12].map((others) => {
    const files = shop(others);
    const engine = engineFor(files, { library: gems() });
    results(engine);
    const { program } = engine;
    const type = () =>
      whileTyping(files[path], after, keys).map((text) => {
        const { queriesRun } = program;
        setFile(engine, path, text);
        engine.findings(`${ROOT}/${path}`);
        return program.queriesRun - queriesRun;
      });
    // The first time, some facts about the whole project are needed that no rule has asked for so far.
    type();
    const counts = type();
    expect(engine.program).toBe(program);
    return counts;
  });
  expect(large).toEqual(small);
  expect(Math.min(...large)).toBeGreaterThan(0);
});

it("finds a fact that was kept although it read something without a key", () => {
  const engine = engineFor({ "a.rb": "class A; end\n", "b.rb": "class B; end\n" });
  const unkeyed = ({ graph }) => `${graph.object.constants.has("A")} ${engine.revision}`;
  engine.program.memo(unkeyed, undefined);
  setFile(engine, "b.rb", "class B; def b; end; end\n");
  engine.program.memo(unkeyed, undefined);
  expect(stateOf(engine).stale).toEqual(["unkeyed"]);
});

it("stops where a statement has the same effects as before", () => {
  const files = (verb) => ({
    "lib/a.rb": `module M; end\nclass A\n  ${verb} M\nend\n${"A.attr_reader :a if A < M\n".repeat(20)}`,
  });
  const engine = engineFor(files("include"));
  // The statement, and the ending of the load.
  expect(edit(engine, files("self.include"), "lib/a.rb")).toBe(2);
  expect(edit(engine, files("extend"), "lib/a.rb")).toBe(22);
});

it(
  "gives the graph of a cold start after random edits to Concerns, macros and callbacks in applications with gems",
  { timeout: 600_000 },
  () => {
    const counts = { edits: 0, fewSteps: 0 };
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      const random = seeded(seed);
      const files = randomApplication(random);
      const options = { library: gems() };
      const engine = engineFor(files, options);
      const change = () => {
        const path = random.pick(Object.keys(files));
        files[path] = editLine(files[path], random);
        return path;
      };
      for (let step = 0; step < 12; step++) {
        // Several edits may come together, and one may meet a pass that has paused.
        while (random.chance(0.25)) {
          const path = change();
          setFile(engine, path, files[path]);
          if (random.chance(0.5)) engine.load(() => random.chance(0.2));
        }
        const { stepsRun } = engine;
        const path = change();
        setFile(engine, path, files[path]);
        const fresh = engineFor(files, { ...options, once: true });
        expect(stateOf(engine), `seed ${seed}, step ${step}, ${path}: ${JSON.stringify(files)}`).toEqual(
          stateOf(fresh),
        );
        counts.edits++;
        counts.fewSteps += Number(engine.stepsRun > stepsRun && engine.stepsRun < stepsRun + 20);
      }
    }
    // Otherwise the test would have compared fresh graphs with each other.
    expect(counts.fewSteps).toBeGreaterThan(counts.edits / 2);
  },
);

it(
  "gives the graph of a cold start after random edits to the class bodies of random programs",
  { timeout: 600_000 },
  () => {
    const counts = { mixings: 0, others: 0 };
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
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
        if (edit(engine, files, "main.rb", `seed ${seed}, step ${step}`) !== "all")
          counts[statement === mixing ? "mixings" : "others"]++;
      }
    }
    // Otherwise the test would have compared fresh graphs with each other.
    expect(Math.min(counts.mixings, counts.others)).toBeGreaterThan(SEEDS / 2);
  },
);
