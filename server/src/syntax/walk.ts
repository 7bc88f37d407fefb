import type { Node } from "./nodes";

type Visitor = (node: Node) => void;

function each(nodes: readonly Node[], visit: Visitor): void {
  for (const node of nodes) visit(node);
}

/** Visits the direct children of a node. The body of a `def` is a unit of its own, and no child. */
export function forEachChild(node: Node, visit: Visitor): void {
  switch (node.kind) {
    case "nil":
    case "true":
    case "false":
    case "self":
    case "root":
    case "file":
    case "unparsed":
    case "string":
    case "symbol":
    case "number":
    case "regexp":
    case "local":
    case "ivar":
    case "cvar":
    case "global":
      return;
    case "array":
    case "hash":
    case "template":
    case "symbol-template":
    case "sequence":
    case "opaque":
    case "targets":
    case "undef":
    case "yield":
      return each(node.items, visit);
    case "splat":
    case "double-splat":
    case "block-pass":
    case "not":
    case "defined":
    case "return":
    case "next":
    case "break":
    case "parameter":
      return node.value && visit(node.value);
    case "pair":
    case "and":
    case "or":
    case "alias":
      visit(node.left);
      return visit(node.right);
    case "constant":
      return node.scope && visit(node.scope);
    case "assign":
      visit(node.target);
      return visit(node.value);
    case "call":
      if (node.receiver) visit(node.receiver);
      each(node.args, visit);
      return node.block && visit(node.block);
    case "super":
      if (node.args) each(node.args, visit);
      return node.block && visit(node.block);
    case "block":
    case "lambda":
      each(node.parameters, visit);
      return each(node.body, visit);
    case "def":
      return node.target && visit(node.target);
    case "class":
    case "module":
    case "singleton-class":
      visit(node.subject);
      if (node.superclass) visit(node.superclass);
      return each(node.body, visit);
    case "if":
      visit(node.test);
      each(node.then, visit);
      return each(node.otherwise, visit);
    case "clause":
    case "loop":
      each(node.tests, visit);
      return each(node.body, visit);
    case "case":
      if (node.subject) visit(node.subject);
      each(node.clauses, visit);
      return each(node.otherwise, visit);
    case "begin":
      each(node.body, visit);
      each(node.rescues, visit);
      return each(node.ensure, visit);
  }
}

/** A node and everything below it, parents first. */
export function descendants(root: Node): Node[] {
  const found: Node[] = [];
  const visit = (node: Node): void => {
    found.push(node);
    forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** Whether a node, or any node below it, passes the test. */
export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  const visit = (node: Node): void => {
    if (found) return;
    if (test(node)) found = true;
    else forEachChild(node, visit);
  };
  visit(root);
  return found;
}
