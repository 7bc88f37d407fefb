import type { BlockNode, Node } from "./nodes";

/** Decides whether the bodies of two blocks count as the same. */
export type BodyTest = (a: BlockNode, b: BlockNode) => boolean;

const OFFSETS: ReadonlySet<string> = new Set(["start", "end", "nameStart"]);

type Field = Node | readonly Node[] | string | number | undefined;

function sameField(a: Field, b: Field, sameBodies: BodyTest | undefined): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  if ("kind" in a || "kind" in b) return "kind" in a && "kind" in b && sameCode(a, b, sameBodies);
  return a.length === b.length && a.every((node, index) => sameField(node, b[index], sameBodies));
}

/** Whether two nodes are the same code, wherever they stand in the text. */
export function sameCode(a: Node, b: Node, sameBodies?: BodyTest): boolean {
  if (a.kind !== b.kind) return false;
  if (sameBodies && "parameters" in a && "parameters" in b) return sameField(a.parameters, b.parameters, sameBodies) && sameBodies(a, b);
  return (Object.keys(a) as (keyof Node)[]).every((key) => OFFSETS.has(key) || sameField(a[key], b[key], sameBodies));
}
