import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { CallNode, DefNode, Node, ParameterNode, VariableNode } from "../../syntax/nodes";
import { WRITES } from "../../syntax/roles";
import type { Site, SourceFile, UnitRef } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { canBeSameObject, concreteClasses, type Selves } from "../code/selves";
import type { VariableUse } from "../code/uses";
import type { Program } from "../program";

// Where the value of a variable comes from. Undefined stands for a value that the code does not show.

export type Origins = readonly (Site | undefined)[];

function isAssignmentOf(node: Node, name: string): boolean {
  const names = (target: Node): boolean => target.kind === "local" && target.name === name;
  return (
    node.kind === "assign" && (names(node.target) || (node.target.kind === "targets" && contains(node.target, names)))
  );
}

function valueOf(file: SourceFile, statement: Node | undefined): Site | undefined {
  const isPlain =
    statement?.kind === "assign" && statement.target.kind !== "targets" && /^(\|\|)?$/.test(statement.operator);
  return isPlain ? { file, node: statement.value } : undefined;
}

function assignmentsIn(_: Program, { file, unit }: UnitRef): Node[] {
  return descendants(file.unit(unit)).filter(({ kind }) => kind === "assign");
}

/** What is assigned to a local anywhere in its method. */
export function valuesOfLocal(program: Program, { file, node }: Site<VariableNode>): Origins {
  return program
    .memo(assignmentsIn, file.ref(file.unitAt(node.start)))
    .filter((each) => isAssignmentOf(each, node.name))
    .map((assignment) => valueOf(file, assignment));
}

/** For a local that is a parameter: its place among those of its block or method, and the call that takes the block. */
export function parameterFor({ file, node }: Site<VariableNode>): { index: number; call?: CallNode } | undefined {
  const nodes = file.nodesAt(node.start);
  const declares = ({ name, value }: ParameterNode): boolean =>
    name === node.name ||
    (value?.kind === "targets" && contains(value, (each) => "name" in each && each.name === node.name));
  for (let at = nodes.length - 1; at >= 0; at--) {
    const [holder, block] = [nodes[at - 1], nodes[at]];
    const index = block && "parameters" in block ? block.parameters.findIndex(declares) : -1;
    if (index >= 0) return { index, call: holder?.kind === "call" && holder.block === block ? holder : undefined };
  }
  return undefined;
}

function assignmentsInProject(program: Program, name: string): VariableUse[] {
  const isAssigning = ({ access }: VariableUse): boolean =>
    access !== "read" && access !== "test" && access !== "mutate";
  return program
    .mentions(name, WRITES)
    .filter(({ file }) => file.role === "project")
    .flatMap(({ file, unit }) => program.uses(file, unit).variables)
    .filter((variable) => variable.name === name && isAssigning(variable));
}

/** What is assigned to an `@x` in the code that these objects may run. */
export function valuesOfVariable(program: Program, name: string, selves: Selves, from: SourceFile): Origins {
  const hasWriter = concreteClasses(selves).some(
    (each) => findMethod(each, `${name.slice(1)}=`)?.body.kind === "attribute",
  );
  const mayBeOwn = ({ file, holders, region }: VariableUse): boolean => {
    const others = holders ?? region.selves;
    return others ? canBeSameObject(others, selves) : file === from;
  };
  const writes = program.memo(assignmentsInProject, name).filter(mayBeOwn);
  return [...writes.map(({ file, statement }) => valueOf(file, statement)), ...(hasWriter ? [undefined] : [])];
}

/** What the program, its tests aside, assigns to an attribute of a class or of its instances. */
export function valuesOfAttribute(program: Program, subject: Namespace, name: string): Origins {
  return program
    .calls(`${name}=`)
    .onAnyOf([subject, subject.singleton])
    .filter(({ file }) => !program.graph.scriptOf(file))
    .map(({ file, args: [node] }) => node && { file, node });
}

/** What a method returns: its last expression, and the value of each `return`. */
export function valuesOfMethod({ file, node }: Site<DefNode>): Origins {
  const code = file.unit(node.unit);
  const returned = descendants(code).flatMap((each) => (each.kind === "return" ? each.value : []));
  return [...returned, ...code.body.slice(-1)].map((value) => ({ file, node: value }));
}
