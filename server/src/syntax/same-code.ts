import type { BlockNode, Node } from "./nodes";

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

/** Whether two bodies of methods do the same. A caller never sees the name of a parameter that is no keyword. */
export function sameButForParameterNames(a: BlockNode, b: BlockNode): boolean {
  const positionIn = ({ parameters }: BlockNode, local: string): number =>
    parameters.findIndex(({ name, role }) => name === local && !role.startsWith("keyword"));
  const overrule: Overrule = (left, right) => {
    if (left.kind !== "local" && left.kind !== "parameter") return undefined;
    if (right.kind !== left.kind) return false;
    const [here, there] = [positionIn(a, left.name), positionIn(b, right.name)];
    if (here < 0 && there < 0) return undefined;
    if (left.kind !== "parameter" || right.kind !== "parameter") return here === there;
    return here === there && left.role === right.role && sameCode(left.value, right.value, overrule);
  };
  return sameCode(a, b, overrule);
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
