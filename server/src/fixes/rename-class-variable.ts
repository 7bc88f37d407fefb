import type { Fix } from "../evidence/finding";
import type { VariableUse } from "../semantics/code/uses";
import { makeFix, replace } from "./editing/edits";
import { UNSAFE } from "./safety/proof";

/** Gives each of the uses another name. That the near name was meant is a guess, so it is never safe. */
export function renameClassVariable(uses: readonly VariableUse[], name: string): Fix[] {
  const edits = uses.map(({ file, node, name: old }) => {
    const start = file.text.indexOf(old, node.start);
    return start >= 0 && start < node.end ? replace(file, { start, end: start + old.length }, name) : undefined;
  });
  return makeFix(`Change \`${uses[0]?.name}\` to \`${name}\``, UNSAFE, ...edits);
}
