import type { Value } from "../../graph/value";
import type { CallUse, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { changeInPlace, type InPlace } from "../../semantics/state/in-place-changes";
import { storedInPlace } from "../../semantics/state/stored-values";

/** Whether a change in place is meant for one class, and hits an object that its parent has too. */

export function elementsOf(value: Value | undefined): readonly Value[] {
  if (value?.type === "hash") return [...value.entries.values()].map(([, each]) => each);
  return value?.type === "array" ? value.items : [];
}

/** `list.replace(@saved)` puts back what was there. */
function restores({ statement }: InPlace): boolean {
  return statement.kind === "call" && statement.name === "replace" && statement.args[0]?.kind === "ivar";
}

/** A change that is meant for its own class: no cache, and no entry that says whose it is. */
export function changeForOwnClass(program: Program, use: CallUse | VariableUse): InPlace | undefined {
  const change = changeInPlace(program, use);
  if (!change || restores(change)) return undefined;
  const stored = storedInPlace(program, use, change);
  if (stored === "keyed" || stored === "self") return undefined;
  return !change.memoises || stored === "given" ? change : undefined;
}

/** Whether the change hits an object that the parent's value has too. `dup` copies a hash, but not the arrays in it. */
export function hitsParent(
  { graph }: Program,
  change: InPlace,
  own: Value | undefined,
  parent: Value | undefined,
): boolean {
  if (own === parent) return own !== undefined;
  const shared = change.nested ? elementsOf(own).filter((element) => elementsOf(parent).includes(element)) : [];
  return (
    shared.length > 0 &&
    graph.trace.mutations.all.some(({ site, object }) => site.node === change.statement && shared.includes(object))
  );
}
