import type { Fix } from "../evidence/finding";
import { HOOKS } from "../graph/method";
import type { Program } from "../semantics/program";
import type { SourceFile } from "../syntax/source-file";
import { moveIntoClassMethods } from "./class-methods/for-classes";
import { insertPattern } from "./class-methods/pattern";
import { fromConcern } from "./concerns/from-concern";
import { toConcern } from "./concerns/to-concern";
import { bodyOf } from "./editing/body";
import { isEditable } from "./editing/edits";

/** The rewrites on offer at a place that need no finding: those of the module there, and of a `self.` method's first line. */
export function refactoringsAt(program: Program, file: SourceFile, offset: number): Fix[] {
  if (!isEditable(file)) return [];
  const nodes = file.nodesAt(offset);
  const owner = nodes.findLast(
    (node) => node.kind === "class" || (node.kind === "module" && file.slice(node.subject) !== "ClassMethods"),
  );
  const module = owner && program.graph.trace.contexts.get(owner)?.[0]?.self;
  if (owner?.kind !== "module" || module?.type !== "namespace" || module.kind !== "module") return [];

  const def = nodes.slice(nodes.indexOf(owner)).find((node) => node.kind === "def");
  if (def && !HOOKS.has(def.name)) {
    const method = module.singleton.methods.get(def.name);
    const onFirstLine = file.lines.position(offset).line === file.lines.position(def.start).line;
    return method?.site?.node === def && onFirstLine ? moveIntoClassMethods(program, module, method) : [];
  }
  const home = bodyOf({ file, node: owner });
  return [
    ...insertPattern(program, module, home),
    ...toConcern(program, module, home),
    ...fromConcern(program, module, home),
  ];
}
