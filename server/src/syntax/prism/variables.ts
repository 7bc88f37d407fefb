import type { Location } from "@ruby/prism/src/location.js";
import * as prism from "@ruby/prism/src/nodes.js";
import type { Node } from "../nodes";
import { translateArguments } from "./calls";
import { type PrismNode, translating, type Translation, type TranslatorEntry } from "./translation";

type Write = PrismNode & { readonly value: PrismNode } & (
    { readonly operatorLoc: Location } | { readonly binaryOperator: string }
  );

function assignment(translation: Translation, node: Write, target: Node): Node {
  const operator = "binaryOperator" in node ? node.binaryOperator : translation.text(node.operatorLoc).slice(0, -1);
  return { kind: "assign", ...translation.span(node), target, operator, value: translation.node(node.value) };
}

/** A variable or a constant without a scope, told by how it is spelt. */
function named(translation: Translation, place: PrismNode | Location): Node {
  const name = translation.text(place);
  if (name.startsWith("@@")) return translation.variable("cvar", place);
  if (name.startsWith("@")) return translation.variable("ivar", place);
  if (name.startsWith("$")) return translation.variable("global", place);
  return { kind: "constant", ...translation.span(place), name, scope: undefined };
}

function local(translation: Translation, node: PrismNode, name: string): Node {
  const { start } = translation.span(node);
  return translation.blanked.takeIn(start, start + 1) ?? translation.variable("local", node, name);
}

/** The `x.y` of `x.y ||= 1` or `x.y, z = 1, 2`. */
function attributeReader(
  translation: Translation,
  node: prism.CallAndWriteNode | prism.CallOrWriteNode | prism.CallOperatorWriteNode | prism.CallTargetNode,
): Node {
  const name = node.messageLoc ?? node.location;
  return {
    kind: "call",
    start: translation.span(node).start,
    end: translation.span(name).end,
    nameStart: translation.span(name).start,
    receiver: translation.optional(node.receiver),
    name: translation.text(name),
    args: [],
    block: undefined,
    style: node.isSafeNavigation() ? "safe" : "plain",
  };
}

/** The `x[k]` of `x[k] ||= 1` or `x[k], z = 1, 2`. */
function indexReader(
  translation: Translation,
  node: prism.IndexAndWriteNode | prism.IndexOrWriteNode | prism.IndexOperatorWriteNode | prism.IndexTargetNode,
): Node {
  return {
    kind: "call",
    start: translation.span(node).start,
    end: translation.span(node.closingLoc).end,
    nameStart: translation.span(node.openingLoc).start,
    receiver: translation.optional(node.receiver),
    name: "[]",
    ...translateArguments(translation, node.arguments_, node.block),
    style: "plain",
  };
}

function targetsOf(translation: Translation, node: prism.MultiTargetNode | prism.MultiWriteNode): Node[] {
  // The comma of `a, = list` is an implicit rest.
  const rest = node.rest instanceof prism.SplatNode ? [node.rest] : [];
  return [...node.lefts, ...rest, ...node.rights].map((target) => {
    if (!(target instanceof prism.SplatNode) || target.expression) return translation.node(target);
    const span = translation.span(target);
    return { kind: "splat", ...span, value: { kind: "nil", ...span } };
  });
}

export const VARIABLE_TRANSLATORS: readonly TranslatorEntry[] = [
  ...translating(
    [prism.LocalVariableReadNode, prism.LocalVariableTargetNode, prism.RequiredParameterNode],
    (translation, node) => local(translation, node, node.name),
  ),
  ...translating([prism.ItLocalVariableReadNode], (translation, node) => local(translation, node, "it")),
  ...translating(
    [
      prism.InstanceVariableReadNode,
      prism.InstanceVariableTargetNode,
      prism.ClassVariableReadNode,
      prism.ClassVariableTargetNode,
      prism.GlobalVariableReadNode,
      prism.GlobalVariableTargetNode,
      prism.BackReferenceReadNode,
      prism.NumberedReferenceReadNode,
      prism.ConstantReadNode,
      prism.ConstantTargetNode,
    ],
    named,
  ),
  ...translating([prism.ConstantPathNode, prism.ConstantPathTargetNode], (translation, node) => {
    const span = translation.span(node);
    const scope = translation.optional(node.parent) ?? { kind: "root", start: span.start, end: span.start };
    return { kind: "constant", ...span, name: translation.text(node.nameLoc), scope };
  }),
  ...translating(
    [
      prism.LocalVariableWriteNode,
      prism.LocalVariableAndWriteNode,
      prism.LocalVariableOrWriteNode,
      prism.LocalVariableOperatorWriteNode,
    ],
    (translation, node) => assignment(translation, node, translation.variable("local", node.nameLoc)),
  ),
  ...translating(
    [
      prism.InstanceVariableWriteNode,
      prism.InstanceVariableAndWriteNode,
      prism.InstanceVariableOrWriteNode,
      prism.InstanceVariableOperatorWriteNode,
      prism.ClassVariableWriteNode,
      prism.ClassVariableAndWriteNode,
      prism.ClassVariableOrWriteNode,
      prism.ClassVariableOperatorWriteNode,
      prism.GlobalVariableWriteNode,
      prism.GlobalVariableAndWriteNode,
      prism.GlobalVariableOrWriteNode,
      prism.GlobalVariableOperatorWriteNode,
      prism.ConstantWriteNode,
      prism.ConstantAndWriteNode,
      prism.ConstantOrWriteNode,
      prism.ConstantOperatorWriteNode,
    ],
    (translation, node) => assignment(translation, node, named(translation, node.nameLoc)),
  ),
  ...translating(
    [
      prism.ConstantPathWriteNode,
      prism.ConstantPathAndWriteNode,
      prism.ConstantPathOrWriteNode,
      prism.ConstantPathOperatorWriteNode,
    ],
    (translation, node) => assignment(translation, node, translation.node(node.target)),
  ),
  ...translating([prism.ShareableConstantNode], (translation, { write }) => translation.node(write)),
  ...translating([prism.CallTargetNode], attributeReader),
  ...translating([prism.CallAndWriteNode, prism.CallOrWriteNode, prism.CallOperatorWriteNode], (translation, node) =>
    assignment(translation, node, attributeReader(translation, node)),
  ),
  ...translating([prism.IndexTargetNode], indexReader),
  ...translating([prism.IndexAndWriteNode, prism.IndexOrWriteNode, prism.IndexOperatorWriteNode], (translation, node) =>
    assignment(translation, node, indexReader(translation, node)),
  ),
  ...translating([prism.MultiTargetNode], (translation, node) =>
    translation.list("targets", node, targetsOf(translation, node)),
  ),
  ...translating([prism.MultiWriteNode], (translation, node) => {
    const items = targetsOf(translation, node);
    const { start } = translation.span(node);
    return assignment(translation, node, { kind: "targets", start, end: items.at(-1)?.end ?? start, items });
  }),
];
