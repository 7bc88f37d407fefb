import { ADDED_TO_EVERY_OBJECT } from "../../libraries/habits";
import type { Program } from "../../semantics/program";
import { literalName } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";

/** Whether no code that was read has a method of this name, a `def` for it, or a symbol or string from which a macro could make one. */
export function isNeverDefined(program: Program, name: string): boolean {
  if (program.graph.knowsMethod(name) || ADDED_TO_EVERY_OBJECT.has(name)) return false;
  return !program
    .mentions(name)
    .some(({ file, unit }) =>
      contains(file.unit(unit), (node) => literalName(node) === name || (node.kind === "def" && node.name === name)),
    );
}
