import type { Mixing } from "../../graph/namespace";
import type { SourceFile } from "../../syntax/source-file";
import type { Program } from "../program";

/** The mixings whose `include`, `extend` or `prepend` stands in a file of the project, oldest first. */
export function mixingsWrittenIn({ graph }: Program, file: SourceFile): readonly Mixing[] {
  return graph.trace.mixings.get(file)?.filter(({ site }) => site?.file === file) ?? [];
}
