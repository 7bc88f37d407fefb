import type { Namespace, Verb } from "../../graph/namespace";
import { projectLineOf } from "../../graph/trace";
import type { Site } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import { hostsOf } from "../code/selves";
import { asHook, type Hook, hooksOf, isConcern, modulesMixedBy, VERBS } from "../hooks/hooks";
import { isFromGem, isTestOnly } from "../loading/file-purposes";
import type { Program } from "../program";
import { isInProject, isKnownModule } from "../state/families";
import { isClassSide, mixingOf, subjectOf } from "./sides";

/**
 * A library's mixin has its hosts in the code of its users, which is out of view. So we imagine them: two unrelated
 * classes whose superclass has its own `inherited`, and a subclass of one, each using the mixin as it is meant to be
 * used.
 */

/**
 * The side of a host that gets a module's instance methods: `include` gives them to its instances, `extend` to the
 * class.
 */
export type HostSide = "instance" | "class";

/** A module whose methods a host gets by using a mixin: the mixin itself, or one that comes with it. */
export interface Landing {
  /** What the host names in its `include` or `extend`. */
  readonly mixin: Namespace;
  readonly module: Namespace;
  /** Undefined if nothing shows whether hosts are to include the mixin or extend it. */
  readonly side: HostSide | undefined;
}

/** Whether the shipped code has a class or module that uses a mixin. The mixin's `extend self` does not count. */
function hasShippedHost(program: Program, mixin: Namespace): boolean {
  return hostsOf(mixin).some((host) => subjectOf(host) !== mixin && !isTestOnly(program, subjectOf(host)));
}

/** Whether a module may have hosts out of view: a gem declares it, or no code but tests uses it so far. */
export function hasImaginedHosts(program: Program, module: Namespace): boolean {
  if (module.kind !== "module" || module.origin !== "source" || isTestOnly(program, module)) return false;
  return isFromGem(program, module) || !hasShippedHost(program, module);
}

/** The verbs that a mixin is written for: those that hosts in view use, or else those that it has a hook for. */
export function intendedVerbs({ graph }: Program, mixin: Namespace): Verb[] {
  const used = VERBS.filter((verb) => mixin.hosts.some((each) => each.verb === verb && subjectOf(each.host) !== mixin));
  if (used.length > 0) return used;
  const hooked = VERBS.filter((verb) => hooksOf(graph, mixin, verb).length > 0);
  return hooked.length === 0 && isConcern(mixin) ? ["include"] : hooked;
}

/** A hook, with the mixin's own `self.` methods that it hands the work to: `def self.included(host) = equip(host)`. */
function withHelpers(hook: Hook): Hook[] {
  const hooks = [hook];
  for (const { code, module, verb } of hooks) {
    for (const node of descendants(code.node)) {
      const isOnSelf = node.kind === "call" && (!node.receiver || node.receiver.kind === "self");
      const method = isOnSelf ? module.singleton.methods.get(node.name) : undefined;
      const helper = method && asHook(module, verb, method);
      if (helper && !hooks.some((each) => each.method === method)) hooks.push(helper);
    }
  }
  return hooks;
}

/** What a host gets along with a mixin: what its hooks mix in, and a Concern's `ClassMethods` and dependencies. */
function broughtBy({ graph }: Program, mixin: Namespace, verb: Verb): { module: Namespace; verb: Verb }[] {
  const byHooks = hooksOf(graph, mixin, verb)
    .flatMap(withHelpers)
    .flatMap((hook) => modulesMixedBy(graph, hook))
    .map(({ mixin: module, onClassSide }) => ({ module, verb: onClassSide ? "extend" : "include" }) as const);
  if (verb === "extend" || !isConcern(mixin)) return byHooks;
  const dependencies = graph.trace.concerns.get(mixin)?.dependencies ?? [];
  const classMethods = mixin.constants.get("ClassMethods")?.value;
  return [
    ...byHooks,
    ...dependencies.map((dependency) => ({ module: dependency.mixin, verb })),
    ...(classMethods?.type === "namespace" ? [{ module: classMethods, verb: "extend" } as const] : []),
  ];
}

