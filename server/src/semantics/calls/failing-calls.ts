import type { Cause } from "../../graph/context";
import { findEntry, findMethod } from "../../graph/method-lookup";
import { attachedNamespace, classOf, type Namespace } from "../../graph/namespace";
import { railsMacroOwner } from "../../libraries/rails/names";
import { SEND_METHODS } from "../../syntax/reshaping";
import { Role } from "../../syntax/roles";
import type { UnitRef } from "../../syntax/source-file";
import { mentionsAsCall } from "../code/macro-arguments";
import { concreteClasses, hostsOf, type Selves } from "../code/selves";
import type { CallUse } from "../code/uses";
import { isMixedIntoFragment } from "../loading/fragments";
import type { Program } from "../program";
import { callerOn } from "./callers";
import { forwardingBaseOf } from "./forwarding-bases";
import { hostlessCaller, hostlessMixinOf, outOfReach, type OutOfReach, waitingHookOf } from "./hostless-mixins";
import { isPassedOver, mayBePassedOver } from "./passed-over";

/**
 * A call whose receiver has no such method in the graph. That alone proves nothing: a rule must find the method that
 * was meant, and the doubts about the call must then be weighed.
 */
export interface FailingCall {
  readonly use: CallUse;
  /** Where the lookup starts: `Order` for a call on an instance, and its singleton class for a call on `Order`. */
  readonly receiver: Namespace;
  /** Every class that must lack the method for the finding to hold. */
  readonly lacking: readonly Namespace[];
  /** Whether the call works for other receivers, as in a mixin that only some of its hosts use in full. */
  readonly partial: boolean;
  /** Whether it fails for every receiver that it can have, so that a fix may rewrite the call itself. */
  readonly always: boolean;
  /** If false, the receiver may also be a descendant. */
  readonly exact: boolean;
  /** If it failed while loading, inside a hook or macro: how the loader got there. */
  readonly cause?: Cause;
  /** Set if it stands in a mixin that may have hosts which the graph does not show. */
  readonly hostsUnseen?: boolean;
  /** Set if that mixin has no host in view at all. `receiver` is then the mixin. */
  readonly outOfReach?: OutOfReach;
}

const NONE: readonly FailingCall[] = [];

/** `OrderMailer.receipt` and `Current.user` reach the instance method. */
function isForwardedByLibrary(lookup: Namespace, name: string): boolean {
  const subject = attachedNamespace(lookup);
  const method = subject && findMethod(subject, name);
  return method?.visibility === "public" && method.owner.origin !== "core" && forwardingBaseOf(lookup) !== undefined;
}

function answers(lookup: Namespace, use: CallUse): boolean {
  const entry = findEntry(lookup, use.name);
  return entry ? !isPassedOver(entry, use) : isForwardedByLibrary(lookup, use.name);
}

/** Failures that the loader ran into. It knows receivers that we cannot read off the code, such as a hook's `base`. */
function seenWhileLoading({ graph }: Program, use: CallUse, always: boolean): FailingCall[] {
  return (graph.trace.misses.get(use.node) ?? [])
    .filter(({ certain, name, receiver }) => certain && name === use.name && !findEntry(classOf(receiver), name))
    .filter(({ receiver }) => receiver.type !== "namespace" || receiver.origin !== "unresolved")
    .map(({ receiver, cause }) => {
      const lookup = classOf(receiver);
      return { use, receiver: lookup, lacking: [lookup], partial: false, always, exact: true, cause };
    });
}

/** `send("#{name}=", value)`, where the loader knew the name. */
function sentWhileLoading(program: Program, use: CallUse): FailingCall[] {
  const names = new Set(program.graph.trace.misses.get(use.node)?.map(({ name }) => name));
  return [...names]
    .filter((name) => program.graph.knowsMethod(name))
    .flatMap((name) => seenWhileLoading(program, { ...use, name, args: use.args.slice(1) }, false));
}

/** Whether a module may also serve hosts that the graph does not show. */
export function hasUnseenHosts(program: Program, module: Namespace): boolean {
  if (module.kind !== "module") return false;
  if (program.graph.trace.escaped.has(module) || program.memo(strayModules, undefined).has(module)) return true;
  return isMixedIntoFragment(program, module);
}

function strayModules({ graph }: Program): Set<Namespace> {
  return new Set(graph.trace.strayMixins.all.flatMap(({ mixin }) => mixin.segment));
}

function findHosts(_: Program, module: Namespace): readonly Namespace[] {
  return hostsOf(module);
}

function findHostsLacking(program: Program, [module, name]: readonly [Namespace, string]): Namespace[] {
  return program.memo(findHosts, module).filter((host) => !findEntry(host, name));
}

/** A mixin may have hundreds of hosts, and calls the same few of their methods over and over. */
function hostsLacking(program: Program, module: Namespace, name: string): readonly Namespace[] {
  return program.memoOfPair(findHostsLacking, module, name);
}

