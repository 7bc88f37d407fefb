import { descendantsOf } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { subjectOf } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import { childrenIn } from "../../semantics/code/value-uses";
import type { Program } from "../../semantics/program";
import { codeOf } from "../../semantics/code/method-code";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import { cannotRunOn, usesOfMethod } from "./raising-code";

const SETS_VISIBILITY = /^(private|protected|public)(_class_method|_constant)?$/;

/** `puts`, `raise` and the like do the same whatever `self` is. */
export function isKernelFunctionOf(module: Namespace, name: string): boolean {
  const method = findMethod(module.singleton, name);
  return method?.visibility === "private" && (method.owner.name === "Kernel" || method.owner.name === "Object");
}

/** Whether a method uses `self` other than as a receiver. */
export function usesSelfAsValue(method: Method): boolean {
  const code = codeOf(method);
  if (!code) return false;
  return childrenIn(code.file, code.node, ({ kind }) => kind === "self").some(
    ({ node, parent }) => parent.kind !== "call" || parent.receiver !== node,
  );
}

/** The class methods of a name that a module's hosts and their subclasses have. */
export function methodsOfHosts(module: Namespace, name: string): Method[] {
  return hostsOf(module)
    .flatMap((host) => descendantsOf(subjectOf(host)))
    .flatMap((each) => (each.kind === "class" && findMethod(each.singleton, name)) || []);
}

/**
 * Whether a method of a module itself, which works there, may give another result once `self` is a host. Nothing then
 * shows which of the two its author wants: `TABLE.fetch(self)` needs the module, and `name.downcase` may want the host.
 */
export function dependsOnWhichSelf(program: Program, method: Method): boolean {
  const { owner } = method;
  const module = subjectOf(owner);
  const calls = usesOfMethod(program, method).calls.filter(({ onSelf }) => onSelf);
  const meansOtherMethod = ({ name }: CallUse): boolean => {
    const own = findMethod(owner, name);
    return own !== undefined && methodsOfHosts(module, name).some((other) => other !== own);
  };
  if (cannotRunOn(program, method, owner)) return false;
  if (usesSelfAsValue(method) || calls.some(meansOtherMethod)) return true;
  return calls.some(({ name }) => {
    // A macro such as `define_method` is plainly meant for the host.
    if (RESHAPING_METHODS.has(name) || SETS_VISIBILITY.test(name) || isKernelFunctionOf(module, name)) return false;
    const callee = findMethod(owner, name);
    return callee !== undefined && callee.owner !== owner;
  });
}
