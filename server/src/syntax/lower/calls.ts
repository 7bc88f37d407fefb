import { NONE } from "../flat-tree";
import type { BlockNode, CallNode, Node, UnaryNode, VariableNode } from "../nodes";
import { lowerBlock } from "./definitions";
import type { Lowering } from "./lowering";

interface Arguments {
  readonly args: Node[];
  block: BlockNode | UnaryNode | undefined;
}

export function callNode(
  lowering: Lowering,
  node: number,
  receiver: Node | undefined,
  name: string,
  nameStart: number,
  args: readonly Node[],
): CallNode {
  const { tree } = lowering;
  return {
    kind: "call",
    start: tree.start(node),
    end: tree.end(node),
    nameStart,
    receiver,
    name,
    args,
    block: undefined,
    style: "plain",
  };
}

export function variableNode(
  lowering: Lowering,
  kind: VariableNode["kind"],
  node: number,
  name: string = lowering.text(node),
): VariableNode {
  return { kind, start: lowering.tree.start(node), end: lowering.tree.end(node), name };
}

/** As in Ruby, an identifier is a local if one was assigned above it, and otherwise a call. */
export function lowerIdentifier(lowering: Lowering, node: number, name: string = lowering.text(node)): Node {
  const start = lowering.tree.start(node);
  const unparsed = lowering.blanked.takeIn(start, start + 1);
  if (unparsed) return unparsed;
  if (name === "&") return { kind: "block-pass", start, end: start + 1, value: variableNode(lowering, "local", node) };
  if (lowering.isLocal(name) || lowering.useImplicitParameter(name)) return variableNode(lowering, "local", node, name);
  if (name === "__FILE__") return lowering.keyword("file", node);
  if (name === "__LINE__" || name === "__ENCODING__") return lowering.list("opaque", node, []);
  return {
    kind: "call",
    start,
    end: lowering.tree.end(node),
    nameStart: start,
    receiver: undefined,
    name,
    args: [],
    block: undefined,
    style: "bare",
  };
}

/** `*x`, `**x` or `&x`. Without `x`, it passes on the anonymous parameter, which we name by its sigil. */
export function lowerPrefixed(lowering: Lowering, kind: UnaryNode["kind"], node: number, sigil: string): UnaryNode {
  const { tree } = lowering;
  const operand = tree.first(node);
  const value = operand === NONE ? variableNode(lowering, "local", node, sigil) : lowering.lower(operand);
  return { kind, start: tree.start(node), end: tree.end(node), value };
}

/** Lowers the nodes from `first` on as arguments, and gathers keyword arguments into one hash. */
export function lowerArguments(lowering: Lowering, first: number): Arguments {
  const { tree } = lowering;
  const result: Arguments = { args: [], block: undefined };
  const keywords: Node[] = [];
  for (let child = first; child !== NONE; child = tree.next(child)) {
    const type = tree.type(child);
    if (type === "block" || type === "do_block") {
      result.block = lowerBlock(lowering, child);
    } else if (type === "forward_argument") {
      result.args.push(lowerPrefixed(lowering, "splat", child, "*"));
      result.block = lowerPrefixed(lowering, "block-pass", child, "&");
    } else {
      const argument = lowering.lower(child);
      if (argument.kind === "block-pass") result.block = argument;
      else if (argument.kind === "pair" || argument.kind === "double-splat") keywords.push(argument);
      else result.args.push(argument);
    }
  }
  if (keywords[0])
    result.args.push({
      kind: "hash",
      start: keywords[0].start,
      end: keywords[keywords.length - 1]?.end ?? 0,
      items: keywords,
    });
  return result;
}

export function lowerCall(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const start = tree.start(node);
  const end = tree.end(node);
  const dot = tree.token(node);
  let child = tree.first(node);
  const receiver = dot === undefined ? undefined : lowering.lower(child);
  if (receiver) child = tree.next(child);
  // `x.()` names no method, and calls `call`.
  const method = tree.type(child) === "argument_list" ? NONE : child;
  if (method !== NONE) child = tree.next(child);
  const list = tree.type(child) === "argument_list" ? child : NONE;
  const { args, block: passed } = lowerArguments(lowering, tree.first(list));
  if (list !== NONE) child = tree.next(child);
  const block = child === NONE ? passed : lowerBlock(lowering, child);
  if (!receiver && tree.type(method) === "super")
    return { kind: "super", start, end, args: list === NONE ? undefined : args, block };
  const name = method === NONE ? "call" : lowering.text(method);
  return {
    kind: "call",
    start,
    end,
    nameStart: tree.start(method === NONE ? list : method),
    receiver,
    name,
    args,
    block,
    style: dot === "&." ? "safe" : "plain",
  };
}

export function lowerIndex(lowering: Lowering, node: number): CallNode {
  const object = lowering.tree.first(node);
  const receiver = lowering.lower(object);
  const { args, block } = lowerArguments(lowering, lowering.tree.next(object));
  return { ...callNode(lowering, node, receiver, "[]", lowering.tree.end(object), args), block };
}

export function lowerBinary(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const operator = tree.token(node) ?? "";
  const first = tree.first(node);
  const left = lowering.lower(first);
  // `/(?<year>\d+)/ =~ text` assigns `year`.
  if (operator === "=~" && left.kind === "regexp")
    for (const [, name = ""] of left.text.matchAll(/\(\?<(\w+)>/g)) lowering.declare(name);
  const right = lowering.lower(tree.next(first));
  if (operator === "&&" || operator === "and")
    return { kind: "and", start: tree.start(node), end: tree.end(node), left, right };
  if (operator === "||" || operator === "or")
    return { kind: "or", start: tree.start(node), end: tree.end(node), left, right };
  return callNode(lowering, node, left, operator, Math.max(lowering.source.indexOf(operator, left.end), left.end), [
    right,
  ]);
}

export function lowerUnary(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const operator = tree.token(node) ?? "";
  const value = lowering.lower(tree.first(node));
  const start = tree.start(node);
  const end = tree.end(node);
  if (operator === "!" || operator === "not") return { kind: "not", start, end, value };
  if (operator === "defined?") return { kind: "defined", start, end, value };
  if (value.kind === "number") return { kind: "number", start, end, text: lowering.text(node) };
  return callNode(lowering, node, value, operator === "~" ? operator : `${operator}@`, start, []);
}
