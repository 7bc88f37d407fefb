import type { Fix, TextEdit } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { couldCallOnSelf, explicitCallers } from "../../semantics/calls/callers";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type DefNode, nameSpan } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix, replace } from "../editing/edits";
import { proofOf, UNSAFE } from "../safety/proof";
import { worksWithoutReceiver } from "./calls";
import { lineBelow } from "./modifiers";

/** A private method takes no receiver but `self`. Any caller that cannot use that would break, and rules the fix out. */
function adaptCallers(program: Program, method: Method): (TextEdit | undefined)[] {
  return explicitCallers(program, method).map((call) => {
    const { file, node } = call;
    if (!node.receiver || !couldCallOnSelf(call, method)) return undefined;
    return worksWithoutReceiver(program, call)
      ? replace(file, { start: node.start, end: node.nameStart }, "")
      : replace(file, node.receiver, "self");
  });
}

/** Below the `def`, or below the `class << self` that holds it. */
function hide({ file, node }: Site<DefNode>): Step {
  const holder = node.target ? node : enclosingStatement({ file, node })?.body.owner;
  return holder && lineBelow({ file, node: holder }, `private_class_method :${node.name}`);
}

export function hideClassMethods(
  program: Program,
  exposed: readonly { readonly def: Site<DefNode>; readonly method: Method }[],
): Fix[] {
  return makeFix(
    "Add `private_class_method`",
    UNSAFE,
    editsFor(exposed.flatMap(({ def, method }) => [hide(def), ...adaptCallers(program, method)])),
  );
}

/** `private def self.x` and `private :x` become `private_class_method`, if each argument is a class method. */
export function usePrivateClassMethod(
  program: Program,
  { file, node, name }: CallUse,
  methods: readonly Method[],
  raises: boolean,
): Fix[] {
  if (node.name !== name || methods.length !== node.args.length) return [];
  const callers = methods.flatMap((method) => (method.site ? adaptCallers(program, method) : []));
  return makeFix(
    `Change \`${name}\` to \`private_class_method\``,
    raises
      ? proofOf(program, { kind: "raising-code", site: { file, node } }, { kind: "hidden-methods", methods })
      : UNSAFE,
    replace(file, nameSpan(node), "private_class_method"),
    ...callers,
  );
}
