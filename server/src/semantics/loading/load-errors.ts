import { append, type Refusal } from "../../graph/trace";
import { type SourceFile, visibleSite } from "../../syntax/source-file";
import type { Program } from "../program";

function refusalsByFile({ graph }: Program): Map<SourceFile, Refusal[]> {
  const byFile = new Map<SourceFile, Refusal[]>();
  for (const refusal of graph.trace.refusals.all) append(byFile, visibleSite(refusal.site).file, refusal);
  return byFile;
}

/** The statements in a file, and in the strings that it evaluates, at which Ruby would raise while loading. */
export function refusalsIn(program: Program, file: SourceFile): readonly Refusal[] {
  return program.memo(refusalsByFile, undefined).get(file) ?? [];
}
