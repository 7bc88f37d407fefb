import { NONE } from "../flat-tree";
import type { Node, TextNode } from "../nodes";
import type { Lowering } from "./lowering";

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", s: " ", r: "\r", "\n": "" };

export function textNode(lowering: Lowering, kind: TextNode["kind"], node: number, text: string): TextNode {
  return { kind, start: lowering.tree.start(node), end: lowering.tree.end(node), text };
}

/** Notes a literal that spans lines, since indenting it would change its value. */
export function keepVerbatim(lowering: Lowering, node: number): void {
  const start = lowering.tree.start(node);
  const end = lowering.tree.end(node);
  const lineBreak = lowering.source.indexOf("\n", start);
  if (lineBreak >= 0 && lineBreak < end) lowering.verbatim.push({ start, end });
}

/** The pieces of a quoted literal: runs of text, and the code between them. */
export function lowerParts(lowering: Lowering, node: number): Node[] {
  const { tree } = lowering;
  const parts: Node[] = [];
  for (let child = tree.first(node); child !== NONE; child = tree.next(child)) {
    const type = tree.type(child);
    if (type === "interpolation") parts.push(lowering.list("sequence", child, lowering.lowerChildren(child)));
    else if (type === "string") parts.push(...lowerParts(lowering, child));
    else if (type !== "heredoc_end") {
      const raw = lowering.text(child);
      const text = type === "escape_sequence" ? (ESCAPES[raw.slice(1)] ?? raw.slice(1)) : raw;
      const last = parts[parts.length - 1];
      if (last?.kind === "string")
        parts[parts.length - 1] = { kind: "string", start: last.start, end: tree.end(child), text: last.text + text };
      else parts.push(textNode(lowering, "string", child, text));
    }
  }
  return parts;
}

export function lowerQuoted(lowering: Lowering, kind: "string" | "symbol", node: number, content: number = node): Node {
  keepVerbatim(lowering, content);
  const parts = lowerParts(lowering, content);
  const [only] = parts;
  if (!only) return textNode(lowering, kind, node, "");
  if (parts.length === 1 && only.kind === "string") return textNode(lowering, kind, node, only.text);
  return lowering.list(kind === "string" ? "template" : "symbol-template", node, parts);
}

/** The grammar leaves a heredoc's body where it stands in the text; we put its value where `<<~NAME` stands. */
export function lowerHeredoc(lowering: Lowering, node: number): Node {
  const { tree, heredocBodies } = lowering;
  const name = lowering.text(node).replace(/^<<[~-]?["'`]?|["'`]$/g, "");
  const at = heredocBodies.findLastIndex(
    (candidate) => tree.start(candidate) >= tree.end(node) && lowering.source.endsWith(name, tree.end(candidate)),
  );
  const [body] = at < 0 ? [] : heredocBodies.splice(at, 1);
  if (body === undefined) return lowering.list("opaque", node, []);
  return lowerQuoted(lowering, "string", node, body);
}

export function lowerRegexp(lowering: Lowering, node: number): Node {
  keepVerbatim(lowering, node);
  const interpolated = lowering.tree.children(node).some((child) => lowering.tree.type(child) === "interpolation");
  return interpolated
    ? lowering.list("opaque", node, lowerParts(lowering, node))
    : textNode(lowering, "regexp", node, lowering.text(node));
}

/** An operand of `alias` or `undef`: a bare method name, or a symbol. */
export function lowerMethodName(lowering: Lowering, node: number): Node {
  const type = lowering.tree.type(node);
  return type === "simple_symbol" || type === "delimited_symbol"
    ? lowering.lower(node)
    : textNode(lowering, "symbol", node, lowering.text(node));
}
