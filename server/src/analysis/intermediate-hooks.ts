import { ancestorsOf, chainGapsOf, descendantsOf, hasAncestor } from "../graph/ancestors";
import type { Cause } from "../graph/context";
import type { Method } from "../graph/method";
import { findMethod, lookupMethod } from "../graph/method-lookup";
import { attachedNamespace, type Mixing, type Namespace } from "../graph/namespace";
import { append, type MissedCall } from "../graph/trace";
import type { Node } from "../syntax/nodes";
import type { Site } from "../syntax/source-file";
import type { Evidence } from "./finding";
import { hookSteps, isConcern, reactsTo } from "./hooks";
import { ADDED_TO_EVERY_MODULE, ADDED_TO_EVERY_OBJECT } from "./library-habits";
import { definitionOf, firstLineOf, nameOf } from "./locations";
import type { Program } from "./program";
import { hostsOf } from "./selves";

/** A mixing into a plain module, at which the mixin's hooks fire and go no further. */
export interface Stop extends Mixing {
  readonly site: Site;
}

/** The stops that one `include` or `prepend` makes in a module. */
export function stopsAt(call: Node, module: Namespace): Stop[] {
  return module.mixins.flatMap((mixing) => (mixing.site?.node === call && mixing.certain && !mixing.cause && !isConcern(module) ? { ...mixing, site: mixing.site } : []));
}

function isFrom(stop: Stop, cause: Cause | undefined): boolean {
  return hookSteps(cause).some(({ site, receiver }) => site.node === stop.site.node && receiver === stop.mixin);
}

/** The class methods that the hooks gave to the module in between. */
export function effectsStoppedAt(stop: Stop): Method[] {
  const singleton = stop.host.singletonIfAny;
  const extended = singleton?.mixins.filter(({ cause }) => isFrom(stop, cause)).flatMap(({ mixin }) => mixin.segment) ?? [];
  return [...[...(singleton?.methods.values() ?? [])].filter(({ cause }) => isFrom(stop, cause)), ...extended.flatMap(({ methods }) => [...methods.values()])];
}

function missesInHooks({ graph }: Program): Map<Namespace, MissedCall[]> {
  const found = new Map<Namespace, MissedCall[]>();
  for (const misses of graph.trace.misses.values()) {
    for (const miss of misses) if (miss.cause && miss.certain && miss.receiver.type === "namespace" && miss.receiver.kind === "module") append(found, miss.receiver, miss);
  }
  return found;
}

export interface LoadFailure extends MissedCall {
  readonly severity: "error" | "warning";
  /** The macro, where a class is known to have it. */
  readonly meant: Method | undefined;
}

/** The calls that the hooks made on the module in between, of macros that only classes have. */
export function loadFailures(program: Program, stop: Stop): LoadFailure[] {
  const { host, mixin } = stop;
  return (program.memo(missesInHooks, undefined).get(host) ?? []).flatMap((miss): LoadFailure[] => {
    const { name, site, cause } = miss;
    if (!isFrom(stop, cause) || ADDED_TO_EVERY_OBJECT.has(name) || ADDED_TO_EVERY_MODULE.test(name)) return [];
    const lookup = lookupMethod(host.singleton, name);
    // The gaps that these very calls left do not count.
    if (lookup.kind === "found" || (lookup.kind === "unknown" && lookup.gaps.some(({ reason }) => reason !== "unknown-call" && reason !== "macro"))) return [];
    if (program.uses(site.file, site.file.nodesAt(site.node.start).unit).calls.some(({ node, guarded }) => node === site.node && guarded)) return [];
    const classes = hostsOf(mixin).filter(({ kind }) => kind === "class");
    const meant = [...classes.map(({ singleton }) => singleton), program.graph.core("Class")].map((each) => findMethod(each, name)).find((each) => each !== undefined);
    if (meant) return [{ ...miss, severity: "error", meant }];
    return classes.some(({ singleton }) => chainGapsOf(singleton).some(({ reason }) => reason === "unresolved")) ? [{ ...miss, severity: "warning", meant }] : [];
  });
}

