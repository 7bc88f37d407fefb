import type { Node } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walk";

/** `once`: one assignment gives its only value. `in-sequence`: it has several, all in straight-line code. */
export type Stability = "once" | "in-sequence";

/** The locals of a unit whose value we can follow by reading the code from top to bottom. */
export function stableLocals(root: Node): Map<string, Stability> {
  const writes = new Map<string, { count: number; straight: boolean }>();
  const note = (name: string, count: number, straight: boolean): void => {
    const before = writes.get(name) ?? { count: 0, straight: true };
    writes.set(name, { count: before.count + count, straight: before.straight && straight });
  };
  const visit = (node: Node, straight: boolean): void => {
    if (node.kind === "parameter") note(node.name, 1, false);
    else if (node.kind === "assign" && node.target.kind === "local")
      note(node.target.name, node.operator === "" ? 1 : 2, straight && node.operator === "");
    else if (node.kind === "targets")
      for (const item of node.items)
        note(
          item.kind === "splat" && item.value.kind === "local"
            ? item.value.name
            : item.kind === "local"
              ? item.name
              : "",
          2,
          false,
        );
    const keeps =
      straight && (node === root || node.kind === "sequence" || node.kind === "class" || node.kind === "module");
    forEachChild(node, (child) => visit(child, keeps));
  };
  visit(root, true);
  return new Map(
    [...writes].flatMap(([name, { count, straight }]) =>
      count === 1 || straight ? [[name, count === 1 ? "once" : "in-sequence"] as const] : [],
    ),
  );
}
