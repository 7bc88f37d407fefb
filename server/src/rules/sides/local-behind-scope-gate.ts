import { doubtsAboutAbsence } from "../../evidence/calls/absence";
import { guardDoubt } from "../../evidence/calls/guards";
import type { Doubt } from "../../evidence/doubts";
import type { Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { findMethod } from "../../graph/method-lookup";
import { failsOnNil, localsOf } from "../../semantics/code/locals";
import { gatedLocal, type GatedLocal, hiddenLocal, isAssignedBelow } from "../../semantics/code/scope-gates";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Mention } from "../../semantics/index/file-names";
import type { Program } from "../../semantics/program";
import { Role, type Roles, rolesOf } from "../../syntax/roles";
import type { Site, SourceFile } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { code } from "../wording";
import { isNeverDefined } from "./unknown-names";

const GATES = {
  def: { keyword: "def", remedy: "A `define_method` block would see it." },
  "singleton-class": { keyword: "class <<", remedy: "A `singleton_class.class_eval` block would see it." },
  class: { keyword: "class", remedy: "A constant, or a `Class.new` block, would reach across." },
  module: { keyword: "module", remedy: "A constant, or a `Module.new` block, would reach across." },
} as const;

/** An outer local is a weak near miss: test frameworks and DSLs define methods under just such names. */
function isPlainlyMeant(program: Program, { name, region }: CallUse, gated: GatedLocal): boolean {
  if (isAssignedBelow(gated) || !isNeverDefined(program, name)) return false;
  return region.node.kind === "singleton-class" || gated.local.reads.length === 0;
}

function doubtsAbout(program: Program, use: CallUse, gated: GatedLocal): Doubt[] {
  const { receivers, name, file, node } = use;
  const classes = receivers ? concreteClasses(receivers) : [];
  const unknowns: Doubt[] =
    receivers && classes.length > 0
      ? doubtsAboutAbsence(program, { classes, exact: receivers.exact, name, file, node })
      : [{ kind: "unknown-receiver", site: undefined, sentence: "`self` has a method of that name" }];
  const doubts = [guardDoubt(program, use) ?? [], unknowns].flat();
  if (unknowns.length === 0 || isPlainlyMeant(program, use, gated)) return doubts;
  return [...doubts, { kind: "namesake", site: undefined, sentence: "unread code may have a method of that name" }];
}

/** In a block, `self` may be anything. The body of `class << x` runs on a singleton class, whatever `x` is. */
function mayBeMethodCall({ receivers, region, name }: CallUse, { gate }: GatedLocal): boolean {
  if (!receivers) return region.outer !== undefined && region.node !== gate;
  return [...receivers.classes, ...concreteClasses(receivers)].some((each) => findMethod(each, name));
}

function report(site: Site, gated: GatedLocal, failure: string): Report {
  const { file } = site;
  const { name } = gated.local;
  const { declaration } = gated.local;
  const { keyword, remedy } = GATES[gated.gate.kind];
  const kind = declaration.kind === "parameter" ? "parameter" : "local variable";
  return {
    claim: "raises",
    at: nameOf(site),
    message: `${failure}: ${code(keyword)} starts a new scope, in which the outer ${kind} ${code(name)} does not exist. ${isAssignedBelow(gated) ? "Pass it in as an argument." : remedy}`,
    related: [
      { at: firstLineOf({ file, node: declaration }), message: `The ${kind} ${code(name)} is here` },
      { at: firstLineOf({ file, node: gated.gate }), message: "The new scope starts here" },
    ],
  };
}

function* callReports(program: Program, calls: readonly CallUse[], hidden: ReadonlySet<string>): Iterable<Report> {
  for (const use of calls) {
    const gated = hidden.has(use.name) ? gatedLocal(program, use) : undefined;
    if (!gated || mayBeMethodCall(use, gated)) continue;
    yield { ...report(use, gated, `${code(use.name)} raises NameError`), doubts: doubtsAbout(program, use, gated) };
  }
}

/** `total += 1` makes a new local, which is nil. If there is a writer of that name, it is `local-shadows-writer`. */
function* updateReports(program: Program, file: SourceFile, unit: number): Iterable<Report> {
  for (const local of program.memo(localsOf, file.unit(unit)).locals) {
    const site = { file, node: local.declaration };
    if (!failsOnNil(program, local) || program.graph.knowsMethod(`${local.name}=`)) continue;
    const gated = hiddenLocal(program, site, unit, local.name);
    const failure = `This ${code(local.name)} is a new local variable and nil, so it raises NoMethodError`;
    if (gated) yield report(site, gated, failure);
  }
}

export const localBehindScopeGate: Rule = {
  id: "local-behind-scope-gate",
  explanation: {
    summary: "A local variable or parameter is used inside `class << x` or a `def`, which cannot see it",
    reports:
      "A name inside `class << x`, `def`, `class` or `module` that is a local variable or parameter outside, where `self` has no method of that name.",
    why:
      "These four keywords start with an empty set of locals, so Ruby takes the name for a method call. Blocks are closures and do see the locals " +
      "around them: `singleton_class.class_eval do` can stand for `class << self`, and `define_method` for `def`.",
    example: `class Comet
  def self.period
    76
  end

  def self.also_known_as(nickname, original)
    class << self
      alias_method nickname, original
    end
  end

  also_known_as :orbit_years, :period
end
`,
    useInstead: `class Comet
  def self.period
    76
  end

  def self.also_known_as(nickname, original)
    singleton_class.class_eval do
      alias_method nickname, original
    end
  end

  also_known_as :orbit_years, :period
end
`,
    leavesAlone: "A name that is also a method of `self` there.",
  },

  *check(file, program) {
    const hidden = new Set<string>();
    for (let unit = 0; unit < file.unitCount; unit++) {
      const gates = unit === 0 || file.reshapes(unit) ? localsOf(program, file.unit(unit)).gates : [];
      for (const gate of gates) for (const { name } of gate.hidden) hidden.add(name);
    }
    if (hidden.size === 0) return;
    const named = (roles: Roles): Mention[] =>
      [...program.namesIn(file, roles, (name) => hidden.has(name)).values()].flat();
    for (const { calls } of program.usesAt(named(rolesOf(Role.selfCall)))) yield* callReports(program, calls, hidden);
    for (const unit of new Set(named(rolesOf(Role.assignedLocal)).map((mention) => mention.unit)))
      yield* updateReports(program, file, unit);
  },
};
