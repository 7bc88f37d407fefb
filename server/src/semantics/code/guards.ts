import { type BeginNode, constantPath, type Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";

const KIND_TESTS = new Set(["is_a?", "kind_of?", "instance_of?", "respond_to?", "method_defined?", "singleton_class?"]);
/** These test the kind of `self` only against a constant: `self == other` is an ordinary comparison. */
const COMPARISONS = new Set(["==", "!=", "===", "equal?", "include?", "<", "<="]);
const CATCHES_NO_METHOD = /^(::)?(NoMethodError|NameError)$/;
/** Methods whose block is meant to raise: assertions of the test frameworks, and ActiveSupport's `suppress`. */
const EXPECTS_ERROR = /raise|throw|^(expect|suppress|_)$/;

function isSelfOrItsClass(node: Node | undefined): boolean {
  return (
    node?.kind === "self" ||
    (node?.kind === "call" && node.name === "class" && (!node.receiver || node.receiver.kind === "self"))
  );
}

/** Whether a condition asks what kind of object `self` is, or what it can do. */
export function testsSelf(condition: Node): boolean {
  return (
    isSelfOrItsClass(condition) ||
    contains(condition, (node) => {
      if (node.kind !== "call") return false;
      const operands = [node.receiver, node.args[0]];
      if (COMPARISONS.has(node.name))
        return (
          operands.some((each) => !each || isSelfOrItsClass(each)) &&
          (node.name === "===" || operands.some((each) => each?.kind === "constant"))
        );
      return KIND_TESTS.has(node.name) && (!node.receiver || isSelfOrItsClass(node.receiver));
    })
  );
}

/** Whether the code is ready for a NoMethodError: it names that class, or uses `x rescue y`. */
export function rescuesNoMethod({ rescues, end }: BeginNode): boolean {
  return rescues.some(
    (clause) =>
      contains(clause, (node) => node.kind === "constant" && CATCHES_NO_METHOD.test(constantPath(node) ?? "")) ||
      (clause.tests.length === 0 && clause.body[0]?.start === clause.start && clause.end === end),
  );
}

export function expectsError(methodName: string): boolean {
  return EXPECTS_ERROR.test(methodName);
}
