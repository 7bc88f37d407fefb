import type { BlockNode, Node } from "../syntax/nodes";
import { RESHAPING_METHODS, SEND_METHODS } from "../syntax/reshaping";
import { contains, forEachChild } from "../syntax/walk";

/** Whether a node changes classes whatever `self` is, as in `config.to_prepare { Order.include Billing }`. */
function worksWithAnySelf(node: Node): boolean {
  if (node.kind === "class" || node.kind === "module") return true;
  if (node.kind !== "call" || !node.receiver) return false;
  const receiver =
    node.receiver.kind === "call" && node.receiver.name === "singleton_class" ? node.receiver.receiver : node.receiver;
  const [first] = node.args;
  const name = SEND_METHODS.has(node.name) && first?.kind === "symbol" ? first.text : node.name;
  return receiver?.kind === "constant" && (RESHAPING_METHODS.has(name) || name === "on_load");
}

/** Whether a statement of a block that is passed over is replayed all the same. */
export function runsWithAnySelf(statement: Node): boolean {
  return contains(statement, worksWithAnySelf);
}

/** All that the loader reads of a block that it does not run. */
export interface BlockFacts {
  /** The statements that change classes whatever `self` is. */
  readonly statements: readonly Node[];
  readonly assigned: ReadonlySet<string>;
  readonly mentioned: ReadonlySet<string>;
}

/** By the block's body, which an edit replaces. */
const blockFacts = new WeakMap<readonly Node[], BlockFacts>();

export function factsOf(block: BlockNode): BlockFacts {
  let facts = block.body.length > 0 ? blockFacts.get(block.body) : undefined;
  if (facts) return facts;
  const assigned = new Set<string>();
  const mentioned = new Set<string>();
  const visit = (node: Node): void => {
    if (node.kind === "local") mentioned.add(node.name);
    else if (node.kind === "assign" && node.target.kind === "local") assigned.add(node.target.name);
    forEachChild(node, visit);
  };
  visit(block);
  blockFacts.set(block.body, (facts = { statements: block.body.filter(runsWithAnySelf), assigned, mentioned }));
  return facts;
}
