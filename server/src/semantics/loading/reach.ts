import type { SourceFile } from "../../syntax/source-file";
import type { Program } from "../program";
import { purposeOf } from "./file-purposes";
import { loadersOf } from "./fixed-order";

/**
 * Whether what one file does can have happened when the code of another runs. A test's stub, a seed script's `include`
 * and whatever another script does are nothing to the program itself.
 */
export function bearsOn(program: Program, from: SourceFile, to: SourceFile): boolean {
  const { graph } = program;
  if (from === to) return true;
  if (!graph.loadTogether(from, to)) return false;
  if (purposeOf(program, from) === "test") return purposeOf(program, to) === "test";
  const script = graph.scriptOf(from);
  return !script || graph.scriptOf(to) === script || program.memo(loadersOf, to).has(script);
}
