import { keepsSelfInBlock } from "../../graph/yielding";
import { DSL_METHODS } from "../../libraries/habits";
import type { Node } from "../../syntax/nodes";
import { Trait } from "../../syntax/outline";
import type { SourceFile } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";

/**
 * What a method does with the block that it is given. It `yields` if it does no more than call the block, and
 * `rebinds` it if it runs the block with another `self`, or keeps it for later, when anything may do so.
 */
export type BlockUse = "yields" | "rebinds" | "passes-on";

/** Ruby's own methods that run a block with another `self`, and the names that DSLs give to theirs. */
const REBINDING = /(^|_)(eval|exec|evaluate|define|dsl|new)(_|$)/;

export function isLikelyToRebind(methodName: string): boolean {
  return REBINDING.test(methodName) || DSL_METHODS.test(methodName);
}

/** What one node does with the parameter that holds the block, if it is a child. */
function useBy(parent: Node, isBlock: (node: Node | undefined) => boolean): BlockUse {
  if (parent.kind === "super") return "passes-on";
  if (parent.kind === "assign") return isBlock(parent.value) ? "rebinds" : "yields";
  if (parent.kind === "pair") return isBlock(parent.right) ? "rebinds" : "yields";
  if (parent.kind === "array") return parent.items.some(isBlock) ? "rebinds" : "yields";
  if (parent.kind !== "call") return "yields";
  if (parent.args.some(isBlock)) return "rebinds";
  if (parent.block?.kind !== "block-pass" || parent.block.value.kind === "symbol") return "yields";
  if (isLikelyToRebind(parent.name)) return "rebinds";
  return keepsSelfInBlock(parent.name) ? "yields" : "passes-on";
}

/** For the method of a unit. */
export function blockUseOf(file: SourceFile, unit: number): BlockUse {
  if (!file.has(unit, Trait.takesBlock)) {
    return file.has(unit, Trait.yields) && !file.has(unit, Trait.callsSuper) ? "yields" : "passes-on";
  }
  const code = file.unit(unit);
  const name = code.parameters.find(({ role }) => role === "block")?.name;
  const isBlock = (node: Node | undefined): boolean =>
    (node?.kind === "local" && node.name === name) ||
    (node?.kind === "or" && (isBlock(node.left) || isBlock(node.right)));
  const uses = descendants(code).map((node) => useBy(node, isBlock));
  if (uses.includes("rebinds")) return "rebinds";
  return uses.includes("passes-on") ? "passes-on" : "yields";
}
