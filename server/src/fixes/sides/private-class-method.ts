import { callersOf } from "../../analysis/callers";
import type { Fix, TextEdit } from "../../analysis/finding";
import type { Program } from "../../analysis/program";
import type { CallUse } from "../../analysis/uses";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { type DefNode, nameSpan } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { enclosingStatement } from "../editing/body";
import { allEdits, type Edits, makeFix, replace } from "../editing/edits";
import { insertAfter } from "../editing/statements";

/** A private method takes no receiver. Where `self` is that very class, the receiver can go; any other caller would break. */
function adaptCaller(method: Method, { file, node, name, region, receivers }: CallUse): TextEdit | undefined {
  const sameObject = node.name === name && region.selves?.classes.every((each) => each === method.owner && receivers?.classes.includes(each));
  const overridden = method.owner.subclasses.some((each) => findMethod(each, name) !== method);
  return node.receiver && sameObject && !overridden ? replace(file, node.receiver, "self") : undefined;
}

function adaptCallers(program: Program, method: Method): Edits {
  const explicit = callersOf(program, method).filter(({ onSelf, guarded, node }) => !onSelf && !guarded && node.name !== "send" && node.name !== "__send__");
  return allEdits(...explicit.map((call) => adaptCaller(method, call)));
}

/** Writes `private_class_method :x` below a `def`, or below the `class << self` that holds it. */
export function hideClassMethod(program: Program, { file, node: def }: Site<DefNode>, method: Method): Fix[] {
  const inner = enclosingStatement({ file, node: def });
  const around = !def.target && inner ? enclosingStatement({ file, node: inner.body.owner }) : inner;
  const statement = `private_class_method :${def.name}`;
  return makeFix(`Add \`${statement}\``, false, around && insertAfter(around.body, around.statement, [statement]), adaptCallers(program, method));
}

/** `private def self.x` and `private :x` become `private_class_method`, if each argument is a class method. */
export function usePrivateClassMethod(program: Program, { file, node, name }: CallUse, methods: readonly Method[], raises: boolean): Fix[] {
  if (node.name !== name || methods.length !== node.args.length) return [];
  const callers = methods.map((method) => (method.site ? adaptCallers(program, method) : []));
  return makeFix(`Change \`${name}\` to \`private_class_method\``, raises, replace(file, nameSpan(node), "private_class_method"), ...callers);
}
