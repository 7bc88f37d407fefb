import type { BlockNode, Node } from "./nodes";
import { type Outline, UnitField, unitField } from "./outline";
import { forEachChild } from "./walk";

/** Gives the nodes of a unit the offsets that they have in another outline, which holds the same code for it. */
export function moveNodes(root: BlockNode, outline: Outline, unit: number): void {
  const { spans } = outline;
  let at = unitField(outline, unit, UnitField.spans);
  const move = (node: Node): void => {
    node.start = spans[at++] as number;
    node.end = spans[at++] as number;
    if (node.kind === "call" || node.kind === "def") node.nameStart = spans[at++] as number;
    if (node.kind !== "assign") return forEachChild(node, move);
    // An outline has them in the order in which they run.
    move(node.value);
    move(node.target);
  };
  move(root);
}