/** An effect whose absence raises nothing. `loss` is a clause that says what the hosts lack. */
export interface MissedState {
  readonly hosts: readonly Namespace[];
  readonly loss: string;
  readonly evidence: readonly Evidence[];
}

function missedInherited(finals: readonly Namespace[], effects: readonly Method[]): MissedState | undefined {
  const hook = effects.find(({ name }) => name === "inherited");
  const at = hook && definitionOf(hook);
  const hosts = finals.filter(({ subclasses, singleton }) => subclasses.some(({ kind }) => kind === "class")
    && !ancestorsOf(singleton).some(({ methods }) => methods.get("inherited")?.site?.node === hook?.site?.node));
  return at && hosts.length > 0 ? { hosts, loss: "its `inherited` never sees their subclasses", evidence: [{ at, message: "A module has no subclasses" }] } : undefined;
}

/** A class-level `@x` that the hook set on the module, and that is read on a class where nothing sets it. */
function missedVariable(program: Program, stop: Stop, finals: readonly Namespace[]): MissedState | undefined {
  for (const name of stop.host.ivars.keys()) {
    const accesses = program.graph.trace.accesses.get(name) ?? [];
    const write = accesses.find(({ kind, holder, cause, value }) => kind === "write" && holder === stop.host && value?.type !== "nil" && isFrom(stop, cause));
    const unset = finals.filter((each) => !accesses.some(({ kind, holder }) => kind === "write" && holder === each));
    const uses = write && unset.length > 0 ? program.variablesNamed(name) : [];
    if (!write || uses.some(({ access, node }) => access === "test" || access === "default" || (access === "write" && node !== write.site.node))) continue;
    const seen = accesses.find(({ kind, holder, certain }) => kind === "read" && certain && unset.includes(holder));
    const written = uses.find(({ holders }) => holders?.classes.some((each) => unset.includes(attachedNamespace(each) ?? stop.host)));
    const read = seen?.site ?? written;
    if (!read) continue;
    return {
      hosts: seen ? [seen.holder] : unset,
      loss: `\`${name}\` is set on the module, and is nil on the class`,
      evidence: [{ at: firstLineOf(write.site), message: `The hook sets \`${name}\` here` }, { at: nameOf(read), message: "This reads nil" }],
    };
  }
  return undefined;
}

/** A hook that keeps a list of its hosts, where all the others on it are classes. */
function missedRegistration(program: Program, stop: Stop, finals: readonly Namespace[]): MissedState | undefined {
  const entry = program.graph.trace.mutations.find(({ object, cause, certain }) => certain && object.type === "array" && object.items.includes(stop.host) && isFrom(stop, cause));
  const items = entry?.object.type === "array" && !entry.object.open ? entry.object.items : [];
  const hosts = finals.filter((each) => !items.includes(each));
  const amongClasses = items.every((item) => item === stop.host || (item.type === "namespace" && item.kind === "class"));
  if (!entry || items.length === 0 || !amongClasses || hosts.length < finals.length) return undefined;
  return { hosts, loss: "its list of hosts gets the module, and not the class", evidence: [{ at: firstLineOf(entry.site), message: "The hook records its host here" }] };
}

export function missedState(program: Program, stop: Stop, effects: readonly Method[]): MissedState | undefined {
  const { host, mixin } = stop;
  // Whoever has a hook of their own, or mixes in the mixin again, may make up for it.
  if (!reactsTo(program.graph, mixin, stop.verb) && !isConcern(mixin)) return undefined;
  if (host.hosts.some(({ verb }) => reactsTo(program.graph, host, verb))) return undefined;
  const finals = descendantsOf(host).filter((each) => each.kind === "class" && each.origin === "source" && each.segment.includes(host)
    && !mixin.hosts.some((mixing) => mixing.host.kind === "class" && hasAncestor(each, mixing.host)));
  return finals.length === 0 ? undefined : missedInherited(finals, effects) ?? missedVariable(program, stop, finals) ?? missedRegistration(program, stop, finals);
}
