import type { Fix } from "../evidence/finding";
import type { Method } from "../graph/method";
import type { Namespace } from "../graph/namespace";
import type { FailingCall } from "../semantics/calls/failing-calls";
import type { Program } from "../semantics/program";
import type { Node } from "../syntax/nodes";
import { extensionFixes } from "./class-methods/extension";
import { classSideFixes } from "./class-methods/for-classes";
import { expectsInstance, instanceMoveFixes, instanceSideFixes } from "./class-methods/for-instances";
import { classMethodsOf, type Group, groupOf } from "./class-methods/group";
import { classAttributeFixes } from "./class-methods/module-attribute";
import { needOf, needsOfHosts } from "./class-methods/needs";
import { makeFix } from "./editing/edits";
import { referenceTo } from "./editing/references";
import { projectCalls } from "./safety/escapes";
import { redirectsCall, UNSAFE } from "./safety/proof";
import { redirectCall } from "./sides/calls";

/** Whether a receiver can be dropped without losing anything that it does. */
function isInert(node: Node | undefined): boolean {
  if (node?.kind === "call") return node.name === "class" && isInert(node.receiver);
  return !node || ["self", "constant", "local", "ivar"].includes(node.kind);
}

function callOnModule(program: Program, call: FailingCall, { module, actsOnSelf }: Group, meant: Method): Fix[] {
  const { use } = call;
  const [scope] = use.region.scopes;
  const name = scope && referenceTo(program, module, scope);
  if (!name || meant.visibility !== "public") return [];
  // In a mixin or a hook, the same call may well work for another host.
  const isPlain = call.always && !actsOnSelf && isInert(use.node.receiver);
  return makeFix(
    `Call \`${use.name}\` on \`${module.label}\``,
    isPlain ? redirectsCall(program, use, meant, [module.singleton]) : UNSAFE,
    redirectCall(use, name),
  );
}

/** The fixes for a call, on a host or its instance, of a method that only the module itself has. Best first. */
export function singletonCallFixes(program: Program, call: FailingCall, module: Namespace, meant: Method): Fix[] {
  const { use } = call;
  const need = needOf(module, call.receiver);
  const group = groupOf(program, module, meant);
  const onModule = callOnModule(program, call, group, meant);
  // A private method would stay out of the caller's reach wherever it went.
  const isOutOfReach = meant.visibility === "private" && !use.onSelf && use.name === use.node.name;
  if (!need || isOutOfReach) return onModule;
  if (meant.owner !== module.singleton) return [...extensionFixes(program, module, meant, need), ...onModule];
  // `ClassMethods` has no need of a `ClassMethods` of its own.
  if (module.simpleName === "ClassMethods") return [...instanceMoveFixes(program, group, meant, true), ...onModule];
  if (need.kind === "hook") {
    const forClasses = [
      ...classAttributeFixes(program, module, meant),
      ...classSideFixes(program, group, meant, [need]),
    ];
    // A module that lists its own constants has no room for a `ClassMethods`.
    const isEnumeration = !classMethodsOf(module) && listsOwnConstants(program, module);
    return isEnumeration ? [...onModule, ...forClasses] : [...forClasses, ...onModule];
  }
  const forInstances = instanceSideFixes(program, group, meant);
  // A bare call in an instance method is mostly meant for the module's helper as it is.
  const wantsHelper = !use.node.receiver && !expectsInstance(group);
  return wantsHelper ? [...onModule, ...forInstances] : [...forInstances, ...onModule];
}

function listsOwnConstants(program: Program, module: Namespace): boolean {
  return projectCalls(program, ["constants"]).some(({ receivers }) => receivers?.classes.includes(module.singleton));
}

/** The fixes for a `super`, in a class method whose owner is `lookup`, that is meant to reach a method of the module itself. */
export function singletonSuperFixes(program: Program, lookup: Namespace, module: Namespace, meant: Method): Fix[] {
  const need = needOf(module, lookup);
  return need?.kind === "hook" ? classSideFixes(program, groupOf(program, module, meant), meant, [need]) : [];
}

/** The fixes for a mixin's `self.` method that nothing calls yet. */
export function unusedSingletonFixes(program: Program, module: Namespace, method: Method): Fix[] {
  return classSideFixes(program, groupOf(program, module, method), method, needsOfHosts(module));
}
