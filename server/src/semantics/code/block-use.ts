import { keepsSelfInBlock } from "../../graph/yielding";
import { BUILDERS, CALLBACK_MACROS } from "../../libraries/habits";
import { type CallNode, constantPath, type Node } from "../../syntax/nodes";
import { Trait } from "../../syntax/outline";
import type { SourceFile } from "../../syntax/source-file";
import { forEachChild } from "../../syntax/walk";

/**
 * What a method does with the block that it is given. It `yields` if it does no more than call the block, and `rebinds`
 * it if it runs the block with another `self`. Otherwise it `passes-on` the block, or keeps it for later.
 */
export type BlockUse = "yields" | "rebinds" | "passes-on";

/** Ruby's own methods that run a block with another `self`, and others that are named after them. */
const EVALUATES = /(^|_)(eval|exec|evaluate|define|dsl)(_|$)/;
const ONLY_CALLS = /^(call|yield|\[\]|nil\?|arity|lambda\?|parameters|source_location)$/;

/** A builder either hands itself to its block, or is the `self` of a block that takes nothing. */
export function isLikelyToRebind({ name, receiver, block }: CallNode): boolean {
  if (EVALUATES.test(name) || CALLBACK_MACROS.test(name)) return true;
  if (name === "new" && receiver && /^(::)?(Class|Module|Struct)$/.test(constantPath(receiver) ?? "")) return true;
  return BUILDERS.test(name) && block?.kind === "block" && block.parameters.length === 0;
}

/** What a node does with a child that holds the block. */
function useBy(parent: Node, block: Node, grandparent: Node | undefined): BlockUse {
  const call = parent.kind === "block-pass" ? grandparent : parent;
  if (call?.kind !== "call") {
    const isTest = (parent.kind === "if" && parent.test === block) || parent.kind === "not";
    return isTest || (parent.kind === "and" && parent.left === block) ? "yields" : "passes-on";
  }
  if (call.receiver === block) return ONLY_CALLS.test(call.name) ? "yields" : "passes-on";
  if (isLikelyToRebind(call)) return "rebinds";
  return parent.kind === "block-pass" && keepsSelfInBlock(call.name) ? "yields" : "passes-on";
}

/** For the method of a unit. */
export function blockUseOf(file: SourceFile, unit: number): BlockUse {
  const callsSuper = file.has(unit, Trait.callsSuper);
  if (!file.has(unit, Trait.takesBlock)) return file.has(unit, Trait.yields) && !callsSuper ? "yields" : "passes-on";
  const code = file.unit(unit);
  const name = code.parameters.find(({ role }) => role === "block")?.name;
  const uses = new Set<BlockUse>(callsSuper ? ["passes-on"] : []);
  const visit = (parent: Node, grandparent: Node | undefined): void =>
    forEachChild(parent, (node) => {
      // An anonymous block parameter is passed on as a bare `&`.
      const holdsBlock =
        (node.kind === "local" && node.name === name) || (name === "&" && parent.kind === "block-pass");
      if (holdsBlock) uses.add(useBy(parent, node, grandparent));
      else visit(node, parent);
    });
  visit(code, undefined);
  if (uses.has("rebinds")) return "rebinds";
  // One that seems to ignore its block may pass it on in a way that we do not see, as `...` does.
  return uses.has("passes-on") || (uses.size === 0 && !file.has(unit, Trait.yields)) ? "passes-on" : "yields";
}
