import { hasAncestor } from "../../graph/ancestors";
import type { Namespace, Verb } from "../../graph/namespace";
import { CONCERN_CLASS_METHODS } from "../../libraries/concern";
import { isClassSide, subjectOf } from "../chains/sides";
import { hostsOf } from "../code/selves";
import { isConcern } from "./hooks";

/** A mixin's nested `ClassMethods` or `InstanceMethods`. The name is a custom, and means nothing to Ruby. */
export interface NestedModule {
  readonly mixin: Namespace;
  readonly module: Namespace;
  /** What a host must do with it. */
  readonly verb: Verb;
}

/** The verb that a module's name asks for, by custom. */
export function customaryVerb(name: string): Verb | undefined {
  if (/^(class|singleton|static)_?methods?$/i.test(name)) return "extend";
  return /^instance_?methods?$/i.test(name) ? "include" : undefined;
}

function hasNoUse(module: Namespace): boolean {
  return module.hosts.length === 0 && !module.singletonIfAny?.methods.size && !isConcern(module);
}

/** A Concern sees to its `ClassMethods` itself, unless it is only ever extended. */
function isWiredByConcern(mixin: Namespace, name: string): boolean {
  if (name !== CONCERN_CLASS_METHODS || !isConcern(mixin)) return false;
  return mixin.hosts.length === 0 || mixin.hosts.some(({ verb }) => verb !== "extend");
}

/** The nested modules that a mixin must hand to its hosts. With `wanted`, an unused one of any name counts. */
export function nestedModulesOf(mixin: Namespace, wanted?: Verb): NestedModule[] {
  const nested: NestedModule[] = [];
  if (mixin.kind !== "module") return nested;
  for (const [name, { value: module }] of mixin.constants) {
    if (module.type !== "namespace" || module.kind !== "module" || module.parent !== mixin) continue;
    const verb = customaryVerb(name) ?? (wanted && hasNoUse(module) ? wanted : undefined);
    if (verb && !isWiredByConcern(mixin, name)) nested.push({ mixin, module, verb });
  }
  return nested;
}

/** The classes and modules that have the mixin on either side. */
export function intendedHostsOf({ mixin }: NestedModule): Namespace[] {
  const hosts = hostsOf(mixin).filter((host) => host.kind === "class" || isClassSide(host));
  return [...new Set(hosts.map(subjectOf))].filter((subject) => subject !== mixin);
}

/** Whether a nested module was mixed in near a class: then the verb or its receiver is at fault. */
export function isMiswired({ mixin, module }: NestedModule, subject: Namespace): boolean {
  return [subject, subject.singleton, subject.singleton.singletonIfAny, mixin.singleton].some(
    (side) => side && hasAncestor(side, module),
  );
}
