import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Program } from "../../semantics/program";
import { Role, rolesOf } from "../../syntax/roles";
import { descendants } from "../../syntax/walk";

function definitionsNamed(program: Program, name: string): Method[] {
  return program
    .mentions(name, rolesOf(Role.definition))
    .filter(({ file }) => file.role === "project")
    .flatMap(({ file, unit }) => descendants(file.unit(unit)))
    .filter((node) => node.kind === "def" && node.name === name)
    .flatMap((node) => program.graph.trace.definitions.get(node) ?? []);
}

/** The methods of a name that the project defines with `def`. */
export function projectMethods(program: Program, name: string): readonly Method[] {
  return program.memo(definitionsNamed, name);
}

/** Whether a name has at most one definition in view, so that a call on an unknown object most likely means that one. */
export function hasOneMeaning(program: Program, name: string): boolean {
  return projectMethods(program, name).length <= 1 && !findMethod(program.graph.object, name);
}
