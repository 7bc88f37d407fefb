import type { Doubt } from "../../evidence/doubts";
import type { Report } from "../../evidence/finding";
import { evaluatedFileDoubt } from "../../evidence/load-doubts";
import { nameOf } from "../../evidence/locations";
import { renameClassVariable, throughOwnerFixes, topLevelVariableFixes } from "../../fixes/state/reach-class-variable";
import { chainGapsOf } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { expectsError } from "../../semantics/code/guards";
import type { VariableUse } from "../../semantics/code/uses";
import { mayBeClassBody } from "../../semantics/loading/fragments";
import type { Program } from "../../semantics/program";
import {
  assigns,
  basesOf,
  classVariablesIn,
  isAtTopLevel,
  isHomeFile,
  ownerOf,
} from "../../semantics/state/class-variables";
import { enclosing } from "../../semantics/state/surroundings";
import type { ClauseNode, Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { hiddenWriteDoubts, unknownAncestorDoubts, unknownObjectDoubt } from "../state-doubts";
import { atSite } from "../state-wording";
import { code, named } from "../wording";
import { borrowedSelf, nearName, nearOwner } from "./near-misses";

function topLevelReport(program: Program, use: VariableUse, others: readonly VariableUse[]): Report {
  const { graph } = program;
  const subject = borrowedSelf(use, undefined);
  const why = subject
    ? `Only the \`class\` and \`module\` keywords decide whose it is: running the code on ${named(subject)} does not.`
    : "It stands outside any `class` or `module` body, so nothing owns it.";
  const effect = graph.isRuby2 ? `draws a warning in Ruby ${graph.rubyVersion}, and raises` : "raises";
  return {
    claim: graph.isRuby2 ? "mistake" : "raises",
    at: nameOf(use),
    message: `${code(use.name)} ${effect} RuntimeError in Ruby 3: "class variable access from toplevel". ${why}`,
    doubts: mayBeClassBody(program, use.file) ? [evaluatedFileDoubt(undefined)] : [],
    fixes: () => topLevelVariableFixes(program, use, [use, ...others]),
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

/** `rescue NameError`, `rescue RuntimeError`, or a `rescue` of everything, around the use. */
function rescuesIt({ start, body, tests }: ClauseNode, use: VariableUse): boolean {
  const isExpected = (test: Node): boolean => test.kind === "constant" && /^(NameError|RuntimeError)$/.test(test.name);
  return use.node.start < start && (body[0]?.start === start || tests.some(isExpected));
}

/** Whether the code around a use is there to catch what it raises. */
function isMeantToRaise(program: Program, use: VariableUse): boolean {
  return enclosing(program, use).some((node) => {
    if (node.kind === "begin") return node.rescues.some((clause) => rescuesIt(clause, use));
    return node.kind === "call" && node.block && node.block.start <= use.node.start && expectsError(node.name);
  });
}

/** Whether all of a class is in view. One that a file only reopens may get its variables from a library. */
function isWhollyKnown({ graph }: Program, base: Namespace, file: SourceFile): boolean {
  if (base.origin !== "source" || chainGapsOf(base).length > 0) return false;
  if (isHomeFile(file, base)) return true;
  if (base.declarations.length > 1) return false;
  return graph.scriptOf(file) === file || (base.parent !== undefined && isHomeFile(file, base.parent));
}

/** A write whose class we do not know may be the one that is needed. One at the top level has its own finding. */
function unplacedWriteDoubts({ graph }: Program, uses: readonly VariableUse[]): Doubt[] {
  const ranWhileLoading = ({ name, node }: VariableUse): boolean =>
    graph.trace.accesses.get(name)?.some(({ site }) => site.node === node) ?? false;
  return uses
    .filter((use) => assigns(use) && basesOf(use).length === 0 && !ranWhileLoading(use))
    .map((use) => unknownObjectDoubt(use, use.name));
}

function unsetReport(
  program: Program,
  use: VariableUse,
  base: Namespace,
  uses: readonly VariableUse[],
): Report | undefined {
  const { name } = use;
  const reads = uses.filter((other) => basesOf(other)[0] === base);
  if (reads.some(({ access }) => access === "test")) return undefined;
  const otherOwner = nearOwner(program, use, base);
  const otherName = nearName(program, base, name);
  const hasNearMiss = Boolean(otherOwner ?? otherName);
  if (!hasNearMiss && !isWhollyKnown(program, base, use.file)) return undefined;
  const doubts = [
    ...unplacedWriteDoubts(program, uses),
    ...hiddenWriteDoubts(program, base, name, hasNearMiss ? "near" : "anywhere"),
    ...unknownAncestorDoubts(base),
  ];
  const where = use.node.kind === "cvar" ? `${named(base)}, whose body it is written in,` : named(base);
  const raises = `${code(name)} raises NameError: it is looked up in ${where} and its ancestors`;
  const common = { claim: "raises", at: nameOf(use), doubts } as const;
  if (otherOwner) {
    const what = otherOwner.name === name ? "one" : `one like it, ${code(otherOwner.name)}`;
    return {
      ...common,
      message: `${raises}, but only ${named(otherOwner.owner)} sets ${what}.`,
      related: [atSite(otherOwner.site, `This ${code(otherOwner.name)} belongs to ${named(otherOwner.owner)}`)],
      fixes: () => throughOwnerFixes(program, reads, otherOwner.owner, otherOwner.name),
    };
  }
  if (!otherName) {
    const related = base.declarations
      .slice(0, 1)
      .map((site) => atSite(site, `${named(base)} never sets ${code(name)}`));
    return { ...common, message: `${raises}, and none of them sets it.`, related };
  }
  return {
    ...common,
    message: `${raises}, and none of them sets it. Did you mean ${code(otherName.name)}?`,
    related: [atSite(otherName.site, `${code(otherName.name)} is set here`)],
    fixes: () => renameClassVariable(reads, otherName.name),
  };
}

function fails(program: Program, use: VariableUse): boolean {
  const [base, second] = basesOf(use);
  if (use.access === "test" || second) return false;
  const isUnreachable = base ? !assigns(use) && !ownerOf(program, base, use.name) : isAtTopLevel(use);
  return isUnreachable && !isMeantToRaise(program, use);
}

function report(program: Program, use: VariableUse): Report | undefined {
  const [base] = basesOf(use);
  const uses = program.variablesNamed(use.name).filter(({ file }) => program.graph.loadTogether(file, use.file));
  const first = uses.find((other) => other.file === use.file && basesOf(other)[0] === base && fails(program, other));
  if (first !== use) return undefined;
  if (base) return unsetReport(program, use, base, uses);
  const isUnset = (other: VariableUse): boolean => !basesOf(other).some((each) => ownerOf(program, each, use.name));
  return topLevelReport(
    program,
    use,
    uses.filter((other) => other !== use && (other.file === use.file || isUnset(other))),
  );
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
    fix:
      "Changes a misspelt name to the near one that is set, or reaches another module's variable through a class method of that module. " +
      "At the top level, it reopens the class with `class` or `module`, asks the class by reflection, or makes the variable a constant. All are unsafe, as what was meant is a guess.",
  },

  check(file, program) {
    const failing = classVariablesIn(program, file).filter((use) => fails(program, use));
    return failing.flatMap((use) => report(program, use) ?? []);
  },
};
