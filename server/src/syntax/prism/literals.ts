import type { Location } from "@ruby/prism/src/location.js";
import * as prism from "@ruby/prism/src/nodes.js";
import type { KeywordNode, Node, Span } from "../nodes";
import { type PrismNode, translating, type Translation, type Translator, type TranslatorEntry } from "./translation";

type Quoted = PrismNode & { readonly openingLoc: Location | null; readonly closingLoc: Location | null };

/** A heredoc's node covers `<<~NAME` alone. Its text starts at the end of the line before `first`. */
function heredocBody(translation: Translation, first: PrismNode | Location, terminator: Location): Span {
  const end = translation.span(terminator).start + translation.text(terminator).trimEnd().length;
  return { start: translation.source.lastIndexOf("\n", translation.span(first).start - 1), end };
}

/** Notes a literal that spans lines, since indenting it would change its value. */
function keepVerbatim(translation: Translation, node: Quoted, first: PrismNode | Location | undefined): void {
  const { openingLoc, closingLoc } = node;
  if (!openingLoc || !closingLoc) return;
  if (translation.text(openingLoc).startsWith("<<"))
    translation.verbatim.push(heredocBody(translation, first ?? closingLoc, closingLoc));
  else if (translation.text(node).includes("\n")) translation.verbatim.push(translation.span(node));
}

/** The pieces of an interpolated literal: runs of text, and the code between them. */
function partsOf(translation: Translation, node: Quoted & { readonly parts: PrismNode[] }): Node[] {
  keepVerbatim(translation, node, node.parts[0]);
  // Adjacent strings, as in `"a" "#{b}"`, are one literal.
  const pieces = translation.nodes(node.parts).flatMap((part) => (part.kind === "template" ? part.items : part));
  const parts: Node[] = [];
  for (const piece of pieces) {
    const last = parts.at(-1);
    if (last?.kind === "string" && piece.kind === "string")
      parts[parts.length - 1] = { ...last, end: piece.end, text: last.text + piece.text };
    else parts.push(piece);
  }
  return parts;
}

function interpolated(
  translation: Translation,
  kind: "string" | "symbol",
  node: prism.InterpolatedStringNode | prism.InterpolatedSymbolNode,
): Node {
  const parts = partsOf(translation, node);
  const [only] = parts;
  if (parts.length === 1 && only?.kind === "string") return { kind, ...translation.span(node), text: only.text };
  return translation.list(kind === "string" ? "template" : "symbol-template", node, parts);
}

/** `{ x: }` is short for `{ x: x }`. */
function omittedValue(value: Node, end: number): Node {
  return value.kind === "call" ? { ...value, end, style: "bare" } : { ...value, end };
}

function keyword(kind: KeywordNode["kind"]): Translator {
  return (translation, node) => ({ kind, ...translation.span(node) });
}

export const LITERAL_TRANSLATORS: readonly TranslatorEntry[] = [
  ...translating([prism.NilNode], keyword("nil")),
  ...translating([prism.TrueNode], keyword("true")),
  ...translating([prism.FalseNode], keyword("false")),
  ...translating([prism.SelfNode], keyword("self")),
  ...translating([prism.SourceFileNode], keyword("file")),
  ...translating([prism.IntegerNode, prism.FloatNode], (translation, node) => ({
    kind: "number",
    ...translation.span(node),
    text: translation.text(node),
  })),
  ...translating([prism.StringNode, prism.SymbolNode], (translation, node) => {
    keepVerbatim(translation, node, node.contentLoc);
    const kind = node instanceof prism.StringNode ? "string" : "symbol";
    return { kind, ...translation.span(node), text: node.unescaped.value };
  }),
  ...translating([prism.RegularExpressionNode, prism.MatchLastLineNode], (translation, node) => {
    keepVerbatim(translation, node, node.contentLoc);
    return { kind: "regexp", ...translation.span(node), text: translation.text(node) };
  }),
  ...translating([prism.XStringNode], (translation, node) => {
    keepVerbatim(translation, node, node.contentLoc);
    return translation.list("opaque", node, []);
  }),
  ...translating([prism.InterpolatedStringNode], (translation, node) => interpolated(translation, "string", node)),
  ...translating([prism.InterpolatedSymbolNode], (translation, node) => interpolated(translation, "symbol", node)),
  ...translating(
    [prism.InterpolatedRegularExpressionNode, prism.InterpolatedMatchLastLineNode, prism.InterpolatedXStringNode],
    (translation, node) => translation.list("opaque", node, partsOf(translation, node)),
  ),
  ...translating([prism.EmbeddedStatementsNode], (translation, node) =>
    translation.list("sequence", node, translation.nodes(node.statements?.body)),
  ),
  ...translating([prism.EmbeddedVariableNode], (translation, node) =>
    translation.list("sequence", node, [translation.node(node.variable)]),
  ),
  ...translating([prism.ArrayNode], (translation, node) =>
    translation.list("array", node, translation.nodes(node.elements)),
  ),
  ...translating([prism.HashNode, prism.KeywordHashNode], (translation, node) =>
    translation.list("hash", node, translation.nodes(node.elements)),
  ),
  ...translating([prism.AssocNode], (translation, node) => {
    const key = translation.node(node.key);
    // Prism counts the colon of `key: value` to the key.
    const left = node.operatorLoc ? key : { ...key, end: key.end - 1 };
    const right =
      node.value instanceof prism.ImplicitNode
        ? omittedValue(translation.node(node.value.value), left.end)
        : translation.node(node.value);
    return { kind: "pair", ...translation.span(node), left, right };
  }),
];
