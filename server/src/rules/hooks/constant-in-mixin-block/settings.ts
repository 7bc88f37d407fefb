import type { Region } from "../../../semantics/code/uses";
import type { ConstantNode, Node } from "../../../syntax/nodes";
import type { SourceFile } from "../../../syntax/source-file";
import { contains, forEachChild } from "../../../syntax/walk";

/** `X = value`, `X ||= value`, `class X` or `module X`. */
export interface ConstantSetting {
  readonly file: SourceFile;
  readonly target: ConstantNode;
  readonly statement: Node;
  /** The block, body or method that it stands in. */
  readonly region: Region;
  /** Whether it may be skipped, as when the constant is set already. */
  readonly guarded: boolean;
}

const BRANCHES: ReadonlySet<Node["kind"]> = new Set(["if", "or", "and", "case"]);
const BODIES: ReadonlySet<Node["kind"]> = new Set(["class", "module", "singleton-class"]);

/** The constants that a region sets itself, and not in a body or block with another `self` inside it. */
export function constantsSetIn(file: SourceFile, region: Region, regions: readonly Region[]): ConstantSetting[] {
  const found: ConstantSetting[] = [];
  const visit = (node: Node, guarded: boolean): void => {
    if (node.kind === "assign" && node.target.kind === "constant")
      found.push({ file, region, target: node.target, statement: node, guarded: guarded || node.operator !== "" });
    if ((node.kind === "class" || node.kind === "module") && node.subject.kind === "constant")
      found.push({ file, region, target: node.subject, statement: node, guarded: true });
    if (BODIES.has(node.kind) || regions.some((each) => each.node === node)) return;
    forEachChild(node, (child) => visit(child, guarded || BRANCHES.has(node.kind)));
  };
  forEachChild(region.node, (child) => visit(child, false));
  return found;
}

/** Whether the value is worked out from the host, so that each host was meant to have its own. */
export function dependsOnHost({ statement, region }: ConstantSetting): boolean {
  if (statement.kind !== "assign") return false;
  if (contains(statement.value, ({ kind }) => kind === "block" || kind === "lambda")) return false;
  const parameter = region.node.kind === "block" ? region.node.parameters[0]?.name : undefined;
  return contains(statement.value, (node) => {
    if (node.kind === "local") return node.name === parameter;
    return node.kind === "self" || (node.kind === "call" && node.style === "bare");
  });
}
