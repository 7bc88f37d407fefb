import { isSpecific } from "../../evidence/doubts";
import type { Location, Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { isRakefile, isTaskFile } from "../../libraries/rake";
import { type Leak, leaksIn, methodsLeakedBy } from "../../semantics/collisions/top-level";
import type { Program } from "../../semantics/program";
import type { Rule } from "../rule";
import { code } from "../wording";
import { harmOf } from "./toplevel-leak/harms";

const MAX_SHOWN = 5;

function placeOf(leak: Leak): Location {
  return leak.node.kind === "def" ? nameOf(leak) : firstLineOf(leak);
}

function harmReport(program: Program, leak: Leak): Report | undefined {
  const harm = methodsLeakedBy(program, leak)
    .map((leaked) => harmOf(program, leaked))
    .find((each) => each !== undefined);
  return harm && { claim: "mistake", at: placeOf(leak), ...harm };
}

function noticeOf(first: Leak, others: readonly Leak[]): Report {
  const { file, node } = first;
  const what =
    node.kind === "def"
      ? `${code(node.name)} becomes a private method of every object`
      : `${code(file.slice(firstLineOf(first)))} mixes into Object, and so into every object`;
  const scope = isTaskFile(file.path)
    ? "no `namespace` or `task` is a scope for methods"
    : "no class or module stands around it";
  const more = others.length > 0 ? ` The same holds for ${others.length} more in this file.` : "";
  return {
    claim: "notable",
    at: placeOf(first),
    message: `${what}: ${scope}.${more}`,
    related: others.slice(0, MAX_SHOWN).map((leak) => ({ at: placeOf(leak), message: "This gets to Object too" })),
  };
}

export const toplevelLeak: Rule = {
  id: "toplevel-leak",
  explanation: {
    summary: "A top-level `def` or `include` in a library, an initializer or a rake file changes every object",
    reports:
      "A `def` or `include` outside any class or module, in a file that shares its process: one under `lib`, `app` or `config/initializers`, one that another file requires, or a rake file. " +
      "It is a warning where the method collides with another top-level one, hides one of Ruby's own, or takes a call that was meant for a `method_missing`. " +
      "Otherwise it is information, once a file.",
    why:
      "At the top level, `def` makes a private method of Object and `include` mixes into Object, so every object in the process gets the methods. " +
      "Rake's `namespace` and `task` take plain blocks, which change nothing about that, and Rake loads all task files into one process. " +
      "`method_missing` runs only for a name that the object does not have.",
    example: `#- lib/prices.rb
def format(cents) = "$#{cents / 100}"

#- lib/timetable.rb
raise "wrong time" unless format("%02d:%02d", 9, 5) == "09:05"
`,
    useInstead: `#- lib/prices.rb
module Prices
  def self.format(cents) = "$#{cents / 100}"
end

#- lib/timetable.rb
raise "wrong time" unless format("%02d:%02d", 9, 5) == "09:05"
`,
    leavesAlone:
      "Scripts, tests and generators' templates; `extend` and `def self.x`, which change the main object alone. " +
      "Two equal definitions, and one that calls `super` or keeps the old method under an alias, are only information.",
  },

  check(file, program) {
    const leaks = leaksIn(program, file);
    const harms = leaks.flatMap((leak) => harmReport(program, leak) ?? []);
    const [first, ...others] = leaks;
    const warns = harms.some(({ doubts = [] }) => !doubts.some(isSpecific));
    // A Rakefile starts its own process, so only what it collides with is worth knowing.
    return first && !warns && !isRakefile(file.path) ? [...harms, noticeOf(first, others)] : harms;
  },
};
