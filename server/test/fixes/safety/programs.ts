import { OF_ATTRIBUTE, OF_METHOD, OF_USE, OF_VERB, OF_WIRING } from "./features";

/** A line that starts with NUL is part of a literal, and is not indented. */
const indented = (text) => text.replace(/^(?=[^\0\n])/gm, "  ");
const joined = (pieces, separator = "\n") => pieces.filter(Boolean).join(separator);
const body = (header, pieces) => joined([header, indented(joined(pieces, "\n\n")), "end"]);

function some(random, table, most) {
  const names = Object.keys(table);
  const chosen = new Set(Array.from({ length: random.below(most + 1) }, () => random.pick(names)));
  return [...chosen].map((name) => table[name]);
}

/** The code of one kind that some features have. */
const partsOf = (features) => (part) => joined(features.map((feature) => feature[part]));

function singletonMethod(random, features, style) {
  const part = partsOf(features);
  const result = `[${["3", ...features.flatMap(({ term }) => term ?? [])].join(", ")}]`;
  const name = { "def self": "self.rate", "def Mod": "Mod.rate", "class << self": "rate" }[style];
  const isEndless = !part("lines") && random.chance(0.4);
  const definition = isEndless ? `def ${name} = ${result}` : body(`def ${name}`, [joined([part("lines"), result])]);
  const whole = joined([part("above"), definition, part("below")]);
  if (style !== "class << self") return whole;
  const header = random.pick(["class << self", "# Prices.\nclass << self", "class << self # :nodoc:"]);
  return body(header, [whole, random.chance(0.3) && "def other = 0"]);
}

/** A module's own method is called on a host, or on an instance of it. */
function notMixedIn(random) {
  const features = [...some(random, OF_METHOD, 3), ...some(random, OF_WIRING, 1), ...some(random, OF_USE, 2)];
  const part = partsOf(features);
  const style = features.find(({ only }) => only)?.only ?? random.pick(["def self", "def Mod", "class << self"]);
  const method = singletonMethod(random, features, style);
  const verb = random.pick(["include", "include", "include", "prepend", "extend"]);
  const onInstance = verb !== "extend" && random.chance(0.25);
  return {
    library: [part("prelude"), body("module Mod", [part("first"), part("top"), method, part("bottom")])],
    main: [body("class Host", [`${verb} Mod`, part("host")]), part("prints")],
    bug: onInstance ? "p Host.new.rate" : "p Host.rate",
    meant: "p Mod.rate",
  };
}

/** An accessor for instances is used on the class. */
function attributeOnClass(random) {
  const features = some(random, OF_ATTRIBUTE, 3);
  const part = partsOf(features);
  const macro = random.pick([
    "attr_accessor :rate",
    "attr_accessor :rate # a unit",
    "attr_accessor :size, :rate",
    "attr_accessor(:rate, :size)",
    "attr_accessor :size, # in bytes\n              :rate, # a unit\n              :label # on the lid",
    "attr_accessor :rate, # a unit\n              :size # in bytes",
    "attr_accessor(\n  :size, # in bytes\n  # a unit\n  :rate\n)",
  ]);
  const header = `class Host${part("superclass") && ` < ${part("superclass")}`}`;
  const statement = joined([part("above"), macro, part("below")]);
  return {
    library: [part("prelude"), body(header, [part("first"), statement, part("bottom")])],
    main: [part("prints"), macro.includes(":size") && "p Host.new.size"],
    bug: "Host.rate = 5\np Host.rate",
    meant: "p 5",
  };
}

/** A module is included, and its method is called on the class. */
function wrongVerb(random) {
  const features = [...some(random, OF_VERB, 2), OF_VERB["used on instances"]];
  const part = partsOf(features);
  return {
    library: [
      part("prelude"),
      body("module Mod", [part("top"), joined([part("above"), "def rate = 3"]), part("bottom")]),
    ],
    main: [body("class Host", ["include Mod # for billing", part("host")]), part("prints")],
    bug: "p Host.rate",
    meant: "p 3",
  };
}

/** A `ClassMethods` that no hook hands out. */
function unwired(random) {
  const hook = some(random, OF_WIRING, 1).filter(
    ({ top = "", bottom = "", first }) => !first && !(top + bottom).includes("ClassMethods"),
  );
  const uses = some(random, OF_USE, 2).filter(({ prints }) => /^class /.test(prints));
  const part = partsOf([...hook, ...uses]);
  const classMethods = body("module ClassMethods", ["def rate = 3", random.chance(0.2) && "def name = :billing"]);
  return {
    library: [body("module Mod", [part("top"), classMethods, part("bottom")])],
    main: [body("class Host", ["include Mod"]), "p Host.name", part("prints")],
    bug: "p Host.rate",
    meant: "p 3",
  };
}

/** A program that prints what its working parts do, and then hits one bug. `meant` is the same without the bug. */
export function programWithBug(random) {
  const plant = random.pick([
    notMixedIn,
    notMixedIn,
    notMixedIn,
    notMixedIn,
    attributeOnClass,
    attributeOnClass,
    wrongVerb,
    unwired,
  ]);
  const { library, main, bug, meant } = plant(random);
  const [isSplit, lineEnd, unit] = [
    random.chance(0.4),
    random.pick(["\n", "\n", "\r\n"]),
    random.pick(["  ", "  ", "\t"]),
  ];
  const text = (pieces) =>
    `${joined(pieces, "\n\n")}\n`
      .replace(/^( {2})+/gm, (spaces) => unit.repeat(spaces.length / 2))
      .replaceAll("\0", "")
      .replaceAll("\n", lineEnd);
  const header = 'require "active_support/all"';
  const endingWith = (last) =>
    isSplit
      ? { "mod.rb": text([header, ...library]), "main.rb": text(['require_relative "mod"', ...main, last]) }
      : { "main.rb": text([header, ...library, ...main, last]) };
  return { files: endingWith(bug), meant: endingWith(meant) };
}
