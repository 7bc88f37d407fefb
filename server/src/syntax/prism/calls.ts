import * as prism from "@ruby/prism/src/nodes.js";
import type { BlockNode, CallNode, Node, UnaryNode } from "../nodes";
import { type PrismNode, translating, type Translation, type TranslatorEntry } from "./translation";

interface Arguments {
  readonly args: Node[];
  readonly block: BlockNode | UnaryNode | undefined;
}

/** `*x`, `**x` or `&x`. Without `x`, it passes on the anonymous parameter, which we name by its sigil. */
function prefixed(
  translation: Translation,
  kind: UnaryNode["kind"],
  node: PrismNode,
  operand: PrismNode | null,
  sigil: string,
): UnaryNode {
  const value = translation.optional(operand) ?? translation.variable("local", node, sigil);
  return { kind, ...translation.span(node), value };
}

export function translateArguments(
  translation: Translation,
  list: prism.ArgumentsNode | null,
  block: PrismNode | null = null,
): Arguments {
  const args = translation.nodes(list?.arguments_);
  const last = list?.arguments_.at(-1);
  if (last instanceof prism.ForwardingArgumentsNode)
    return { args, block: prefixed(translation, "block-pass", last, null, "&") };
  return { args, block: translation.optional(block) as Arguments["block"] };
}

function styleOf(node: prism.CallNode): CallNode["style"] {
  if (node.isVariableCall()) return "bare";
  return node.isSafeNavigation() ? "safe" : "plain";
}

function translateCall(translation: Translation, node: prism.CallNode): Node {
  const span = translation.span(node);
  const unparsed = node.isVariableCall() ? translation.blanked.takeIn(span.start, span.start + 1) : undefined;
  if (unparsed) return unparsed;
  const receiver = translation.optional(node.receiver);
  if (receiver && node.name === "!" && !node.callOperatorLoc) return { kind: "not", ...span, value: receiver };
  return {
    kind: "call",
    ...span,
    // `x.()` names no method, and calls `call`.
    nameStart: translation.span(node.messageLoc ?? node.openingLoc ?? node).start,
    receiver,
    name: node.name,
    ...translateArguments(translation, node.arguments_, node.block),
    style: styleOf(node),
  };
}

export const CALL_TRANSLATORS: readonly TranslatorEntry[] = [
  ...translating([prism.CallNode], translateCall),
  ...translating([prism.MatchWriteNode], (translation, { call }) => translateCall(translation, call)),
  ...translating([prism.SuperNode], (translation, node) => ({
    kind: "super",
    ...translation.span(node),
    ...translateArguments(translation, node.arguments_, node.block),
  })),
  ...translating([prism.ForwardingSuperNode], (translation, node) => ({
    kind: "super",
    ...translation.span(node),
    args: undefined,
    block: translateArguments(translation, null, node.block).block,
  })),
  ...translating([prism.YieldNode], (translation, node) =>
    translation.list("yield", node, translation.nodes(node.arguments_?.arguments_)),
  ),
  ...translating([prism.SplatNode], (translation, node) => prefixed(translation, "splat", node, node.expression, "*")),
  ...translating([prism.ForwardingArgumentsNode], (translation, node) =>
    prefixed(translation, "splat", node, null, "*"),
  ),
  ...translating([prism.AssocSplatNode], (translation, node) =>
    prefixed(translation, "double-splat", node, node.value, "**"),
  ),
  ...translating([prism.BlockArgumentNode], (translation, node) =>
    prefixed(translation, "block-pass", node, node.expression, "&"),
  ),
  ...translating([prism.DefinedNode], (translation, node) => {
    const operand = translation.node(node.value);
    const span = translation.span(node);
    const start = node.lparenLoc ? translation.span(node.lparenLoc).start : undefined;
    const value: Node = start === undefined ? operand : { kind: "sequence", start, end: span.end, items: [operand] };
    return { kind: "defined", ...span, value };
  }),
];
