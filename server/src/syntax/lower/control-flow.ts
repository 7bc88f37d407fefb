import { NONE } from "../flat-tree";
import type { ClauseNode, Node, UnaryNode } from "../nodes";
import { bindUnknown, lowerPattern, lowerTarget } from "./assignments";
import { lowerArguments } from "./calls";
import type { Lowering } from "./lowering";

function clause(
  lowering: Lowering,
  kind: ClauseNode["kind"],
  node: number,
  tests: readonly Node[],
  body: readonly Node[],
): ClauseNode {
  return { kind, start: lowering.tree.start(node), end: lowering.tree.end(node), tests, body };
}

function branch(lowering: Lowering, node: number, test: Node, taken: readonly Node[], other: readonly Node[]): Node {
  const negated = lowering.tree.type(node).startsWith("unless");
  return {
    kind: "if",
    start: lowering.tree.start(node),
    end: lowering.tree.end(node),
    test,
    then: negated ? other : taken,
    otherwise: negated ? taken : other,
  };
}

export function lowerIf(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const test = lowering.lower(tree.first(node));
  let child = tree.next(tree.first(node));
  const taken = tree.type(child) === "then" ? lowering.lowerChildren(child) : [];
  if (tree.type(child) === "then") child = tree.next(child);
  return branch(
    lowering,
    node,
    test,
    taken,
    tree.type(child) === "elsif" ? [lowerIf(lowering, child)] : lowering.lowerChildren(child),
  );
}

export function lowerTernary(lowering: Lowering, node: number): Node {
  const [test, ...values] = lowering.lowerChildren(node);
  return branch(lowering, node, test ?? lowering.keyword("nil", node), values.slice(0, 1), values.slice(1));
}

/** `body if test`, `body while test` and their opposites. */
export function lowerModifier(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const body = [lowering.lower(tree.first(node))];
  const test = lowering.lower(tree.next(tree.first(node)));
  return /^(if|unless)/.test(tree.type(node))
    ? branch(lowering, node, test, body, [])
    : clause(lowering, "loop", node, [test], body);
}

export function lowerLoop(lowering: Lowering, node: number): Node {
  const [first = NONE, second = NONE, third = NONE] = lowering.tree.children(node);
  if (lowering.tree.type(node) !== "for")
    return clause(lowering, "loop", node, [lowering.lower(first)], lowering.lowerChildren(second));
  return clause(
    lowering,
    "loop",
    node,
    [bindUnknown(lowerTarget(lowering, first)), ...lowering.lowerChildren(second)],
    lowering.lowerChildren(third),
  );
}

function lowerClause(lowering: Lowering, node: number): ClauseNode {
  const tests: Node[] = [];
  const body: Node[] = [];
  for (const child of lowering.tree.children(node)) {
    const type = lowering.tree.type(child);
    if (type === "then") body.push(...lowering.lowerChildren(child));
    else if (type === "exception_variable") body.push(bindUnknown(lowerTarget(lowering, lowering.tree.first(child))));
    else if (type === "pattern" || type === "exceptions") tests.push(...lowering.lowerChildren(child));
    else tests.push(lowerPattern(lowering, child));
  }
  return clause(lowering, "clause", node, tests, body);
}

export function lowerCase(lowering: Lowering, node: number): Node {
  const clauses: ClauseNode[] = [];
  let subject: Node | undefined;
  let otherwise: Node[] = [];
  for (const child of lowering.tree.children(node)) {
    const type = lowering.tree.type(child);
    if (type === "when" || type === "in_clause") clauses.push(lowerClause(lowering, child));
    else if (type === "else") otherwise = lowering.lowerChildren(child);
    else subject = lowering.lower(child);
  }
  return { kind: "case", start: lowering.tree.start(node), end: lowering.tree.end(node), subject, clauses, otherwise };
}

/** The statements of a body. With `rescue` or `ensure` clauses, they are one `begin` node. */
export function lowerBody(lowering: Lowering, node: number): Node[] {
  const { tree } = lowering;
  const body: Node[] = [];
  const rescues: ClauseNode[] = [];
  let ensure: Node[] | undefined;
  for (let child = tree.first(node); child !== NONE; child = tree.next(child)) {
    const type = tree.type(child);
    if (type === "rescue") rescues.push(lowerClause(lowering, child));
    else if (type === "else") body.push(...lowering.lowerChildren(child));
    else if (type === "ensure") ensure = lowering.lowerChildren(child);
    else if (type !== "empty_statement" && type !== "uninterpreted") body.push(lowering.lower(child));
    // The identifier that a blanked region left may have been taken for the name of a method or parameter.
    const unparsed = lowering.blanked.takeIn(tree.start(child), tree.end(child));
    if (unparsed) body.push(unparsed);
  }
  return rescues.length > 0 || ensure
    ? [{ kind: "begin", start: tree.start(node), end: tree.end(node), body, rescues, ensure: ensure ?? [] }]
    : body;
}

export function lowerRescueModifier(lowering: Lowering, node: number): Node {
  const { tree } = lowering;
  const body = [lowering.lower(tree.first(node))];
  const handler = tree.next(tree.first(node));
  return {
    kind: "begin",
    start: tree.start(node),
    end: tree.end(node),
    body,
    rescues: [clause(lowering, "clause", handler, [], [lowering.lower(handler)])],
    ensure: [],
  };
}

export function lowerJump(lowering: Lowering, kind: UnaryNode["kind"], node: number): Node {
  const { tree } = lowering;
  const end = tree.end(node);
  const { args } = lowerArguments(lowering, tree.first(tree.first(node)));
  const several = args.length > 1 || args[0]?.kind === "splat";
  return {
    kind,
    start: tree.start(node),
    end,
    value: several ? lowering.list("array", tree.first(node), args) : (args[0] ?? { kind: "nil", start: end, end }),
  };
}
