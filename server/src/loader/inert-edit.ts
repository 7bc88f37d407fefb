import type { Trace } from "../graph/trace";
import type { BlockNode, Node } from "../syntax/nodes";
import { sameUnit } from "../syntax/outline";
import { type Overrule, replacementBetween, sameCode } from "../syntax/same-code";
import type { Revision, SourceFile } from "../syntax/source-file";
import { forEachChild } from "../syntax/walk";
import { factsOf, runsWithAnySelf } from "./block-facts";
import { namesInDamage } from "./unseen-code";

function localsOutside(root: Node, block: Node): Set<string> {
  const names = new Set<string>();
  const visit = (node: Node): void => {
    if (node.kind === "local" || node.kind === "parameter") names.add(node.name);
    if (node !== block) forEachChild(node, visit);
  };
  visit(root);
  return names;
}

/** A block that is passed over still makes the loader forget what it knew of the locals that the block can reach. */
function reachesSameLocals(root: Node, before: BlockNode, after: BlockNode): boolean {
  const [old, next] = [factsOf(before), factsOf(after)];
  return [...localsOutside(root, before)].every(
    (name) =>
      old.mentioned.has(name) === next.mentioned.has(name) && old.assigned.has(name) === next.assigned.has(name),
  );
}

/** The body for a block that did not run, in which the unchanged statements keep their nodes. Undefined if the loader looks at a changed one. */
function graftedBody({ body: old }: BlockNode, { body: next }: BlockNode): readonly Node[] | undefined {
  const { index, removed, added } = replacementBetween(old, next);
  if (removed.length + added.length === 0) return old;
  return [...removed, ...added].some(runsWithAnySelf) ? undefined : old.toSpliced(index, removed.length, ...added);
}

/** Whether two versions of a unit that ran differ only inside blocks that did not. It adds their new bodies to `bodies`. */
function differsOnlyInIdleBlocks(
  trace: Trace,
  root: BlockNode,
  next: BlockNode,
  bodies: Map<BlockNode, readonly Node[]>,
): boolean {
  const sameBlocks: Overrule = (before, after) => {
    if (!("parameters" in before && "parameters" in after) || before === root || trace.entered.has(before))
      return undefined;
    if (!sameCode(before.parameters, after.parameters, sameBlocks)) return false;
    const body = graftedBody(before, after);
    if (!body) return sameCode(before.body, after.body, sameBlocks);
    if (body === before.body) return true;
    bodies.set(before, body);
    return reachesSameLocals(root, before, after);
  };
  return sameCode(root, next, sameBlocks);
}

/**
 * How a file becomes its next version, if loading that would build the same graph: the edit lies in methods and blocks
 * that did not run. Otherwise undefined.
 */
export function inertEdit(trace: Trace, file: SourceFile, next: SourceFile): Revision | undefined {
  if (next.unitCount !== file.unitCount || namesInDamage(file).join() !== namesInDamage(next).join()) return undefined;
  const revision = {
    next,
    replaced: new Array<number>(),
    grafted: new Array<number>(),
    bodies: new Map<BlockNode, readonly Node[]>(),
  };
  for (let unit = 0; unit < file.unitCount; unit++) {
    if (sameUnit(file.outline, next.outline, unit)) continue;
    const ran = unit === 0 || trace.replayed(file, unit);
    // Whether a method reshapes decides whether it is worth running.
    if (unit > 0 && file.reshapes(unit) !== next.reshapes(unit) && (ran || trace.skipped.has(file.defOf(unit) as Node)))
      return undefined;
    if (ran && !differsOnlyInIdleBlocks(trace, file.unit(unit), next.unit(unit), revision.bodies)) return undefined;
    (ran ? revision.grafted : revision.replaced).push(unit);
  }
  return revision;
}
