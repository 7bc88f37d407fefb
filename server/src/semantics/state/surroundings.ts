import type { Namespace } from "../../graph/namespace";
import type { Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { descendants, forEachChild } from "../../syntax/walk";
import { hooksOf, VERBS } from "../hooks/hooks";
import type { Program } from "../program";

/** A node, with the unit of its file that holds it. */
export interface Place extends Site {
  readonly unit: number;
}

function parentsIn(_: Program, root: Node): Map<Node, Node> {
  const parents = new Map<Node, Node>();
  for (const node of descendants(root)) forEachChild(node, (child) => parents.set(child, node));
  return parents;
}

export function parentOf(program: Program, { file, unit }: Place, node: Node): Node | undefined {
  return program.memo(parentsIn, file.unit(unit)).get(node);
}

/** The nodes around one, innermost first, up to the root of its unit. */
export function enclosing(program: Program, place: Place): Node[] {
  const nodes: Node[] = [];
  for (let node = parentOf(program, place, place.node); node; node = parentOf(program, place, node)) nodes.push(node);
  return nodes;
}

/** Whether nothing takes the value of a node: it is a statement of a class body, or one that another follows. */
export function isDiscarded(program: Program, place: Place): boolean {
  const parent = parentOf(program, place, place.node);
  if (!parent || !("body" in parent) || !parent.body.includes(place.node)) return false;
  return "subject" in parent || parent.body.at(-1) !== place.node;
}

/** Whether code stands in one of a module's `included`, `extended` and `prepended` hooks, whether or not that ran. */
export function standsInHookOf({ graph }: Program, module: Namespace, { file, node }: Site): boolean {
  return VERBS.flatMap((verb) => hooksOf(graph, module, verb)).some(
    ({ site }) => site.file === file && site.node.start <= node.start && node.end <= site.node.end,
  );
}
