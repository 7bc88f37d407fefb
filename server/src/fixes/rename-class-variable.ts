import type { Fix } from "../evidence/finding";
import type { VariableUse } from "../semantics/code/uses";

/** Gives each of the uses another name. `safe` holds if all of them raise as they are. */
export function renameClassVariable(uses: readonly VariableUse[], name: string, safe: boolean): Fix[] {
  const edits = uses.flatMap(({ file, node, name: old }) => {
    const start = file.text.indexOf(old, node.start);
    return file.role === "project" && start >= 0 && start < node.end
      ? { file, start, end: start + old.length, text: name }
      : [];
  });
  return edits.length === uses.length ? [{ title: `Change \`${uses[0]?.name}\` to \`${name}\``, safe, edits }] : [];
}