/** The one module that these lookups stand for, if they do. */
function onlyModuleOf([only, another]: readonly Namespace[]): Namespace | undefined {
  return !another && only?.kind === "module" ? only : undefined;
}

function failuresOnKnownReceivers(program: Program, use: CallUse, receivers: Selves): FailingCall[] {
  const { onSelf, name, region } = use;
  const { exact } = receivers;
  const mixin = onSelf ? onlyModuleOf(receivers.classes) : undefined;
  const classes = mixin ? program.memo(findHosts, mixin) : concreteClasses(receivers);
  const lacking = mixin ? hostsLacking(program, mixin, name) : classes.filter((each) => !answers(each, use));
  // A module function may be meant for includers alone, even if the project has none.
  const servesIncluders = onSelf && receivers.classes.some((each) => each.kind === "module" && answers(each, use));
  const partial = servesIncluders || lacking.length < classes.length;
  const hostsUnseen = !exact && region.selves?.classes.some((each) => hasUnseenHosts(program, each));
  const always = !partial && !hostsUnseen;
  const seen = seenWhileLoading(program, use, always);
  if (partial && (use.conditional || region.methods.length === 0)) return seen;
  const read = lacking.map((receiver): FailingCall => {
    if (partial) return { use, receiver, lacking: [receiver], partial, always, exact };
    return { use, receiver, lacking, partial, always, exact, hostsUnseen };
  });
  return [...seen, ...read];
}

function failureWithoutHost(program: Program, use: CallUse): FailingCall | undefined {
  const caller = hostlessCaller(program, use);
  const found = caller && outOfReach(program, caller.module, use.name, caller.to);
  if (!caller || !found) return undefined;
  const lookups = { receiver: caller.module, lacking: found.lacking, exact: false };
  return { use, ...lookups, partial: false, always: true, hostsUnseen: true, outOfReach: found };
}

/** Without a method of its name, a call has no near miss. A library's macro is one even where it was not read. */
function mayHaveNearMiss({ graph }: Program, name: string, inBody: boolean): boolean {
  return graph.knowsMethod(name) || (inBody && railsMacroOwner(name) !== undefined);
}

/** The ways in which a call may fail, best known first. */
export function failuresOf(program: Program, use: CallUse): readonly FailingCall[] {
  const { name, receivers, region, unit } = use;
  if (SEND_METHODS.has(name)) return sentWhileLoading(program, use);
  if (receivers?.classes.every((each) => answers(each, use)) || !mayHaveNearMiss(program, name, unit === 0))
    return NONE;
  const hostless = failureWithoutHost(program, use);
  if (hostless) return [hostless];
  if (receivers) return failuresOnKnownReceivers(program, use, receivers);
  return seenWhileLoading(program, use, region.node === use.file.unit(0) && !use.conditional);
}

/** False if the names in a unit show that `failuresOf` finds nothing in it; with `only`, for the calls of that name. */
export function mayHoldFailures(program: Program, ref: UnitRef, only?: string): boolean {
  const sketch = program.sketch(ref);
  if (!sketch || waitingHookOf(program, ref)) return true;
  const hostless = hostlessMixinOf(sketch.selves);
  return sketch.someCall(only, (name, lookups, role) => {
    const onSelf = role === Role.selfCall;
    if (hostless && role !== Role.shownCall)
      return outOfReach(program, hostless, name, onSelf ? "self" : "own-class") !== undefined;
    const isFoundIn = (lookup: Namespace): boolean => {
      const entry = findEntry(lookup, name);
      return entry !== undefined && !mayBePassedOver(entry, lookup, onSelf);
    };
    if (lookups?.every(isFoundIn) || !program.graph.knowsMethod(name)) return false;
    const mixin = onSelf && lookups ? onlyModuleOf(lookups) : undefined;
    return !mixin || hostsLacking(program, mixin, name).length > 0;
  });
}

function findFailingCalls(program: Program, name: string): CallUse[] {
  return mentionsAsCall(program, name)
    .filter((ref) => mayHoldFailures(program, ref, name))
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter((call) => call.name === name && !call.guarded && failuresOf(program, call).length > 0);
}

/** The calls of a name that may fail, in libraries too. */
export function failingCallsNamed(program: Program, name: string): readonly CallUse[] {
  return program.memo(findFailingCalls, name);
}

/** For a partial failure: the call that makes the method run for this receiver. Without one, it may never do so. */
export function reachedFrom(program: Program, { use: { region, onSelf }, receiver }: FailingCall): CallUse | undefined {
  // For `self.class.x`, the method must run on an instance.
  const self = onSelf ? receiver : attachedNamespace(receiver);
  return self && region.methods.map((method) => callerOn(program, method, self)).find((call) => call !== undefined);
}
