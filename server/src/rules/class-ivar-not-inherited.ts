import type { Location, Report } from "../analysis/finding";
import { definitionOf, nameOf, originOf } from "../analysis/locations";
import type { Program } from "../analysis/program";
import { concreteClasses, type Selves } from "../analysis/selves";
import { isClassSide } from "../analysis/sides";
import { type Actor, actorsOf, actorsOfCall, bySubject, callsReaching } from "../analysis/state/actors";
import { assigns } from "../analysis/state/class-variables";
import { mayBeSetUnseen } from "../analysis/state/hidden-writes";
import { attributeReadersIn, attributesOf, holdersOf, instanceVariablesIn, overlap, selvesOfMethod } from "../analysis/state/instance-variables";
import { expectsNil } from "../analysis/state/surroundings";
import type { VariableUse } from "../analysis/uses";
import { hasAncestor } from "../graph/ancestors";
import { type Method, HOOKS } from "../graph/method";
import { findMethod } from "../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import type { Site } from "../syntax/source-file";
import type { Rule } from "./rule";
import { atActors, atSite } from "./state-wording";
import { code, listed, named } from "./wording";

/** For whom the code sets a class-level variable. */
interface Setting {
  readonly subject: Namespace;
  readonly site: Site;
  /** False if it may be for the subclasses of `subject` as well. */
  readonly exact: boolean;
  readonly toNil: boolean;
}

function hasSubclasses(selves: Selves | undefined): boolean {
  return selves !== undefined && !selves.exact && concreteClasses(selves).some((each) => each.origin !== "core" && (attachedNamespace(each)?.subclasses.length ?? 0) > 0);
}

/** Whether a method may be called on classes that we cannot name. */
function runsForAnyone(program: Program, { name }: Method, depth = 0): boolean {
  return HOOKS.has(name) ? name !== "inherited" : program.callsNamed(name).some(({ receivers, region, node }) =>
    (receivers ? !receivers.exact && depth < 2 && region.methods.some((outer) => outer.name !== name && runsForAnyone(program, outer, depth + 1)) : !program.graph.trace.followed.has(node) && !isSeen(program, name, node)));
}

function isSeen({ graph }: Program, writer: string, node: Site["node"]): boolean {
  return graph.trace.accesses.get(`@${writer.slice(0, -1)}`)?.some(({ site }) => site.node === node) ?? false;
}

/** Undefined if the variable may be set for any class that asks. */
function settingsOf(program: Program, name: string, readers: Selves): Setting[] | undefined {
  const loaded = (program.graph.trace.accesses.get(name) ?? []).filter(({ kind }) => kind === "write");
  const settings = loaded.map(({ holder, site, cause, value }) => ({ subject: holder, site: originOf(site, cause), exact: true, toNil: value?.type === "nil" }));
  const add = (actors: readonly Actor[], toNil: boolean): void => void settings.push(...actors.filter(({ exact, calls }) => exact || calls.length > 0).map(({ subject, site, exact }) => ({ subject, site, exact, toNil })));
  for (const use of program.variablesNamed(name).filter(assigns)) {
    const holders = holdersOf(program, use);
    if (holders && !overlap(holders, readers)) continue;
    if (!holders || (!holders.exact && (use.access === "default" || use.region.methods.length === 0 || use.region.methods.some((method) => runsForAnyone(program, method))))) return undefined;
    // `sorted_by(:era)` sets what `sorted_by` alone reads.
    const optional = use.conditional && use.file.unit(use.unit).parameters.length > 0;
    const actors = actorsOf(program, use, holders).filter(({ calls }) => !(optional && calls.at(-1)?.args.length === 0 && !calls.at(-1)?.node.block));
    add(actors, use.statement?.kind === "assign" && use.statement.value.kind === "nil");
  }
  for (const writer of attributesOf(program, name, "writer").filter((each) => overlap(selvesOfMethod(each), readers))) {
    if (runsForAnyone(program, writer)) return undefined;
    for (const call of callsReaching(program, writer)) add(actorsOfCall(program, call), call.args[0]?.kind === "nil");
  }
  return settings;
}

