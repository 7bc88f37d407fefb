import { distance } from "fastest-levenshtein";
import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { renameClassVariable } from "../../fixes/rename-class-variable";
import { ancestorsOf, chainGapsOf, hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import {
  assigns,
  basesOf,
  classVariablesIn,
  isAtTopLevel,
  isDefinedIn,
  ownerOf,
  settersOf,
} from "../../semantics/state/class-variables";
import { classesWith, ultimateSubject } from "../../semantics/state/families";
import { mayBeSetUnseen } from "../../semantics/state/hidden-writes";
import { expectsFailure } from "../../semantics/state/surroundings";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atSite } from "../state-wording";
import { code, named } from "../wording";

/** The class that `self` stands for in a block or `def` that was run on it from outside its body. */
function borrowedSelf({ region }: VariableUse, base: Namespace | undefined): Namespace | undefined {
  const subject = region.selves?.classes.map(ultimateSubject)[0];
  return subject && subject !== base && subject.origin !== "core" ? subject : undefined;
}

function topLevelReport({ graph }: Program, use: VariableUse, others: readonly VariableUse[]): Report {
  const subject = borrowedSelf(use, undefined);
  const why = subject
    ? `Only the \`class\` and \`module\` keywords decide whose it is: running the code on ${named(subject)} does not.`
    : "It stands outside any `class` or `module` body, so nothing owns it.";
  const effect = graph.isRuby2 ? `draws a warning in Ruby ${graph.rubyVersion}, and raises` : "raises";
  return {
    claim: graph.isRuby2 ? "mistake" : "raises",
    at: nameOf(use),
    message: `${code(use.name)} ${effect} RuntimeError in Ruby 3: "class variable access from toplevel". ${why}`,
    related: (others.length > 0 ? others : [use])
      .slice(0, 5)
      .map((other) =>
        atSite(
          other,
          isAtTopLevel(other) ? "No `class` or `module` keyword is around this" : "This expects it to be set",
        ),
      ),
  };
}

/** A variable that `base` does have, and whose name is a slip of the finger away. */
function nearName(program: Program, base: Namespace, name: string): string | undefined {
  const files = new Set(ancestorsOf(base).flatMap(({ declarations }) => declarations.map(({ file }) => file)));
  const names = new Set([
    ...ancestorsOf(base).flatMap((each) => [...each.classVariables.keys()]),
    ...[...files].flatMap(({ outline }) => outline.strings.filter((text) => /^@@\w+$/.test(text))),
  ]);
  const letters = (text: string): string => [...text.toLowerCase().replaceAll("_", "")].sort().join("");
  const cost = (other: string): number => (letters(other) === letters(name) ? 1 : distance(name, other));
  return [...names]
    .filter((other) => cost(other) <= Math.min(3, Math.floor((name.length - 1) / 4)) && ownerOf(program, base, other))
    .sort((a, b) => cost(a) - cost(b) || (a < b ? -1 : 1))[0];
}

/** A class or module that sets the variable, and that the author may have taken for the same thing. */
function nearbySetter(
  program: Program,
  use: VariableUse,
  base: Namespace,
): { holder: Namespace; site: Site } | undefined {
  const takers = base.origin === "core" ? [] : classesWith([base]);
  const isNearby = (holder: Namespace): boolean =>
    holder.parent === base ||
    base.parent === holder ||
    (base.parent === holder.parent && base.parent?.origin !== "core" && holder.kind === "module") ||
    holder === borrowedSelf(use, base) ||
    takers.some((taker) => hasAncestor(taker, holder) || hasAncestor(taker.singleton, holder));
  for (const [holder, [setter]] of settersOf(program, use.name))
    if (setter && isNearby(holder) && program.graph.loadTogether(setter.site.file, use.file))
      return { holder, site: setter.site };
  return undefined;
}

