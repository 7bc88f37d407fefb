import { chainGapsOf, gapsOf } from "../../graph/ancestors";
import type { Cause } from "../../graph/context";
import type { Method } from "../../graph/method";
import { definitionsInChain, findMethod, lookupMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace } from "../../graph/namespace";
import { append, type MissedCall } from "../../graph/trace";
import { ADDED_TO_EVERY_MODULE, ADDED_TO_EVERY_OBJECT } from "../../libraries/habits";
import type { Site } from "../../syntax/source-file";
import { hostsOf } from "../code/selves";
import type { Program } from "../program";
import { HOOK_NAMES, hookSteps, isConcern, reactsTo } from "./hooks";

/** A mixing into a plain module, at which the mixin's hooks fire and go no further. */
export interface Stop extends Mixing {
  readonly site: Site;
}

/** Each `include` or `prepend` into a module, of a mixin that has something to do for it. */
export function stopsIn({ graph }: Program, module: Namespace): Stop[] {
  return module.mixins.flatMap((mixing) => {
    const { site, certain, cause, mixin, verb } = mixing;
    return site &&
      certain &&
      !cause &&
      (isConcern(mixin) ||
        findMethod(mixin.singleton, HOOK_NAMES[verb])?.owner.origin !== "core" ||
        reactsTo(graph, mixin, verb))
      ? { ...mixing, site }
      : [];
  });
}

export function isFrom(stop: Stop, cause: Cause | undefined): boolean {
  return hookSteps(cause).some(({ site, receiver }) => site.node === stop.site.node && receiver === stop.mixin);
}

/** The class methods that the hooks gave to the module in between. */
export function effectsStoppedAt(_program: Program, stop: Stop): Method[] {
  const singleton = stop.host.singletonIfAny;
  const extended =
    singleton?.mixins.filter(({ cause }) => isFrom(stop, cause)).flatMap(({ mixin }) => mixin.segment) ?? [];
  return [
    ...[...(singleton?.methods.values() ?? [])].filter(({ cause }) => isFrom(stop, cause)),
    ...extended.flatMap(({ methods }) => [...methods.values()]),
  ];
}

function missesInHooks({ graph }: Program): Map<Namespace, MissedCall[]> {
  const found = new Map<Namespace, MissedCall[]>();
  for (const misses of graph.trace.misses.values()) {
    for (const miss of misses)
      if (miss.cause && miss.certain && miss.receiver.type === "namespace" && miss.receiver.kind === "module")
        append(found, miss.receiver, miss);
  }
  for (const misses of found.values()) misses.sort((a, b) => a.time - b.time);
  return found;
}

export interface LoadFailure {
  readonly site: Site;
  readonly name: string;
  readonly claim: "raises" | "mistake";
  /** The macro, where a class is known to have it. */
  readonly meant: Method | undefined;
}

/** An alias that the hooks made in the module in between, of a method that only the final class has. */
export function failedAlias(stop: Stop): { site: Site; name: string } | undefined {
  const { host } = stop;
  for (const { body, site, cause, certain } of host.methods.values()) {
    if (body.kind !== "alias" || body.original || !site || !certain || !isFrom(stop, cause) || gapsOf(host).length > 0)
      continue;
    if (hostsOf(host).some((each) => definitionsInChain(each, body.originalName).some(({ owner }) => owner !== host)))
      return { site, name: body.originalName };
  }
  return undefined;
}

/** Whether some code is part of such an alias, which is reported where the hook stops. */
export function isAliasOnIntermediateModule(program: Program, module: Namespace, { file, node }: Site): boolean {
  return (
    module.kind === "module" &&
    program
      .memo(stopsIn, module)
      .map(failedAlias)
      .some(
        (alias) => alias?.site.file === file && alias.site.node.start <= node.start && node.end <= alias.site.node.end,
      )
  );
}

/** The calls that the hooks made on the module in between, of macros that only classes have. */
export function loadFailures(program: Program, stop: Stop): LoadFailure[] {
  const { host, mixin } = stop;
  return (program.graphMemo(missesInHooks, undefined).get(host) ?? []).flatMap((miss): LoadFailure[] => {
    const { name, site, cause } = miss;
    if (!isFrom(stop, cause) || ADDED_TO_EVERY_OBJECT.has(name) || ADDED_TO_EVERY_MODULE.test(name)) return [];
    const lookup = lookupMethod(host.singleton, name);
    // The gaps that these very calls left do not count.
    if (
      lookup.kind === "found" ||
      (lookup.kind === "unknown" && lookup.gaps.some(({ reason }) => reason !== "unknown-call" && reason !== "macro"))
    )
      return [];
    if (
      program
        .uses(site.file, site.file.nodesAt(site.node.start).unit)
        .calls.some(({ node, guarded }) => node === site.node && guarded)
    )
      return [];
    const classes = hostsOf(mixin).filter(({ kind }) => kind === "class");
    const meant = [...classes.map(({ singleton }) => singleton), program.graph.core("Class")]
      .map((each) => findMethod(each, name))
      .find((each) => each !== undefined);
    if (meant) return [{ ...miss, claim: "raises", meant }];
    return classes.some(({ singleton }) => chainGapsOf(singleton).some(({ reason }) => reason === "unresolved"))
      ? [{ ...miss, claim: "mistake", meant }]
      : [];
  });
}
