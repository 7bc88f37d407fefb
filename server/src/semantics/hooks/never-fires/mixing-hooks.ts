import { hasAncestor } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import type { Mixing, Namespace, Verb } from "../../../graph/namespace";
import { contains } from "../../../syntax/walk";
import { callersOf } from "../../calls/callers";
import { subjectOf } from "../../chains/sides";
import { calledName, codeContains, survivesAsAlias } from "../../code/method-code";
import type { Program } from "../../program";
import { type Hook, isMixingCall, modulesMixedBy, reactsTo } from "../hooks";

/** Why Ruby never calls something that was written as a module's hook. `mixings` are those that should set it off. */
export type UnfiredHook = { readonly hook: Hook; readonly mixings: readonly Mixing[] } &
  /** `def included`, with no `self.` */
  (
    | { readonly kind: "instance-side" }
    /** `def self.included` inside `class << self` */
    | { readonly kind: "too-deep" }
    /** `def self.include` */
    | { readonly kind: "misnamed" }
    /** Its module is mixed in with another verb only. */
    | { readonly kind: "other-verb"; readonly verb: Verb }
    /** It is defined after the last mixing. */
    | { readonly kind: "too-late" }
    /** Another definition takes its place before the first mixing. */
    | { readonly kind: "replaced"; readonly by: Method }
  );

/** A hook that objects to its verb is meant never to fire. */
const OBJECTIONS = /^(raise|fail|abort|warn|deprecat\w*)$/;

/** The mixings that the code wrote. `extend self` makes no host. */
export function writtenMixings(module: Namespace): Mixing[] {
  return module.hosts.filter(({ site, host }) => site && host !== module.singleton);
}

export function hasRun({ graph: { trace } }: Program, { method, code }: Hook): boolean {
  return method?.body.kind === "def"
    ? trace.replayed(code.file, method.body.site.node.unit)
    : trace.contexts.has(code.node);
}

/** `def self.extended(base) = included(base)`, or `alias extended included`. */
function isCalledByCode(program: Program, { method, module }: Hook): boolean {
  return method !== undefined && (callersOf(program, method).length > 0 || survivesAsAlias(method, module.singleton));
}

function sideOf(host: Namespace, onClassSide: boolean): Namespace {
  if (host.attached?.type === "instance") return host;
  return onClassSide ? subjectOf(host).singleton : subjectOf(host);
}

/** Whether a hook only mixes in what the hosts have mixed in themselves. */
function isRedundant({ graph }: Program, hook: Hook, mixings: readonly Mixing[]): boolean {
  if (!hook.code.node.body.every((node) => node.kind === "super" || isMixingCall(node))) return false;
  return modulesMixedBy(graph, hook).every(({ mixin, onClassSide }) =>
    mixings.every(({ host }) => hasAncestor(sideOf(host, onClassSide), mixin)),
  );
}

/** Whether some mixings with other verbs go without a hook that has something to give them. */
export function isMissedBy(program: Program, hook: Hook, mixings: readonly Mixing[]): boolean {
  if (isCalledByCode(program, hook)) return false;
  if (mixings.some(({ verb }) => reactsTo(program.graph, hook.module, verb))) return false;
  if (contains(hook.code.node, (node) => OBJECTIONS.test(calledName(node) ?? ""))) return false;
  return !isRedundant(program, hook, mixings);
}

function replacedHook(hook: Hook, method: Method, mixings: readonly Mixing[]): UnfiredHook | undefined {
  const by = method.owner.methods.get(method.name);
  if (!by || by.site?.node === method.site?.node || mixings.length === 0) return undefined;
  // old = method(:included); define_singleton_method(:included) { |base| old.call(base) }
  const callsOldOne = codeContains(by, (node) => calledName(node) === "call");
  return callsOldOne ? undefined : { kind: "replaced", hook, mixings, by };
}

function lateHook(program: Program, hook: Hook, mixings: readonly Mixing[]): UnfiredHook | undefined {
  const { method, code } = hook;
  const standsAbove = ({ site, cause, time }: Mixing): boolean => {
    if (site?.file !== code.file || cause) return false;
    return method ? time < method.time : site.node.start < code.node.start;
  };
  if (!mixings.every(standsAbove) || isRedundant(program, hook, mixings)) return undefined;
  return { kind: "too-late", hook, mixings };
}

/** Why no mixing in the graph sets off a hook that is in its proper place. */
export function whyHookNeverFires(program: Program, hook: Hook): UnfiredHook | undefined {
  const { module, verb, method } = hook;
  const mixings = writtenMixings(module);
  const [first] = mixings;
  if (!first || hasRun(program, hook) || isCalledByCode(program, hook)) return undefined;
  const matching = mixings.filter((mixing) => mixing.verb === verb);
  if (method && method.owner.methods.get(method.name) !== method) return replacedHook(hook, method, matching);
  if (matching.length > 0) return lateHook(program, hook, matching);
  return isMissedBy(program, hook, mixings) ? { kind: "other-verb", hook, mixings, verb: first.verb } : undefined;
}
