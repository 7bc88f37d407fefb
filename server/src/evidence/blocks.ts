import type { Region } from "../semantics/code/uses";
import type { SourceFile } from "../syntax/source-file";
import type { Doubt } from "./doubts";

/** What speaks against any claim about `self` in a region. */
export function blockDoubts(file: SourceFile, { assumed, node }: Region): Doubt[] {
  if (!assumed) return [];
  const { call } = assumed;
  const sentence = `${call ? `\`${call.name}\` runs its block` : "the block is run"} with another \`self\``;
  return [{ kind: "block-self", site: { file, node: call ?? node }, sentence }];
}
