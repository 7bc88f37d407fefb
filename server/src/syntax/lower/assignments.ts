import { NONE } from "../flat-tree";
import type { Node } from "../nodes";
import { variableNode } from "./calls";
import type { Lowering } from "./lowering";

/** The left side of an assignment. An identifier there becomes a local. */
export function lowerTarget(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  switch (tree.type(node)) {
    case "identifier":
      lowering.declare(lowering.text(node));
      return variableNode(lowering, "local", node);
    case "left_assignment_list":
    case "destructured_left_assignment":
    case "destructured_parameter":
      return lowering.list(
        "targets",
        node,
        tree.children(node).map((child) => lowerTarget(lowering, child)),
      );
    case "rest_assignment":
    case "splat_parameter":
      return {
        kind: "splat",
        start: tree.start(node),
        end: tree.end(node),
        value: tree.first(node) === NONE ? lowering.keyword("nil", node) : lowerTarget(lowering, tree.first(node)),
      };
    default:
      return lowering.lower(node);
  }
}

export function lowerAssignment(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const left = tree.first(node);
  const target = lowerTarget(lowering, left);
  const value = lowering.lower(tree.next(left));
  const operator = (tree.token(node) ?? "=").slice(0, -1);
  const start = tree.start(node);
  const end = tree.end(node);
  if (target.kind === "call" && operator === "")
    return {
      ...target,
      start,
      end,
      name: `${target.name}=`,
      args: [...target.args, value],
      style: target.style === "safe" ? "safe" : "plain",
    };
  return { kind: "assign", start, end, target, operator, value };
}

/** Binds a target to a value that we cannot know: a loop variable, a rescued error, a part of a pattern. */
export function bindUnknown(target: Node): Node {
  const { start, end } = target;
  return { kind: "assign", start, end, target, operator: "", value: { kind: "opaque", start: end, end, items: [] } };
}

/** A pattern of `case ... in`, reduced to the locals that it binds and the expressions that it reads. */
export function lowerPattern(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const type = tree.type(node);
  if (type === "identifier") return bindUnknown(lowerTarget(lowering, node));
  const [first = NONE, second] = tree.children(node);
  if (type === "keyword_pattern" && second === undefined) {
    const name = lowering.text(first).replace(/["']/g, "");
    lowering.declare(name);
    return bindUnknown(variableNode(lowering, "local", first, name));
  }
  if (type.endsWith("reference_pattern")) return lowering.list("opaque", node, lowering.lowerChildren(node));
  if (!type.endsWith("_pattern") && !type.endsWith("_parameter"))
    return lowering.list("opaque", node, [lowering.lower(node)]);
  return lowering.list(
    "opaque",
    node,
    tree.children(node).map((child) => lowerPattern(lowering, child)),
  );
}
