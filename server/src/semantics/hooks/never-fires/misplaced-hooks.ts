import { descendantsOf, hasAncestor } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { attachedNamespace, type Mixing, type Namespace } from "../../../graph/namespace";
import { callersOf } from "../../calls/callers";
import { hasImaginedHosts } from "../../chains/imagined-hosts";
import { callsSuper, isDamaged } from "../../code/method-code";
import { hostsOf } from "../../code/selves";
import type { Program } from "../../program";
import { asHook, type Hook, HOOK_NAMES, hooksOf, modulesMixedBy, verbOfHook, VERBS } from "../hooks";
import { takesHost } from "./host-parameter";
import { hasRun, type UnfiredHook, whyHookNeverFires, writtenMixings } from "./mixing-hooks";

/** The names of the hooks for the three verbs, and what people write in their place. */
export const HOOK_LIKE = /^(on_)?(includ|extend|prepend)(ed?|es|s|ing|d)?$/;

/** Whether the instance methods of a class or module are `self.` methods of modules, and so may be their hooks. */
function servesModules({ graph }: Program, namespace: Namespace): boolean {
  const moduleClass = graph.core("Module");
  return descendantsOf(namespace).some((each) => {
    if (each.kind === "singleton") return attachedNamespace(each)?.kind === "module";
    return each.kind === "class" && (hasAncestor(each, moduleClass) || hasAncestor(moduleClass, each));
  });
}

function mixingsWithVerb({ module, verb }: Hook): Mixing[] {
  return writtenMixings(module).filter((mixing) => mixing.verb === verb);
}

/** Whether a method is written like a hook, and not as an ordinary one such as `def extended(days)`. */
function looksLikeHook(program: Program, hook: Hook, method: Method): boolean {
  if (takesHost(method)) return true;
  if (!verbOfHook(method.name) || hook.code.node.parameters.length !== 1) return false;
  return mixingsWithVerb(hook).length > 0 && program.calls(method.name).isEmpty;
}

function misnamedHook(program: Program, hook: Hook, method: Method): UnfiredHook | undefined {
  const mixings = mixingsWithVerb(hook);
  if (mixings.length === 0 || hasRun(program, hook)) return undefined;
  if (method.owner.methods.has(HOOK_NAMES[hook.verb])) return undefined;
  // `def self.include(mod)` that calls `super` overrides `Module#include`.
  return callsSuper(method) ? undefined : { kind: "misnamed", hook, mixings };
}

/** For a module that other modules extend: `def included` beside `def self.extended`, where classes include it too. */
function hookBesideItsTwin(program: Program, hook: Hook, method: Method): UnfiredHook | undefined {
  const hasTwin = VERBS.some((verb) => hooksOf(program.graph, hook.module, verb).length > 0);
  const mixings = mixingsWithVerb(hook).filter(({ host }) => !servesModules(program, host));
  return hasTwin && mixings.length > 0 && !callsSuper(method) ? { kind: "instance-side", hook, mixings } : undefined;
}

/**
 * For a module without hosts. A hook that is meant for the modules which extend it cannot know their constants, so one
 * that hands out the module's own `ClassMethods` is meant for the module's own hosts.
 */
function hookForImaginedHosts(program: Program, hook: Hook): UnfiredHook | undefined {
  const { module } = hook;
  if (module.singleton.methods.has(HOOK_NAMES.extend) || !hasImaginedHosts(program, module)) return undefined;
  const handsOutOwnModule = modulesMixedBy(program.graph, hook).some(({ mixin }) => mixin.parent === module);
  return handsOutOwnModule ? { kind: "instance-side", hook, mixings: [] } : undefined;
}

function instanceSideHook(program: Program, hook: Hook, method: Method): UnfiredHook | undefined {
  const { module } = hook;
  if (module.singletonIfAny?.methods.has(method.name)) return undefined;
  if (servesModules(program, module)) return hookBesideItsTwin(program, hook, method);
  if (hasRun(program, hook)) return undefined;
  const matching = mixingsWithVerb(hook);
  if (matching.length > 0) return { kind: "instance-side", hook, mixings: matching };
  if (writtenMixings(module).length === 0) return hookForImaginedHosts(program, hook);
  // A hook that passes the call on, or that another hook hands out, is there for those hosts that are modules.
  if (callsSuper(method) || hostsOf(module).length === 0) return undefined;
  const mixings = writtenMixings(module).filter(({ cause }) => !cause);
  return mixings.length > 0 ? { kind: "instance-side", hook, mixings } : undefined;
}

/** Why Ruby never calls a method whose name is `HOOK_LIKE` as the hook that it was meant to be. */
export function whyMethodNeverFires(program: Program, method: Method): UnfiredHook | undefined {
  const { owner, name } = method;
  const attached = attachedNamespace(owner);
  const module = attached ? (attachedNamespace(attached) ?? attached) : owner;
  const verb = VERBS.find((each) => name.includes(each.replace(/e$/, "")));
  const hook = verb && module.kind === "module" ? asHook(module, verb, method) : undefined;
  if (!hook || isDamaged(method)) return undefined;
  if (attached === module && verbOfHook(name)) return whyHookNeverFires(program, hook);

  if (!looksLikeHook(program, hook, method) || callersOf(program, method).length > 0) return undefined;
  if (attached === module) return misnamedHook(program, hook, method);
  if (!verbOfHook(name)) return undefined;
  if (!attached) return instanceSideHook(program, hook, method);
  const mixings = mixingsWithVerb(hook);
  return mixings.length > 0 && !hasRun(program, hook) ? { kind: "too-deep", hook, mixings } : undefined;
}
