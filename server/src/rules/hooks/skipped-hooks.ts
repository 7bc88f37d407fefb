import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace } from "../../graph/namespace";
import {
  type UnfiredHook,
  HOOK_LIKE,
  isMissedBy,
  whyHookIsDead,
  whyMethodIsDead,
} from "../../semantics/hooks/never-fires/mixing-hooks";
import {
  type Hook,
  HOOK_NAMES,
  hooksOf,
  hookSteps,
  modulesMixedBy,
  reactsTo,
  VERBS,
} from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";

/** The method of a name that a hook gives, or would give, to its hosts. */
export function suppliedBy(
  { graph }: Program,
  hook: Hook,
  dead: UnfiredHook | undefined,
  name: string,
): Method | undefined {
  const classMethods = hook.method ? undefined : hook.module.constants.get("ClassMethods")?.value;
  const modules = [
    ...modulesMixedBy(graph, hook).map(({ mixin }) => mixin),
    ...(classMethods?.type === "namespace" ? [classMethods] : []),
  ];
  // Where the hook does fire, a call of the module's own method on the wrong side is a matter of the verb.
  return (
    modules
      .map((each) => (each !== hook.module || dead ? findMethod(each, name) : undefined))
      .find((method) => method !== undefined) ??
    graph
      .methodsNamed(name)
      .find(({ cause }) =>
        hookSteps(cause).some((step) => step.receiver === hook.module && step.name === HOOK_NAMES[hook.verb]),
      )
  );
}

function hookLikeMethods(_: Program, module: Namespace): Method[] {
  return [module, module.singleton, module.singleton.singletonIfAny]
    .flatMap((side) => [...(side?.methods.values() ?? [])])
    .filter(({ name }) => HOOK_LIKE.test(name))
    .flatMap((method) => (method.replaced ? [method, method.replaced] : method));
}

/** The hooks of a module that one mixing did not set off, each with the reason if it never fires at all. */
export function skippedHooks(program: Program, mixing: Mixing): { hook: Hook; dead: UnfiredHook | undefined }[] {
  const module = mixing.mixin;
  const misplaced = program
    .graphMemo(hookLikeMethods, module)
    .flatMap((method) => program.memo(whyMethodIsDead, method) ?? [])
    .map((dead) => ({ hook: dead.hook, dead }));
  const others = reactsTo(program.graph, module, mixing.verb)
    ? []
    : VERBS.flatMap((verb) => hooksOf(program.graph, module, verb));
  return [...misplaced, ...others.map((hook) => ({ hook, dead: whyHookIsDead(program, hook) }))];
}

/**
 * A hook that works for other hosts, and that this one loses by choosing between `include` and `prepend`.
 * `extend` does not count: a module that is used on both sides often needs its hook on one alone.
 */
export function hookLostBy(program: Program, mixing: Mixing): Hook | undefined {
  if (mixing.verb === "extend" || mixing.cause || mixing.host.kind !== "class" || mixing.site?.file.role !== "project")
    return undefined;
  // A host that mixes the module in with both verbs has had the hook.
  const isLost = (hook: Hook): boolean =>
    hook.verb !== "extend" &&
    !hook.module.hosts.some(({ verb, host }) => verb === hook.verb && hasAncestor(mixing.host, host));
  return program
    .memo(skippedHooks, mixing)
    .find(
      ({ hook, dead }) =>
        !(dead && hook.site.file.role === "project") && isLost(hook) && isMissedBy(program, hook, [mixing]),
    )?.hook;
}