function findLandings(program: Program, mixin: Namespace): Landing[] {
  const verbs = intendedVerbs(program, mixin);
  if (verbs.length === 0) return mixin.segment.map((module) => ({ mixin, module, side: undefined }));
  const steps = verbs.map((verb) => ({ module: mixin, verb }));
  const landings: Landing[] = [];
  for (const step of steps) {
    const side = step.verb === "extend" ? "class" : "instance";
    const hasLanded = (module: Namespace): boolean =>
      landings.some((each) => each.module === module && each.side === side);
    for (const module of step.module.segment) if (!hasLanded(module)) landings.push({ mixin, module, side });
    for (const next of broughtBy(program, step.module, step.verb))
      if (!steps.some(({ module, verb }) => module === next.module && verb === next.verb)) steps.push(next);
  }
  return landings;
}

/** Every module whose methods a host gets by using a mixin, the mixin first. No host needs to be in view. */
export function landingsOf(program: Program, mixin: Namespace): readonly Landing[] {
  return program.memo(findLandings, mixin);
}

/** The modules directly inside another that have an `included` hook, as the `Glue` of a gem does. */
function hookedModulesIn({ graph }: Program, outer: Namespace): Namespace[] {
  return [...outer.constants.values()]
    .flatMap(({ value }) => (value.type === "namespace" && value.parent === outer ? value : []))
    .filter((module) => hooksOf(graph, module, "include").length > 0);
}

function findImaginedLandings(program: Program, module: Namespace): Landing[] {
  const through = (mixin: Namespace): Landing[] =>
    hasImaginedHosts(program, mixin) ? landingsOf(program, mixin).filter((each) => each.module === module) : [];
  if (module.kind !== "module") return [];
  for (let outer = module.parent; outer?.kind === "module"; outer = outer.parent) {
    const landings = through(outer).filter(({ side }) => side !== undefined);
    if (landings.length > 0) return landings;
  }
  const siblings = module.parent?.origin === "source" ? program.memo(hookedModulesIn, module.parent) : [];
  const besides = siblings
    .filter((each) => each !== module)
    .flatMap(through)
    .filter(({ side }) => side === "class");
  return besides.length > 0 ? besides : through(module);
}

/**
 * How the methods of a module get to an imagined host. For `Paged::ClassMethods` that is through `Paged`, on the class
 * side. Empty if the module has no imagined hosts.
 */
export function imaginedLandingsOf(program: Program, module: Namespace): readonly Landing[] {
  return program.memo(findImaginedLandings, module);
}

/**
 * The project's line that gave a class a library's module on either side: its `include`, or the call of a macro that
 * does the `include`. Undefined if the class has the module only through a library's superclass.
 */
export function broughtInAt(host: Namespace, module: Namespace): Site | undefined {
  const mixing = mixingOf(host, module) ?? mixingOf(host.singleton, module);
  return mixing && projectLineOf(mixing);
}

/** A module that a gem's own class or module extends holds the settings of that one, and no macros for others. */
function servesOwnCode(program: Program, { mixin, module }: Landing): boolean {
  const hosts = hostsOf(mixin).map(subjectOf);
  return mixin === module && hosts.some((host) => isInProject(host) && !isTestOnly(program, host));
}

/** Any object can be extended. It takes an `include`, or a class in view, to show that the hosts are classes. */
function isForClasses(program: Program, mixin: Namespace): boolean {
  if (intendedVerbs(program, mixin).some((verb) => verb !== "extend")) return true;
  return hostsOf(mixin).some((host) => isClassSide(host) && !isKnownModule(subjectOf(host)));
}

/** The mixin through which the classes of a library's users get the methods of a module as class methods, if any. */
export function mixinGivingMacros(program: Program, module: Namespace): Namespace | undefined {
  return imaginedLandingsOf(program, module)
    .filter((landing) => landing.side === "class" && !servesOwnCode(program, landing))
    .find(({ mixin }) => isForClasses(program, mixin))?.mixin;
}