function report(program: Program, name: string, at: Location | undefined, readers: Selves, methods: readonly Method[], findActors: () => Actor[]): Report | undefined {
  const settings = settingsOf(program, name, readers);
  if (!at || !settings?.some(({ subject, toNil }) => !toNil && subject.subclasses.length > 0)) return undefined;
  const parentOf = ({ subject, site }: Actor): Setting | undefined =>
    settings.find((each) => each.exact && !each.toNil && each.subject.kind === "class" && hasAncestor(subject, each.subject) && program.graph.loadTogether(each.site.file, site.file));
  const hasOwn = ({ subject, exact }: Actor): boolean => settings.some((each) =>
    each.subject === subject || (!each.exact && hasAncestor(subject, each.subject)) || (!exact && hasAncestor(each.subject, subject)));
  const actors = findActors().filter((actor) => parentOf(actor) && !hasOwn(actor) && actor.calls.length > 0
    && methods.some((method) => findMethod(actor.subject.singleton, method.name) === method || method.owner.kind !== "singleton"));
  const expecting = new Set(actors.filter(({ calls }) => calls.some((call) => expectsNil(program, call))).map(({ subject }) => subject));
  const lacking = bySubject(actors).filter(({ subject }) => !expecting.has(subject) && !mayBeSetUnseen(program, subject, name));
  const parent = lacking[0] && parentOf(lacking[0]);
  if (!parent) return undefined;
  return {
    severity: "warning",
    at,
    message: `${code(name)} is nil for ${listed(lacking.map(({ subject }) => subject))}: it is set on the superclass ${named(parent.subject)}, and a subclass inherits methods, but not a class's own \`@\` variables.`,
    related: [atSite(parent.site, `This sets ${code(name)} for ${named(parent.subject)} alone`), ...atActors(lacking, "reads it", parent.site)],
  };
}

function variableReport(program: Program, use: VariableUse): Report | undefined {
  const { holders, name, region } = use;
  if (!holders || assigns(use) || use.access === "test" || !hasSubclasses(holders) || expectsNil(program, use)) return undefined;
  return report(program, name, nameOf(use), holders, region.methods, () => actorsOf(program, use, holders));
}

export const classIvarNotInherited: Rule = {
  id: "class-ivar-not-inherited",
  explanation: {
    summary: "A class-level `@x` is set for a parent and read through a subclass",
    reports: "A class-level `@x` that is set for a class, and read for one of its subclasses that never gets one of its own. The code must show the read: a call on the subclass, or on one of its instances.",
    why: "A class is an object, and its `@x` is an ordinary instance variable of that object. A subclass is another object: it inherits the method that reads the variable, but not the variable, and so gets nil. "
      + "Fall back on `superclass`, copy the value in `inherited`, or use ActiveSupport's `class_attribute`.",
    example: `class Yarn
  class << self
    attr_accessor :ply
  end

  self.ply = 4
end

class SockYarn < Yarn; end

SockYarn.ply * 2
`,
    useInstead: `class Yarn
  class << self
    attr_writer :ply

    def ply = @ply || superclass.ply
  end

  self.ply = 4
end

class SockYarn < Yarn; end

SockYarn.ply * 2
`,
    leavesAlone: "A lazy `||=`, a copy in `inherited`, a `superclass` fallback, and any other code that is ready for nil.",
  },

  check(file, program) {
    const reports = new Map<string, Report>();
    for (const use of instanceVariablesIn(program, file)) {
      const found = reports.has(use.name) ? undefined : variableReport(program, use);
      if (found) reports.set(use.name, found);
    }
    for (const reader of attributeReadersIn(program, file)) {
      const selves = selvesOfMethod(reader);
      const { variable } = reader.body;
      const actors = (): Actor[] => callsReaching(program, reader).filter(({ receivers }) => receivers && concreteClasses(receivers).some(isClassSide)).flatMap((call) => actorsOfCall(program, call));
      const found = !reports.has(variable) && hasSubclasses(selves) ? report(program, variable, definitionOf(reader), selves, [reader], actors) : undefined;
      if (found) reports.set(variable, found);
    }
    return reports.values();
  },
};
