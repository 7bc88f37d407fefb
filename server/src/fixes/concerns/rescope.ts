import type { Scope } from "../../graph/context";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import type { Body } from "../editing/body";
import { constantHolder } from "../editing/references";

/** Some statements and all that is in them, the bodies of their methods included. */
export function allNodes(file: SourceFile, statements: readonly Node[]): Node[] {
  return statements
    .flatMap(descendants)
    .flatMap((node) => (node.kind === "def" ? [node, ...allNodes(file, [file.unit(node.unit)])] : node));
}

/** Ruby allows neither in a method, and in a block both go to the lexical scope and not to `self`. */
export function definesConstants(statements: readonly Node[]): boolean {
  const isConstant = (target: Node): boolean =>
    target.kind === "constant" || (target.kind === "targets" && target.items.some(isConstant));
  return statements
    .flatMap(descendants)
    .some(
      (node) => node.kind === "class" || node.kind === "module" || (node.kind === "assign" && isConstant(node.target)),
    );
}

/** Whether the code of `ClassMethods` means the same in `module ClassMethods`, which is a lexical scope, and in `class_methods do`, which is none. */
export function readsAlikeIn(program: Program, { file, statements }: Body, inModule: Scope, inBlock: Scope): boolean {
  const hidesConstants = inBlock.namespace.segment.some(({ origin }) => origin === "unresolved");
  return (
    !definesConstants(statements) &&
    allNodes(file, statements).every((node) => {
      if (node.kind === "constant" && !node.scope) {
        const holder = constantHolder(program, inBlock, node.name);
        return holder === constantHolder(program, inModule, node.name) && (holder !== undefined || !hidesConstants);
      }
      return node.kind !== "cvar" && !(node.kind === "call" && node.name === "nesting");
    })
  );
}
