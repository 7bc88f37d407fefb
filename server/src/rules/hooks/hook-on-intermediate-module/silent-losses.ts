import type { Evidence } from "../../../evidence/finding";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { hasAncestor } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { definitionsInChain, findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { append, type Mutation } from "../../../graph/trace";
import { exactText, type Value } from "../../../graph/value";
import { hostsOf } from "../../../semantics/code/selves";
import type { VariableUse } from "../../../semantics/code/uses";
import { hookRunsAround, isCausedBy } from "../../../semantics/hooks/hook-runs";
import { reactsTo } from "../../../semantics/hooks/hooks";
import { classMethodsLeftAt, type IntermediateMixing } from "../../../semantics/hooks/intermediate-modules";
import { hasSubclasses } from "../../../semantics/hooks/subclassing";
import type { Program } from "../../../semantics/program";
import type { Node } from "../../../syntax/nodes";
import { atDefinition, code } from "../../wording";

/** An effect of a hook whose absence raises nothing. `loss` is a clause that says what the hosts lack. */
export interface SilentLoss {
  readonly hosts: readonly Namespace[];
  readonly loss: string;
  readonly evidence: readonly Evidence[];
}

/** An `include` in a module, with the classes that include that module in turn. */
interface Route {
  readonly mixing: IntermediateMixing;
  readonly classes: readonly Namespace[];
}

/** An `inherited` that was to watch the subclasses of the class. */
function lostInherited(program: Program, { mixing, classes }: Route): SilentLoss | undefined {
  const hook = program.memo(classMethodsLeftAt, mixing).find(({ name }) => name === "inherited");
  if (!hook) return undefined;
  const hasHook = ({ singleton }: Namespace): boolean =>
    definitionsInChain(singleton, "inherited").some(({ site }) => site?.node === hook.site?.node);
  const hosts = classes.filter((each) => hasSubclasses(each) && !hasHook(each));
  if (hosts.length === 0) return undefined;
  const evidence = atDefinition(hook, "A module has no subclasses");
  return { hosts, loss: "its `inherited` never sees their subclasses", evidence };
}

function keepsInherited({ singleton, superclass }: Namespace, override: Method): boolean {
  const found = findMethod(singleton, override.name);
  if (!superclass || !found?.site || found.site.node === override.site?.node) return false;
  return found === findMethod(superclass.singleton, override.name);
}

/** A class method that was to override one which the class inherits. */
function lostOverride(program: Program, { mixing, classes }: Route): SilentLoss | undefined {
  for (const override of program.memo(classMethodsLeftAt, mixing)) {
    const hosts = classes.filter((each) => keepsInherited(each, override));
    if (hosts.length === 0) continue;
    const calls = program.calls(override.name);
    const [call] = calls.onAnyOf(hosts.map(({ singleton }) => singleton));
    const servesModule = calls.onAnyOf([mixing.host.singleton]).length > 0;
    if (!call || servesModule) continue;
    return {
      hosts,
      loss: `${code(override.name)} is still the superclass's there`,
      evidence: [
        ...atDefinition(override, "This does not reach the class"),
        { at: nameOf(call), message: "This calls the superclass's" },
      ],
    };
  }
  return undefined;
}

function lostVariableNamed(program: Program, { mixing, classes }: Route, name: string): SilentLoss | undefined {
  const accesses = program.graph.trace.accesses.get(name) ?? [];
  const writes = accesses.filter(({ kind }) => kind === "write");
  const write = writes.find(({ holder, cause }) => holder === mixing.host && isCausedBy(mixing, cause));
  const unset = classes.filter((each) => !writes.some(({ holder }) => holder === each));
  if (!write || write.value?.type === "nil" || unset.length === 0) return undefined;
  const uses = program.variablesNamed(name);
  const makesUpForIt = ({ access, node }: VariableUse): boolean =>
    access === "test" || access === "default" || (access === "write" && node !== write.site.node);
  if (uses.some(makesUpForIt)) return undefined;
  const readWhileLoading = accesses.find(
    ({ kind, holder, certain }) => kind === "read" && certain && unset.includes(holder),
  );
  const isOnUnsetClass = (lookup: Namespace): boolean => unset.some(({ singleton }) => singleton === lookup);
  const read = readWhileLoading?.site ?? uses.find(({ holders }) => holders?.classes.some(isOnUnsetClass));
  return (
    read && {
      hosts: readWhileLoading ? [readWhileLoading.holder] : unset,
      loss: `${code(name)} is set on the module, and is nil on the class`,
      evidence: [
        { at: firstLineOf(write.site), message: `The hook sets ${code(name)} here` },
        { at: nameOf(read), message: "This reads nil" },
      ],
    }
  );
}

/** A class-level `@x` that the hook set on the module, and that is read on a class where nothing sets it. */
function lostVariable(program: Program, route: Route): SilentLoss | undefined {
  for (const name of route.mixing.host.ivars.keys()) {
    const loss = lostVariableNamed(program, route, name);
    if (loss) return loss;
  }
  return undefined;
}

function itemsOf({ object }: Mutation): readonly Value[] {
  return object.type === "hash" ? [...object.entries.values()].flat() : object.items;
}

/** What hooks surely changed in place, by each `include` that led to it. */
function mutationsByMixing({ graph }: Program): Map<Node, Mutation[]> {
  const found = new Map<Node, Mutation[]>();
  for (const mutation of graph.trace.mutations.all)
    for (const { site } of mutation.certain ? hookRunsAround(mutation.cause) : []) append(found, site.node, mutation);
  return found;
}

function lists(mutation: Mutation, subject: Namespace): boolean {
  return itemsOf(mutation).some((item) => item === subject || (subject.name && exactText(item) === subject.name));
}

/** A hook that keeps a list of its hosts, in which this is the only module. */
function lostRegistration(program: Program, { mixing, classes }: Route): SilentLoss | undefined {
  const { host, site } = mixing;
  const mutations = program.memo(mutationsByMixing, undefined).get(site.node) ?? [];
  const entry = mutations.find((each) => isCausedBy(mixing, each.cause) && lists(each, host));
  if (!entry || classes.some((each) => lists(entry, each))) return undefined;
  const isOtherModule = (item: Value): boolean => item !== host && item.type === "namespace" && item.kind === "module";
  if (itemsOf(entry).some(isOtherModule)) return undefined;
  return {
    hosts: classes,
    loss: "its list of hosts gets the module, and not the class",
    evidence: [{ at: firstLineOf(entry.site), message: "The hook records its host here" }],
  };
}

export function silentLossAt(program: Program, mixing: IntermediateMixing): SilentLoss | undefined {
  const { host, mixin } = mixing;
  // A module with a hook of its own has taken the matter in hand.
  if (host.hosts.some(({ verb }) => reactsTo(program.graph, host, verb))) return undefined;
  const hasMixinItself = (each: Namespace): boolean =>
    mixin.hosts.some((other) => other.host.kind === "class" && hasAncestor(each, other.host));
  const classes = hostsOf(host).filter(
    (each) => each.kind === "class" && each.origin === "source" && !hasMixinItself(each),
  );
  if (classes.length === 0) return undefined;
  const route = { mixing, classes };
  return (
    lostInherited(program, route) ??
    lostOverride(program, route) ??
    lostVariable(program, route) ??
    lostRegistration(program, route)
  );
}
