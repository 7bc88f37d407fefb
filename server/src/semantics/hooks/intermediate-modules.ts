import type { Method } from "../../graph/method";
import { definitionsInChain, findMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace } from "../../graph/namespace";
import { liesWithin } from "../../syntax/containment";
import type { Site } from "../../syntax/source-file";
import { hostsOf } from "../code/selves";
import type { Program } from "../program";
import { isCausedBy } from "./hook-runs";
import { HOOK_NAMES, isConcern, reactsTo } from "./hooks";

/** An `include` or `prepend` in a plain module. The mixin's hooks fire for that module, and go no further. */
export interface IntermediateMixing extends Mixing {
  readonly site: Site;
}

function hasWorkFor({ graph }: Program, { mixin, verb }: Mixing): boolean {
  const hasOwnHook = findMethod(mixin.singleton, HOOK_NAMES[verb])?.owner.origin !== "core";
  return hasOwnHook || isConcern(mixin) || reactsTo(graph, mixin, verb);
}

/** Each `include` or `prepend` in a module's body, of a mixin that has something to do for it. */
export function intermediateMixingsIn(program: Program, module: Namespace): IntermediateMixing[] {
  // What we take for a module without having read it may be a class.
  if (module.origin === "unresolved") return [];
  return module.mixins.flatMap((mixing) =>
    mixing.site && !mixing.cause && hasWorkFor(program, mixing) ? { ...mixing, site: mixing.site } : [],
  );
}

/** The class methods that the hooks gave to the module in between. */
export function classMethodsLeftAt(_: Program, mixing: IntermediateMixing): Method[] {
  const singleton = mixing.host.singletonIfAny;
  if (!singleton) return [];
  const isFromHooks = ({ cause }: Method | Mixing): boolean => isCausedBy(mixing, cause);
  const extended = singleton.mixins.filter(isFromHooks).flatMap(({ mixin }) => mixin.segment);
  return [
    ...[...singleton.methods.values()].filter(isFromHooks),
    ...extended.flatMap(({ methods }) => [...methods.values()]),
  ];
}

/** An alias that the hooks made in the module in between, of a method that only the final class has. */
export function failedAlias(mixing: IntermediateMixing): { alias: Method; site: Site; name: string } | undefined {
  const { host } = mixing;
  const classHasIt = (name: string): boolean =>
    hostsOf(host).some((each) => definitionsInChain(each, name).some(({ owner }) => owner !== host));
  for (const alias of host.methods.values()) {
    const { body, site, cause } = alias;
    if (body.kind !== "alias" || body.original || !site) continue;
    if (isCausedBy(mixing, cause) && classHasIt(body.originalName)) return { alias, site, name: body.originalName };
  }
  return undefined;
}

/** Whether some code is part of such an alias, which is reported at the `include`. */
export function isAliasOnIntermediateModule(program: Program, module: Namespace, site: Site): boolean {
  if (module.kind !== "module") return false;
  return program
    .memo(intermediateMixingsIn, module)
    .map(failedAlias)
    .some((alias) => alias && liesWithin(site, alias.site));
}
