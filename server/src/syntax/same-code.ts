import type { Node } from "./nodes";

/** Decides for some pairs of nodes of one kind whether they count as the same, and leaves the rest undefined. */
export type Overrule = (a: Node, b: Node) => boolean | undefined;

const OFFSETS: ReadonlySet<string> = new Set(["start", "end", "nameStart"]);

type Field = Node | readonly Node[] | string | number | undefined;

/** Whether two nodes, or lists of them, are the same code, wherever they stand in the text. */
export function sameCode(a: Field, b: Field, overrule?: Overrule): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  if (!("kind" in a) && !("kind" in b))
    return a.length === b.length && a.every((node, index) => sameCode(node, b[index], overrule));
  if (!("kind" in a) || !("kind" in b) || a.kind !== b.kind) return false;
  return (
    overrule?.(a, b) ??
    (Object.keys(a) as (keyof Node)[]).every((key) => OFFSETS.has(key) || sameCode(a[key], b[key], overrule))
  );
}

/** The statements from `index` on that give way to others. */
export interface Replacement {
  readonly index: number;
  readonly removed: readonly Node[];
  readonly added: readonly Node[];
}

/** The one replacement that turns a list of statements into another. */
export function replacementBetween(old: readonly Node[], next: readonly Node[], overrule?: Overrule): Replacement {
  const shorter = Math.min(old.length, next.length);
  let head = 0;
  while (head < shorter && sameCode(old[head], next[head], overrule)) head++;
  let tail = 0;
  while (tail < shorter - head && sameCode(old.at(-1 - tail), next.at(-1 - tail), overrule)) tail++;
  return { index: head, removed: old.slice(head, old.length - tail), added: next.slice(head, next.length - tail) };
}