function unsetReport(
  program: Program,
  use: VariableUse,
  base: Namespace,
  reads: readonly VariableUse[],
): Report | undefined {
  const { name } = use;
  const near = nearName(program, base, name);
  const elsewhere = nearbySetter(program, use, base);
  const complete = chainGapsOf(base).length === 0 && base.origin !== "unresolved";
  if (
    (!near && !elsewhere && !(complete && isDefinedIn(program, base, use.file))) ||
    mayBeSetUnseen(program, base, name, !near && !elsewhere)
  )
    return undefined;
  const raises = `${code(name)} raises NameError: it is looked up in ${named(base)}${use.node.kind === "cvar" ? ", whose body it is written in," : ""} and its ancestors`;
  const common = { claim: complete ? "raises" : "mistake", at: nameOf(use) } as const;
  if (elsewhere)
    return {
      ...common,
      message: `${raises}, but only ${named(elsewhere.holder)} sets one.`,
      related: [atSite(elsewhere.site, `This ${code(name)} belongs to ${named(elsewhere.holder)}`)],
    };
  const owner = near === undefined ? undefined : ownerOf(program, base, near);
  const setter = near && owner && settersOf(program, near).get(owner)?.[0];
  if (!setter)
    return {
      ...common,
      message: `${raises}, and none of them sets it.`,
      related: base.declarations.slice(0, 1).map((site) => atSite(site, `${named(base)} never sets ${code(name)}`)),
    };
  return {
    ...common,
    message: `${raises}, and none of them sets it. Did you mean ${code(near)}?`,
    related: [atSite(setter.site, `${code(near)} is set here`)],
    fixes: () => renameClassVariable(reads, near, false),
  };
}

function report(program: Program, use: VariableUse): Report | undefined {
  const [base, second] = basesOf(use);
  if (use.access === "test" || second || (base ? assigns(use) || ownerOf(program, base, use.name) : !isAtTopLevel(use)))
    return undefined;
  const all = program.variablesNamed(use.name).filter(({ file }) => program.graph.loadTogether(file, use.file));
  const alike = all.filter((other) => basesOf(other)[0] === base && (base !== undefined || isAtTopLevel(other)));
  const failing = alike.filter(
    (other) => other.file === use.file && other.access !== "test" && !expectsFailure(program, other),
  );
  if (failing[0] !== use) return undefined;
  if (!base)
    return topLevelReport(
      program,
      use,
      all.filter(
        (other) =>
          other !== use &&
          (other.file === use.file || !basesOf(other).some((each) => ownerOf(program, each, use.name))),
      ),
    );
  // A write at the top level has its own finding, and one whose class we do not know may be the one that is needed.
  if (
    alike.some(({ access }) => access === "test") ||
    all.some((other) => assigns(other) && basesOf(other).length === 0 && !seenWhileLoading(program, other))
  )
    return undefined;
  return unsetReport(program, use, base, alike);
}

function seenWhileLoading({ graph }: Program, { name, node }: VariableUse): boolean {
  return graph.trace.accesses.get(name)?.some(({ site }) => site.node === node) ?? false;
}

export const unreachableClassVariable: Rule = {
  id: "unreachable-class-variable",
  explanation: {
    summary: "An `@@x` is read where its owner never sets it",
    reports:
      "An `@@x` that neither the class or module in whose body it is written nor any of its ancestors sets: it is set in a sibling `ClassMethods` or in the includer, or it is misspelt. " +
      "Also an `@@x` at the top level, which includes a `class_eval`, `instance_eval` or `Class.new` block there.",
    why:
      "Ruby looks an `@@x` up from the nearest `class` or `module` keyword around it, and then in the ancestors of that. It ignores `self`, blocks, `class << self`, and the modules further out. " +
      "Reading one that is not set raises NameError, where an `@x` would be nil. At the top level Ruby 3 raises RuntimeError; Ruby 2.x only warned, and gave the variable to `Object`, and so to every class.",
    example: `module Stringed
  def self.included(host) = host.extend(ClassMethods)

  module ClassMethods
    def tuned_to(*notes) = @@tuning = notes
  end

  def lowest_note = @@tuning.first
end

class Cello
  include Stringed
  tuned_to :c, :g, :d, :a
end

Cello.new.lowest_note
`,
    useInstead: `module Stringed
  def self.included(host) = host.extend(ClassMethods)

  module ClassMethods
    attr_reader :tuning

    def tuned_to(*notes) = @tuning = notes
  end

  def lowest_note = self.class.tuning.first
end

class Cello
  include Stringed
  tuned_to :c, :g, :d, :a
end

Cello.new.lowest_note
`,
    leavesAlone:
      "A variable that the code tests with `defined?` or sets with `||=`, and one that `mattr_*`, reflection or an evaluated string may set.",
    fix: "Changes a misspelt name to the near one that is set. It is unsafe, as the near name is a guess.",
  },

  check(file, program) {
    return classVariablesIn(program, file).flatMap((use) => report(program, use) ?? []);
  },
};
