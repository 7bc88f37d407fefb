import type { Cause } from "../../graph/context";
import type { Method } from "../../graph/method";
import { findEntry } from "../../graph/method-lookup";
import { attachedNamespace, classOf, type Namespace } from "../../graph/namespace";
import { SEND_METHODS } from "../../syntax/reshaping";
import { CALLS } from "../../syntax/roles";
import { concreteClasses, hostsOf } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { UnitRef } from "../index/name-index";
import { isMixedIntoFragment } from "../loading/fragments";
import type { Program } from "../program";
import { callerOn } from "./callers";

/**
 * A call whose receiver has no such method in the graph. That alone proves nothing: a rule must find the method that
 * was meant, and `judgeCall` must then find no other way in which the call could work.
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
  readonly cause: Cause | undefined;
}

const NONE: readonly FailingCall[] = [];

function isPrivateToKernel(method: Method | undefined): boolean {
  return method?.visibility === "private" && method.body.kind === "builtin" && method.owner.name === "Kernel";
}

/** `Report.print` finds the private `Kernel#print`, and raises just as if there were no such method. */
export function isKernelFunction(method: Method | undefined, { node, name }: Pick<CallUse, "node" | "name">): boolean {
  return (
    isPrivateToKernel(method) &&
    node.receiver !== undefined &&
    node.receiver.kind !== "self" &&
    (node.name === name || node.name === "public_send")
  );
}

function answers(lookup: Namespace, use: CallUse): boolean {
  const entry = findEntry(lookup, use.name);
  return entry !== undefined && !isKernelFunction(entry, use);
}

/** Failures that the loader ran into. It knows receivers that we cannot read off the code, such as a hook's `base`. */
function seenWhileLoading(program: Program, use: CallUse, always: boolean): FailingCall[] {
  const misses =
    program.graph.trace.misses
      .get(use.node)
      ?.filter(({ certain, name, receiver }) => certain && name === use.name && !findEntry(classOf(receiver), name)) ??
    [];
  return misses.map(({ receiver, cause }) => ({
    use,
    receiver: classOf(receiver),
    lacking: [classOf(receiver)],
    partial: false,
    always,
    exact: true,
    cause,
  }));
}

/** `send("#{name}=", value)`, where the loader knew the name. */
function sentWhileLoading({ graph }: Program, use: CallUse): readonly FailingCall[] {
  const misses = graph.trace.misses
    .get(use.node)
    ?.filter(
      ({ certain, name, receiver }) => certain && graph.knowsMethod(name) && !findEntry(classOf(receiver), name),
    );
  return (
    misses?.map(({ receiver, cause, name }) => ({
      use: { ...use, name, args: use.args.slice(1) },
      receiver: classOf(receiver),
      lacking: [classOf(receiver)],
      partial: false,
      always: false,
      exact: true,
      cause,
    })) ?? NONE
  );
}

/** Whether a module may also serve hosts that the graph does not show. */
export function hasUnseenHosts(program: Program, module: Namespace): boolean {
  return (
    module.kind === "module" &&
    (program.graph.trace.escaped.has(module) ||
      program.graphMemo(strayModules, undefined).has(module) ||
      isMixedIntoFragment(program, module))
  );
}

function strayModules({ graph }: Program): Set<Namespace> {
  return new Set(graph.trace.strayMixins.flatMap(({ mixin }) => mixin.segment));
}

/** A mixin may have hundreds of hosts, and calls the same few of their methods over and over. */
function hostsByName(
  _program: Program,
  module: Namespace,
): { readonly all: readonly Namespace[]; lacking(name: string): readonly Namespace[] } {
  const all = hostsOf(module);
  const known = new Map<string, readonly Namespace[]>();
  return {
    all,
    lacking(name) {
      const hosts = known.get(name) ?? all.filter((host) => !findEntry(host, name));
      known.set(name, hosts);
      return hosts;
    },
  };
}

function failuresOnKnownReceivers(program: Program, use: CallUse): readonly FailingCall[] {
  const { receivers, onSelf, name } = use;
  if (!receivers) return NONE;
  const [only, another] = receivers.classes;
  const hosts = onSelf && !another && only?.kind === "module" ? program.graphMemo(hostsByName, only) : undefined;
  const classes = hosts?.all ?? concreteClasses(receivers);
  const lacking = hosts?.lacking(name) ?? classes.filter((each) => !answers(each, use));
  const { exact } = receivers;
  // A module function may be meant for includers alone, even if the project has none.
  const servesIncluders =
    onSelf && another !== undefined && receivers.classes.some((each) => each.kind === "module" && answers(each, use));
  const everywhere =
    lacking.length === classes.length &&
    !servesIncluders &&
    !use.region.selves?.classes.some((each) => !exact && hasUnseenHosts(program, each));
  const seen = seenWhileLoading(program, use, everywhere);
  if (everywhere)
    return [
      ...seen,
      ...lacking.map((receiver) => ({ use, receiver, lacking, partial: false, always: true, exact, cause: undefined })),
    ];
  return use.conditional || use.region.methods.length === 0
    ? seen
    : [
        ...seen,
        ...lacking.map((receiver) => ({
          use,
          receiver,
          lacking: [receiver],
          partial: true,
          always: false,
          exact,
          cause: undefined,
        })),
      ];
}

/** The ways in which a call may fail, best known first. */
export function failuresOf(program: Program, use: CallUse): readonly FailingCall[] {
  const { name, receivers } = use;
  if (SEND_METHODS.has(name) && !use.guarded) return sentWhileLoading(program, use);
  if (use.guarded || receivers?.classes.every((each) => answers(each, use)) || !program.graph.knowsMethod(name))
    return NONE;
  return receivers
    ? failuresOnKnownReceivers(program, use)
    : seenWhileLoading(program, use, use.region.node === use.file.unit(0) && !use.conditional);
}

/** False if the names in a unit show that `failuresOf` finds nothing in it; with `only`, for the calls of that name. */
export function mayHoldFailures(program: Program, ref: UnitRef, only?: string): boolean {
  return (
    program.sketch(ref)?.someCall(only, (name, lookups, onSelf) => {
      const found = lookups?.every((lookup) => {
        const entry = findEntry(lookup, name);
        return entry !== undefined && (onSelf || !isPrivateToKernel(entry));
      });
      if (found || !program.graph.knowsMethod(name)) return false;
      const module = onSelf && lookups?.length === 1 && lookups[0]?.kind === "module" ? lookups[0] : undefined;
      return !module || program.graphMemo(hostsByName, module).lacking(name).length > 0;
    }) ?? true
  );
}

function findFailingCalls(program: Program, name: string): CallUse[] {
  return program
    .mentions(name, CALLS)
    .filter((ref) => mayHoldFailures(program, ref, name))
    .flatMap(({ file, unit }) =>
      program.uses(file, unit).calls.filter((call) => call.name === name && failuresOf(program, call).length > 0),
    );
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
