import { ancestorsOf } from "../../graph/ancestors";
import { type Method, MIXIN_HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace } from "../../graph/namespace";
import type { Node } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walk";
import { calledName, codeOf } from "../code/method-code";
import type { Program } from "../program";

/** These look at the class that they are given, or mix it in, and do not keep it. */
const ONLY_LOOKS =
  /^(include|extend|prepend|is_a\?|kind_of\?|instance_of\?|include\?|<|<=|>|>=|==|!=|raise|private_constant)$/;
/** These return their receiver, or hand it to a block. */
const HANDS_ON = /^(tap|then|yield_self|itself|method|const_get|constants|subclasses|descendants)$/;

function isUsedAsValue(node: Node, parent: Node): boolean {
  switch (parent.kind) {
    case "call":
      return parent.receiver === node ? HANDS_ON.test(parent.name) : !ONLY_LOOKS.test(calledName(parent) ?? "");
    case "clause":
      return !parent.tests.includes(node);
    case "constant":
    case "class":
    case "module":
    case "singleton-class":
    case "def":
    case "defined":
      return false;
    default:
      return true;
  }
}

function hasValueUse(parent: Node, isIt: (node: Node) => boolean): boolean {
  let found = false;
  forEachChild(parent, (node) => {
    found ||= (isIt(node) && isUsedAsValue(node, parent)) || hasValueUse(node, isIt);
  });
  return found;
}

function isNamedAsValue(program: Program, namespace: Namespace): boolean {
  const { simpleName } = namespace;
  if (simpleName === undefined) return true;
  return program.mentions(simpleName).some(({ file, unit }) => {
    const mayMeanIt = (node: Node): boolean =>
      node.kind === "constant" &&
      node.name === simpleName &&
      (program.constantAt(file, node) ?? namespace) === namespace;
    return hasValueUse(file.unit(unit), mayMeanIt);
  });
}

/** `Registry.add(self)` in its body or a class method, or `helper(self.class)` in an instance method. */
function handsItselfOn(program: Program, namespace: Namespace): boolean {
  const isSelf = ({ kind }: Node): boolean => kind === "self";
  const isOwnClass = (node: Node): boolean => calledName(node) === "class";
  const hands = (methods: Iterable<Method>, isIt: (node: Node) => boolean): boolean =>
    [...methods].some((method) => {
      const code = method.site?.file.role === "project" ? codeOf(method) : undefined;
      return code !== undefined && hasValueUse(code.node, isIt);
    });
  return (
    namespace.declarations.some(({ node }) => hasValueUse(node, isSelf)) ||
    ancestorsOf(namespace.singleton).some(({ methods }) => hands(methods.values(), isSelf)) ||
    (namespace.kind === "class" && ancestorsOf(namespace).some(({ methods }) => hands(methods.values(), isOwnClass)))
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
  return isGivenToHook(namespace) || isNamedAsValue(program, namespace) || handsItselfOn(program, namespace);
}

/** Whether a class or module is stored or passed on somewhere, so that a call on an unknown receiver may be on it. */
export function isHeldAsValue(program: Program, namespace: Namespace): boolean {
  return program.memo(findHolding, namespace);
}
