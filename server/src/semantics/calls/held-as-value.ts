import { ancestorsOf } from "../../graph/ancestors";
import { MIXIN_HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import { calledName, codeOf } from "../code/method-code";
import { childrenIn, isReceiverOf, isValue, referencesTo, selvesWithin } from "../code/value-uses";
import { inProject } from "../loading/origins";
import type { Program } from "../program";

/** These return something through which the receiver's methods can be called. */
const LEADS_TO_METHODS = /^(method|const_get|constants|subclasses|descendants)$/;

/** Whether a class or module is a value somewhere, under its name or as `self` in its body. */
export function isUsedAsValue(program: Program, namespace: Namespace): boolean {
  const inBodies = namespace.declarations.flatMap(selvesWithin).filter(({ file, node }) => {
    const selves = program.regionAt(file, node.start)?.selves;
    return selves?.classes.includes(namespace.singleton) ?? true;
  });
  return [...referencesTo(program, namespace), ...inBodies].some(isValue);
}

/** The project's methods that instances of `lookup` have. */
function projectCodeOf(lookup: Namespace): Site[] {
  return ancestorsOf(lookup)
    .flatMap(({ methods }) => [...methods.values()])
    .flatMap((method) => (method.site && inProject(method.site) && codeOf(method)) || []);
}

/** `Registry.add(self)` in a class method, or `helper(self.class)` in an instance method. */
export function handsItselfOn(namespace: Namespace): boolean {
  if (projectCodeOf(namespace.singleton).flatMap(selvesWithin).some(isValue)) return true;
  if (namespace.kind !== "class") return false;
  return projectCodeOf(namespace).some(({ file, node }) =>
    childrenIn(file, node, (each) => calledName(each) === "class").some(isValue),
  );
}

/** A superclass's `inherited` hook is given each subclass, and a mixin's hook each host. */
function isGivenToHook(namespace: Namespace): boolean {
  const { singleton, mixins } = namespace;
  if (findMethod(singleton, "inherited")?.site) return true;
  const takesHost = ({ mixin }: Mixing): boolean =>
    [...MIXIN_HOOKS].some((hook) => mixin.singletonIfAny?.methods.get(hook)?.site);
  return [...mixins, ...singleton.mixins].some(takesHost);
}

function findHolding(program: Program, namespace: Namespace): boolean {
  if (namespace.simpleName === undefined || isGivenToHook(namespace)) return true;
  if (isUsedAsValue(program, namespace) || handsItselfOn(namespace)) return true;
  const written = [...referencesTo(program, namespace), ...projectCodeOf(namespace.singleton).flatMap(selvesWithin)];
  return written.some((child) => isReceiverOf(child, LEADS_TO_METHODS));
}

/** Whether a class or module is stored or passed on somewhere, so that a call on an unknown receiver may be on it. */
export function isHeldAsValue(program: Program, namespace: Namespace): boolean {
  return program.memo(findHolding, namespace);
}
