import type { Namespace } from "../../graph/namespace";
import type { Node } from "../../syntax/nodes";
import { type Site, type SourceFile } from "../../syntax/source-file";
import { descendants, forEachChild } from "../../syntax/walk";
import { inProject } from "../loading/origins";
import type { Program } from "../program";
import { calledName } from "./method-code";

export const MIXING_CALL = /^(include|extend|prepend)$/;
/** These only ask about the module that they are given. */
const TYPE_TEST = /^(is_a\?|kind_of\?|instance_of\?|include\?|<|<=|>|>=)$/;
/** These do not keep the class that they are given. */
const ONLY_LOOKS = /^(==|!=|raise)$/;
/** These give their receiver, or a copy, to a block or to the caller. */
const PASSES_RECEIVER = /^(tap|then|yield_self|itself|dup|clone|freeze|presence|to_enum|enum_for|with_options)$/;

/** A node with the one directly above it. */
export interface Child extends Site {
  readonly parent: Node;
}

export function childrenIn(file: SourceFile, root: Node, test: (node: Node) => boolean): Child[] {
  const found: Child[] = [];
  for (const parent of descendants(root))
    forEachChild(parent, (node) => test(node) && found.push({ file, node, parent }));
  return found;
}

export function selvesWithin({ file, node }: Site): Child[] {
  return childrenIn(file, node, ({ kind }) => kind === "self");
}

function findReferences(program: Program, namespace: Namespace): Child[] {
  const { simpleName = "" } = namespace;
  return program
    .mentions(simpleName)
    .flatMap(({ file, unit }) =>
      childrenIn(file, file.unit(unit), (node) => node.kind === "constant" && node.name === simpleName),
    )
    .filter((child) => {
      const value = program.constantAt(child.file, child.node);
      return value === namespace || (value?.type !== "namespace" && inProject(child));
    });
}

/** The constants that mean a class or module, or may. */
export function referencesTo(program: Program, namespace: Namespace): readonly Child[] {
  return program.memo(findReferences, namespace);
}

export function isArgumentOf({ node, parent }: Child, names: RegExp): boolean {
  return parent.kind === "call" && parent.args.includes(node) && names.test(calledName(parent) ?? "");
}

export function isReceiverOf({ node, parent }: Child, names: RegExp): boolean {
  return parent.kind === "call" && parent.receiver === node && names.test(parent.name);
}

/** `x.is_a?(M)`, `M === x`, `when M` and `rescue M`. */
export function isTypeTest(child: Child): boolean {
  const { node, parent } = child;
  if (parent.kind === "clause") return parent.tests.includes(node);
  return isReceiverOf(child, /^(===|>|>=)$/) || isArgumentOf(child, TYPE_TEST);
}

/** Whether an expression goes on to code that may do anything with it. */
export function isValue(child: Child): boolean {
  const { node, parent } = child;
  if (["constant", "def", "template", "defined"].includes(parent.kind)) return false;
  if ("superclass" in parent) return node !== parent.subject && node !== parent.superclass;
  if (parent.kind === "assign") return node !== parent.target;
  if (parent.kind === "call" && parent.receiver === node) return PASSES_RECEIVER.test(parent.name);
  return !isArgumentOf(child, MIXING_CALL) && !isArgumentOf(child, ONLY_LOOKS) && !isTypeTest(child);
}
