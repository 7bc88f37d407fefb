import type { Node } from "../../syntax/nodes";
import type { Site, UnitRef } from "../../syntax/source-file";
import type { Program } from "../program";
import type { CallUse } from "./uses";

/** The resolved call for a node that the loader recorded. */
export function callAt(program: Program, { file, node }: Site): CallUse | undefined {
  return program.uses(file, file.unitAt(node.start)).calls.find((call) => call.node === node);
}

/** The calls of one name in a unit. */
export function callsIn(program: Program, { file, unit }: UnitRef, name: string): CallUse[] {
  return program.uses(file, unit).calls.filter((call) => call.name === name);
}

/** Whether a node is `self.class`. */
export function isClassOfSelf(node: Node | undefined): boolean {
  return node?.kind === "call" && node.name === "class" && node.receiver?.kind === "self";
}
