import { type Method, MIXIN_HOOKS } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { hasImaginedHosts, mixinGivingMacros } from "../../semantics/chains/imagined-hosts";
import { isClassSide, isUniversal } from "../../semantics/chains/sides";
import type { Region } from "../../semantics/code/uses";
import { isTestOnly } from "../../semantics/loading/file-purposes";
import type { Program } from "../../semantics/program";
import {
  type ClassVariable,
  isRelayed,
  type Reference,
  runsOfReference,
} from "../../semantics/state/class-variable-references";
import { classesWith, loadsWith, ultimateSubject } from "../../semantics/state/families";
import { standsInHookOf } from "../../semantics/state/surroundings";

/** Which code that uses a module's `@@x` runs for the module's hosts, and which hosts those are. */

/** The methods that code is part of, even inside a block whose `self` is unknown. */
function methodsAround({ methods, outer }: Region): readonly Method[] {
  return methods.length > 0 || !outer ? methods : methodsAround(outer);
}

/** Whether code stands in a method that a hook would define on a host, had it run. */
function isInPendingMethod(program: Program, reference: Reference): boolean {
  const { unit, region } = reference.use;
  return unit > 0 && methodsAround(region).length === 0 && standsInHookOf(program, reference.base, reference.use);
}

/** The owners of the methods through which hosts get at the variable; for an `included` block, the hosts themselves. */
export function waysIn(program: Program, reference: Reference): readonly Namespace[] {
  const { use, accessor, base, owner } = reference;
  const methods = methodsAround(use.region);
  if (isRelayed(reference)) return methods.map((method) => method.owner);
  if (base.kind !== "module" || (!accessor && use.node.kind !== "cvar")) return [];
  if (isInPendingMethod(program, reference)) return [base];
  const owners = (accessor ? [accessor] : methods).map((method) => method.owner);
  const ways = owners.length > 0 ? owners : (use.region.selves?.classes ?? []);
  const isOwn = (way: Namespace): boolean => way.attached !== undefined && [base, owner].includes(ultimateSubject(way));
  // `module_function` leaves a copy for hosts, which counts once there are any.
  return ways.some(isOwn) ? ways.filter((way) => !isOwn(way) && way.hosts.length > 0) : ways;
}

/** `def self.included(host) = @@host = host` */
export function keepsLastHost({ use, stored, inPlace }: Reference): boolean {
  return stored === "derived" && !inPlace && use.region.methods.some(({ name }) => MIXIN_HOOKS.has(name));
}

/** Whether it is the call of a `mattr_*` accessor in code that is not the mixin's. */
export function isOutsideCall({ use, variable, owner }: Reference): boolean {
  const isMixins = (method: Method): boolean =>
    method.owner === owner || (method.owner.kind === "module" && method.owner.parent === owner);
  return !variable && !methodsAround(use.region).some(isMixins);
}

/**
 * The classes and modules that share the variable, those that use it first. A test's own classes count only for a
 * test's mixin. What is mixed into `Object` or `Module` reaches every class, so there only those count that use it.
 */
export function hostsSharing(program: Program, { owner, references }: ClassVariable): Namespace[] {
  const mixedIn = references.filter((reference) => waysIn(program, reference).length > 0);
  const all = new Set(classesWith(mixedIn.flatMap((reference) => waysIn(program, reference))));
  const runs = mixedIn.flatMap((reference) => runsOfReference(program, reference));
  const using = runs.map(({ subject }) => subject).filter((subject) => all.has(subject));
  const isEverywhere = owner.copies.some(({ host }) => isUniversal(host)) || all.has(program.graph.core("Class"));
  const counts = (host: Namespace): boolean =>
    host !== owner && (!isTestOnly(program, host) || isTestOnly(program, owner));
  return [...new Set(isEverywhere ? using : [...using, ...all])].filter(counts);
}

/** Whether two of some hosts can be in one process. */
export function areSeveral(program: Program, hosts: readonly Namespace[]): boolean {
  const meets = (host: Namespace, { declarations: [site] }: Namespace): boolean =>
    !site || loadsWith(program, host, site);
  return hosts.some((host) => hosts.some((other) => other !== host && meets(host, other)));
}

/** Whether code stands in a class method that a library gives to the classes of its users. */
export function isInLibraryMacro(program: Program, reference: Reference): boolean {
  const { use, base } = reference;
  if (isInPendingMethod(program, reference)) {
    const nodes = use.file.nodesAt(use.file.defOf(use.unit)?.start ?? 0);
    const isOnClass = use.file.defOf(use.unit)?.target || nodes.some(({ kind }) => kind === "singleton-class");
    return Boolean(isOnClass) && hasImaginedHosts(program, base);
  }
  return waysIn(program, reference).some((way) =>
    isClassSide(way)
      ? standsInHookOf(program, reference.base, reference.use) && hasImaginedHosts(program, base)
      : mixinGivingMacros(program, way) !== undefined,
  );
}
