import { descendantsOf, hasAncestor } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { attachedNamespace, type Mixing, type Namespace, type Verb } from "../../../graph/namespace";
import { contains } from "../../../syntax/walk";
import { callersOf } from "../../calls/callers";
import { subjectOf } from "../../chains/sides";
import { mayBeMixedUnseen } from "../../chains/unseen-mixing";
import { calledName, callsSuper, codeContains, isDamaged, survivesAsAlias } from "../../code/method-code";
import { hostsOf } from "../../code/selves";
import { comesBefore } from "../../loading/fixed-order";
import type { Program } from "../../program";
import { asHook, type Hook, HOOK_NAMES, modulesMixedBy, reactsTo, takesHost, verbOfHook, VERBS } from "../hooks";

/** Why Ruby never calls something that was written as a module's hook. `mixings` are those that should have set it off. */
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

export const HOOK_LIKE = /^(on_)?(includ|extend|prepend)(ed?|es|s|ing|d)?$/;
/** A hook that objects to its verb is meant never to fire. */
const OBJECTS = /^(raise|fail|abort|warn|deprecat\w*)$/;

/** The mixings that the code wrote, with those that a Concern keeps waiting. `extend self` makes no host. */
function writtenMixings(module: Namespace): Mixing[] {
  return module.hosts.filter(({ site, host }) => site && host !== module.singleton);
}

function hasRun({ graph: { trace } }: Program, { method, code }: Hook): boolean {
  return method?.body.kind === "def"
    ? trace.replayed(code.file, method.body.site.node.unit)
    : trace.contexts.has(code.node);
}

/** Whether the hosts have all that the hook would give them, because it only mixes in what they have mixed in themselves. */
function isRedundant({ graph }: Program, hook: Hook, mixings: readonly Mixing[]): boolean {
  const onlyMixes = hook.code.node.body.every(
    (node) => node.kind === "super" || VERBS.some((verb) => verb === calledName(node)),
  );
  return (
    onlyMixes &&
    modulesMixedBy(graph, hook).every(({ mixin, onClassSide }) =>
      mixings.every(({ host }) =>
        hasAncestor(
          host.attached?.type === "instance" ? host : onClassSide ? subjectOf(host).singleton : subjectOf(host),
          mixin,
        ),
      ),
    )
  );
}

/** Whether some mixings with other verbs go without a hook that has something to give them. */
export function isMissedBy(program: Program, hook: Hook, mixings: readonly Mixing[]): boolean {
  const { module, method, code } = hook;
  if (method && (callersOf(program, method).length > 0 || survivesAsAlias(method, module.singleton))) return false;
  return (
    mixings.every(({ certain, verb }) => certain && !reactsTo(program.graph, module, verb)) &&
    !isRedundant(program, hook, mixings) &&
    !contains(code.node, (node) => OBJECTS.test(calledName(node) ?? ""))
  );
}

/** For a hook that is in its proper place. */
export function whyHookIsDead(program: Program, hook: Hook): UnfiredHook | undefined {
  const { module, verb, method, code } = hook;
  const mixings = writtenMixings(module);
  const [first] = mixings;
  if (
    !first ||
    hasRun(program, hook) ||
    (method && (!method.certain || callersOf(program, method).length > 0 || survivesAsAlias(method, module.singleton)))
  )
    return undefined;
  const matching = mixings.filter((mixing) => mixing.verb === verb);
  const current = method && method.owner.methods.get(method.name);
  if (method && current !== method) {
    const lost =
      current?.certain &&
      current.site?.node !== method.site?.node &&
      matching.length > 0 &&
      comesBefore(program, method, current, module);
    return lost && !codeContains(current, (node) => node.kind === "call" && node.name === "call")
      ? { kind: "replaced", hook, mixings: matching, by: current }
      : undefined;
  }
  if (matching.length > 0) {
    const missed = matching.every(
      (mixing) => method && mixing.site?.file === code.file && !mixing.cause && mixing.time < method.time,
    );
    return missed && !isRedundant(program, hook, matching) ? { kind: "too-late", hook, mixings: matching } : undefined;
  }
  return isMissedBy(program, hook, mixings) && !mayBeMixedUnseen(program, module, verb)
    ? { kind: "other-verb", hook, mixings, verb: first.verb }
    : undefined;
}

/** Whether the instance methods of a module are, or may become, the `self.` methods of other modules. */
function servesModules(program: Program, module: Namespace): boolean {
  const moduleClass = program.graph.core("Module");
  return (
    descendantsOf(module).some((each) =>
      each.kind === "singleton"
        ? attachedNamespace(each)?.kind === "module"
        : each.kind === "class" && (hasAncestor(each, moduleClass) || hasAncestor(moduleClass, each)),
    ) ||
    (!module.hosts.some(({ verb }) => verb === "extend") && mayBeMixedUnseen(program, module, "extend"))
  );
}

/** For any method whose name is `HOOK_LIKE`. */
export function whyMethodIsDead(program: Program, method: Method): UnfiredHook | undefined {
  const { owner, name } = method;
  const attached = attachedNamespace(owner);
  const module = attached ? (attachedNamespace(attached) ?? attached) : owner;
  const verb = VERBS.find((each) => name.includes(each.slice(0, 6)));
  const hook = verb && module.kind === "module" && !isDamaged(method) ? asHook(module, verb, method) : undefined;
  if (!hook) return undefined;
  if (attached === module && verbOfHook(name)) return whyHookIsDead(program, hook);

  const mixings = writtenMixings(module).filter((mixing) => mixing.verb === verb);
  const takesOne =
    hook.code.node.parameters.length === 1 && verbOfHook(name) !== undefined && program.calls(name).isEmpty;
  if (!takesHost(method) && !(takesOne && mixings.length > 0)) return undefined;
  if (hasRun(program, hook) || callersOf(program, method).length > 0) return undefined;
  if (attached === module) {
    // `def self.include(mod)` may be meant to override `Module#include`.
    const hasPurpose =
      owner.methods.has(HOOK_NAMES[hook.verb]) ||
      callsSuper(method) ||
      (name !== verb && program.calls(name).some(({ receivers }) => !receivers));
    return mixings.length > 0 && !hasPurpose ? { kind: "misnamed", hook, mixings } : undefined;
  }
  if (!verbOfHook(name)) return undefined;
  if (attached) return mixings.length > 0 ? { kind: "too-deep", hook, mixings } : undefined;
  // What a hook hands to its hosts may be meant for those among them that are modules, and so may a hook that passes the call on.
  const meant =
    mixings.length > 0 || callsSuper(method) ? mixings : writtenMixings(module).filter(({ cause }) => !cause);
  const misplaced =
    meant.length > 0 &&
    hostsOf(module).length > 0 &&
    !module.singletonIfAny?.methods.has(name) &&
    !servesModules(program, module);
  return misplaced ? { kind: "instance-side", hook, mixings: meant } : undefined;
}
