import { HOOKS, type Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { CLASS_ATTRIBUTE_MACRO } from "../../libraries/class-state";
import { callersOf } from "../../semantics/calls/callers";
import { mixinGivingMacros } from "../../semantics/chains/imagined-hosts";
import { calledName } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import { hooksOf, VERBS } from "../../semantics/hooks/hooks";
import { isFromGem, purposeOf } from "../../semantics/loading/file-purposes";
import type { Program } from "../../semantics/program";
import type { InPlace } from "../../semantics/state/in-place-changes";
import { storedInPlace } from "../../semantics/state/stored-values";
import { enclosing } from "../../semantics/state/surroundings";
import { literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";

/** Whether a library's macro changes a `class_attribute` in place for whichever subclass of a user's class calls it. */

function declaresAttribute(node: Node, name: string): boolean {
  if (node.kind !== "call" || calledName(node) !== CLASS_ATTRIBUTE_MACRO) return false;
  return node.args.some((argument) => literalName(argument) === name);
}

/** The `class_attribute` call in the hook that gives a host the macro's module. */
function declarationInHook({ graph }: Program, mixin: Namespace, name: string): Site | undefined {
  for (const {
    code: { file, node },
  } of VERBS.flatMap((verb) => hooksOf(graph, mixin, verb))) {
    const call = descendants(node).find((each) => declaresAttribute(each, name));
    if (call) return { file, node: call };
  }
  return undefined;
}

/** Whether a class method is there for a gem's users to call in their subclasses, and not on the class itself. */
function isForSubclasses(program: Program, method: Method): boolean {
  const base = attachedNamespace(method.owner);
  if (!base || !isFromGem(program, base) || !base.subclasses.some(({ kind }) => kind === "class")) return false;
  return !callersOf(program, method).some(
    ({ onSelf, receivers }) => !onSelf && receivers?.classes.includes(method.owner),
  );
}

/** The `class_attribute` call for a macro's attribute, if users' classes get the macro from a mixin or a base class. */
function declarationFor(program: Program, macro: Method, name: string): Site | undefined {
  const mixin = mixinGivingMacros(program, macro.owner);
  if (mixin) return declarationInHook(program, mixin, name);
  const reader = findMethod(macro.owner, name);
  return reader?.body.kind === "class-attribute" && isForSubclasses(program, macro) ? reader.site : undefined;
}

/** `self.list = [] if list.nil?` and `self.list ||= []` do nothing for a subclass, which sees its parent's list. */
function onlyFillsNil(program: Program, write: CallUse, name: string): boolean {
  const isReader = (node: Node | undefined): boolean => node?.kind === "call" && node.name === name;
  const testsReader = (test: Node): boolean =>
    isReader(test.kind === "not" ? test.value : test) ||
    (test.kind === "call" && test.name === "nil?" && isReader(test.receiver));
  return enclosing(program, write).some(
    (node) => (node.kind === "assign" && node.operator === "||") || (node.kind === "if" && testsReader(node.test)),
  );
}

/** Whether the library gives a subclass an object of its own: anywhere but in the hook or body that sets it up. */
function assignsForSubclass(program: Program, name: string, declaration: Site): boolean {
  const setUp = declaration.file.unitAt(declaration.node.start);
  return program
    .callsNamed(`${name}=`)
    .filter(({ file, unit }) => unit > 0 && !(file === declaration.file && unit === setUp))
    .filter(({ file }) => purposeOf(program, file) !== "test")
    .some((write) => !onlyFillsNil(program, write, name));
}

/** The declaration of the attribute, if a macro fills it with its arguments and nothing ever copies it. */
export function attributeFilledByMacro(program: Program, call: CallUse, change: InPlace): Site | undefined {
  const [macro] = call.region.methods;
  if (!macro || !call.onSelf || HOOKS.has(macro.name)) return undefined;
  const declaration = declarationFor(program, macro, call.name);
  if (!declaration || storedInPlace(program, call, change) !== "given") return undefined;
  return assignsForSubclass(program, call.name, declaration) ? undefined : declaration;
}
