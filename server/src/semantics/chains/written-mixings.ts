import type { Mixing } from "../../graph/namespace";
import { append } from "../../graph/trace";
import type { SourceFile } from "../../syntax/source-file";
import type { Program } from "../program";

function findMixingsByFile({ graph }: Program): Map<SourceFile, Mixing[]> {
  const byFile = new Map<SourceFile, Mixing[]>();
  for (const { hosts } of graph.namespaces)
    for (const mixing of hosts) if (mixing.site?.file.role === "project") append(byFile, mixing.site.file, mixing);
  for (const mixings of byFile.values()) mixings.sort((a, b) => a.time - b.time);
  return byFile;
}

/** The mixings whose `include`, `extend` or `prepend` stands in a file of the project, oldest first. */
export function mixingsWrittenIn(program: Program, file: SourceFile): readonly Mixing[] {
  return program.memo(findMixingsByFile, undefined).get(file) ?? [];
}
