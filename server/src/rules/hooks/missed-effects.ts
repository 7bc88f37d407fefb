import type { Evidence } from "../../evidence/finding";
import { definitionOf, firstLineOf, nameOf } from "../../evidence/locations";
import { ancestorsOf, descendantsOf, hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { append, type Mutation } from "../../graph/trace";
import { exactText, type Value } from "../../graph/value";
import { hookSteps, reactsTo } from "../../semantics/hooks/hooks";
import { isFrom, type Stop } from "../../semantics/hooks/intermediate-modules";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";

/** An effect whose absence raises nothing. `loss` is a clause that says what the hosts lack. */
export interface MissedState {
  readonly hosts: readonly Namespace[];
  readonly loss: string;
  readonly evidence: readonly Evidence[];
}

function missedInherited(finals: readonly Namespace[], effects: readonly Method[]): MissedState | undefined {
  const hook = effects.find(({ name }) => name === "inherited");
  const at = hook && definitionOf(hook);
  const hosts = finals.filter(
    ({ subclasses, singleton }) =>
      subclasses.some(({ kind }) => kind === "class") &&
      !ancestorsOf(singleton).some(({ methods }) => methods.get("inherited")?.site?.node === hook?.site?.node),
  );
  return at && hosts.length > 0
    ? {
        hosts,
        loss: "its `inherited` never sees their subclasses",
        evidence: [{ at, message: "A module has no subclasses" }],
      }
    : undefined;
}

/** A class-level `@x` that the hook set on the module, and that is read on a class where nothing sets it. */
function missedVariable(program: Program, stop: Stop, finals: readonly Namespace[]): MissedState | undefined {
  for (const name of stop.host.ivars.keys()) {
    const accesses = program.graph.trace.accesses.get(name) ?? [];
    const write = accesses.find(
      ({ kind, holder, cause, value }) =>
        kind === "write" && holder === stop.host && value?.type !== "nil" && isFrom(stop, cause),
    );
    const unset = finals.filter((each) => !accesses.some(({ kind, holder }) => kind === "write" && holder === each));
    const uses = write && unset.length > 0 ? program.variablesNamed(name) : [];
    if (
      !write ||
      uses.some(
        ({ access, node }) =>
          access === "test" || access === "default" || (access === "write" && node !== write.site.node),
      )
    )
      continue;
    const seen = accesses.find(({ kind, holder, certain }) => kind === "read" && certain && unset.includes(holder));
    const written = uses.find(({ holders }) =>
      holders?.classes.some((each) => unset.includes(attachedNamespace(each) ?? stop.host)),
    );
    const read = seen?.site ?? written;
    if (!read) continue;
    return {
      hosts: seen ? [seen.holder] : unset,
      loss: `\`${name}\` is set on the module, and is nil on the class`,
      evidence: [
        { at: firstLineOf(write.site), message: `The hook sets \`${name}\` here` },
        { at: nameOf(read), message: "This reads nil" },
      ],
    };
  }
  return undefined;
}

/** A class method that was to override one which the class inherits. */
function missedOverride(
  program: Program,
  { host }: Stop,
  finals: readonly Namespace[],
  effects: readonly Method[],
): MissedState | undefined {
  for (const effect of effects) {
    const hosts = finals.filter(
      ({ singleton, superclass }) =>
        superclass &&
        findMethod(singleton, effect.name)?.site &&
        findMethod(singleton, effect.name) === findMethod(superclass.singleton, effect.name) &&
        findMethod(singleton, effect.name)?.site?.node !== effect.site?.node,
    );
    const calls = hosts.length > 0 ? program.callsNamed(effect.name) : [];
    const call = calls.find(({ receivers }) => hosts.some(({ singleton }) => receivers?.classes.includes(singleton)));
    const at = definitionOf(effect);
    if (!call || !at || calls.some(({ receivers }) => receivers?.classes.includes(host.singleton))) continue;
    return {
      hosts,
      loss: `\`${effect.name}\` is still the superclass's there`,
      evidence: [
        { at, message: "This does not reach the class" },
        { at: nameOf(call), message: "This calls the superclass's" },
      ],
    };
  }
  return undefined;
}

function itemsOf(collection: Value): readonly Value[] {
  if (collection.type === "hash") return [...collection.entries.values()].flat();
  return collection.type === "array" ? collection.items : [];
}

/** What hooks surely changed in place, by each `include` that led to it. */
function mutationsByMixing({ graph }: Program): Map<Node, Mutation[]> {
  const found = new Map<Node, Mutation[]>();
  for (const mutation of graph.trace.mutations)
    for (const { site } of mutation.certain ? hookSteps(mutation.cause) : []) append(found, site.node, mutation);
  return found;
}

/** A hook that keeps a list of its hosts, in which this is the only module. */
function missedRegistration(program: Program, stop: Stop, finals: readonly Namespace[]): MissedState | undefined {
  const stands = (item: Value, subject: Namespace): boolean =>
    item === subject || (subject.name !== undefined && exactText(item) === subject.name);
  const entry = program
    .graphMemo(mutationsByMixing, undefined)
    .get(stop.site.node)
    ?.find(({ object, cause }) => isFrom(stop, cause) && itemsOf(object).some((item) => stands(item, stop.host)));
  const items = entry ? itemsOf(entry.object) : [];
  const unexpected = items.some(
    (item) =>
      finals.some((each) => stands(item, each)) ||
      (item !== stop.host && item.type === "namespace" && item.kind === "module"),
  );
  if (!entry || unexpected) return undefined;
  return {
    hosts: finals,
    loss: "its list of hosts gets the module, and not the class",
    evidence: [{ at: firstLineOf(entry.site), message: "The hook records its host here" }],
  };
}

export function missedState(program: Program, stop: Stop, effects: readonly Method[]): MissedState | undefined {
  const { host, mixin } = stop;
  // Whoever has a hook of their own, or mixes in the mixin again, may make up for it.
  if (host.hosts.some(({ verb }) => reactsTo(program.graph, host, verb))) return undefined;
  const finals = descendantsOf(host).filter(
    (each) =>
      each.kind === "class" &&
      each.origin === "source" &&
      each.segment.includes(host) &&
      !mixin.hosts.some((mixing) => mixing.host.kind === "class" && hasAncestor(each, mixing.host)),
  );
  if (finals.length === 0) return undefined;
  return (
    missedInherited(finals, effects) ??
    missedOverride(program, stop, finals, effects) ??
    missedVariable(program, stop, finals) ??
    missedRegistration(program, stop, finals)
  );
}
