import { HOOKS, type Method } from "../../graph/method";
import { findMethod, findSuperMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Mixing } from "../../graph/namespace";
import { mayBeCalled } from "../calls/callers";
import { hasUnseenHosts } from "../calls/failing-calls";
import { callsSuper } from "../code/method-code";
import type { Program } from "../program";
import { isUniversal, mixinsIn, otherSide, subjectOf } from "./sides";
import { superFindsNothing } from "./super-target";

/** A mixin's method that is written to override `target`, and never comes before it. No call raises: the old method goes on running. */
export interface MissedOverride {
  readonly method: Method;
  readonly target: Method;
  readonly mixing: Mixing;
}

/** A prepended wrapper whose `super` has nothing to call on its side of the host, while the other side has the method. */
export function wrapperOnWrongSide(program: Program, mixing: Mixing): MissedOverride | undefined {
  const { mixin, host, verb, certain } = mixing;
  if (
    verb !== "prepend" ||
    !certain ||
    host.attached?.type === "instance" ||
    mixin.hosts.length > 1 ||
    hasUnseenHosts(program, mixin)
  )
    return undefined;
  for (const method of mixin.methods.values()) {
    const target = callsSuper(method) ? findMethod(otherSide(host), method.name) : undefined;
    // A class is an object too, so what is prepended to `Object` is on both of its sides.
    if (target && target !== method && !isUniversal(target.owner) && superFindsNothing(host, method))
      return { method, target, mixing };
  }
  return undefined;
}

/** A mixin's `def self.x` that nothing calls, while its host has a class method `x` that a method of the mixin would come before. */
export function singletonOverride(program: Program, method: Method): MissedOverride | undefined {
  const module = attachedNamespace(method.owner);
  if (module?.kind !== "module" || method.cause || HOOKS.has(method.name) || module.methods.has(method.name))
    return undefined;
  for (const mixing of module.hosts) {
    const { singleton, kind } = subjectOf(mixing.host);
    const target =
      kind === "class" && mixing.site?.file.role === "project" ? findMethod(singleton, method.name) : undefined;
    if (
      !target ||
      target.owner.origin === "core" ||
      target.cause?.receiver === module ||
      target.owner.parent === module
    )
      continue;
    const isMeant = mixing.verb === "prepend" || callsSuper(method) || target.owner !== singleton;
    if (isMeant && !mayBeCalled(program, method)) return { method, target, mixing };
  }
  return undefined;
}

/** A mixin's `def self.x`, where the `super` in its host's class method `x` has nothing to call. */
export function singletonTargetOf({ name, owner }: Method): Omit<MissedOverride, "method"> | undefined {
  const host = attachedNamespace(owner);
  if (!host || HOOKS.has(name) || findSuperMethod(owner, owner, name)) return undefined;
  for (const { namespace, mixing } of [...mixinsIn(host), ...mixinsIn(owner)]) {
    const target = namespace.singletonIfAny?.methods.get(name);
    if (target?.site) return { target, mixing };
  }
  return undefined;
}
