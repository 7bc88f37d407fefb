import type { Claim, Report } from "../../evidence/finding";
import { certaintyOfAbsence, isProbed } from "../../evidence/judge-call";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { failsOnNil, gatedLocal, type GatedLocal, hiddenLocal, localsOf } from "../../semantics/code/locals";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Mention } from "../../semantics/index/name-index";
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

function claimOf(program: Program, use: CallUse, { local, gate }: GatedLocal): Claim | undefined {
  const { receivers, region } = use;
  const concrete = receivers ? concreteClasses(receivers) : [];
  const certainty =
    receivers && concrete.length > 0 ? certaintyOfAbsence(program, concrete, receivers.exact, use) : "library-missing";
  if (certainty === "absent") return "raises";
  // In a block, `self` may be anything. The body of `class << x` runs on a singleton class, whatever `x` is.
  if (!certainty || (!receivers && region.outer && region.node !== gate) || !isNeverDefined(program, use.name))
    return undefined;
  return region.node.kind === "singleton-class" || local.reads.length === 0 ? "mistake" : undefined;
}

function report(site: Site, gated: GatedLocal, claim: Claim, failure: string): Report {
  const { file } = site;
  const { name } = gated.local;
  const { declaration } = gated.local;
  const { keyword, remedy } = GATES[gated.gate.kind];
  const kind = declaration.kind === "parameter" ? "parameter" : "local variable";
  return {
    claim,
    at: nameOf(site),
    message: `${failure}: ${code(keyword)} starts a new scope, in which the outer ${kind} ${code(name)} does not exist. ${remedy}`,
    related: [
      { at: firstLineOf({ file, node: declaration }), message: `The ${kind} ${code(name)} is here` },
      { at: firstLineOf({ file, node: gated.gate }), message: "The new scope starts here" },
    ],
  };
}

function* callReports(program: Program, calls: readonly CallUse[], hidden: ReadonlySet<string>): Iterable<Report> {
  for (const use of calls) {
    const gated = hidden.has(use.name) && !use.guarded ? gatedLocal(program, use) : undefined;
    const claim = gated && claimOf(program, use, gated);
    if (gated && claim && !isProbed(program, use))
      yield report(use, gated, claim, `${code(use.name)} raises NameError`);
  }
}

/** `total += 1` makes a new local, which is nil. If there is a writer of that name, it is `local-shadows-writer`. */
function* updateReports(program: Program, file: SourceFile, unit: number): Iterable<Report> {
  for (const local of program.memo(localsOf, file.unit(unit)).locals) {
    const site = { file, node: local.declaration };
    const gated =
      failsOnNil(program, local) && !program.graph.knowsMethod(`${local.name}=`)
        ? hiddenLocal(program, site, unit, local.name)
        : undefined;
    if (gated)
      yield report(
        site,
        gated,
        "raises",
        `This ${code(local.name)} is a new local variable and nil, so it raises NoMethodError`,
      );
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
    leavesAlone: "A name that is also a method of `self` there, or may be one.",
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
