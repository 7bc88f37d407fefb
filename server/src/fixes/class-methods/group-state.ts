import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { liesWithin } from "../../syntax/containment";
import type { AssignNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { usesOfMethod } from "../safety/raising-code";

/** The variables that some methods of a module itself keep. */
export interface GroupState {
  /**
   * `own`: they keep `@ivars` that nothing else uses, so each host can have its own. `module`: they use `@@vars`, or
   * `@ivars` that the module's other code uses, so they work only where they are.
   */
  readonly state: "none" | "own" | "module";
  readonly usesClassVariables: boolean;
  /** The `@x = value` statements of the module's body, if they are all that its other code does with the methods' `@ivars`. */
  readonly defaults: readonly Site<AssignNode>[] | undefined;
}

export function variablesOf(program: Program, method: Method): string[] {
  if (method.body.kind === "attribute") return [method.body.variable];
  return usesOfMethod(program, method)
    .variables.filter(({ holders, name }) => name.startsWith("@@") || (holders?.classes.includes(method.owner) ?? true))
    .map(({ name }) => name);
}

export function isInMethods(code: Site, methods: readonly Method[]): boolean {
  return methods.some(({ site }) => site !== undefined && liesWithin(code, site));
}

/** Whether an expression fits on a line, and comes to the same in any method of the same lexical scope. */
export function isPortable({ file, node: value }: Site): boolean {
  if (/[\r\n]|<<[~-]?["'A-Z]/.test(file.slice(value))) return false;
  const isBound = (name: string): boolean => contains(value, (node) => node.kind === "parameter" && node.name === name);
  return !contains(value, (node) => {
    if (node.kind === "local") return !isBound(node.name);
    return node.kind === "ivar" || node.kind === "self" || (node.kind === "call" && !node.receiver);
  });
}

/** An assignment in the module's body whose value could as well be worked out in a hook. */
function asDefault({ file, statement, unit, conditional, access }: VariableUse): Site<AssignNode> | undefined {
  if (statement?.kind !== "assign" || statement.target.kind !== "ivar" || access === "update") return undefined;
  if (unit !== 0 || conditional) return undefined;
  return isPortable({ file, node: statement.value }) ? { file, node: statement } : undefined;
}

export function stateOf(program: Program, module: Namespace, methods: readonly Method[]): GroupState {
  const variables = [...new Set(methods.flatMap((method) => variablesOf(program, method)))];
  const usesClassVariables = variables.some((name) => name.startsWith("@@"));
  const outside = variables
    .flatMap((name) => program.variablesNamed(name))
    .filter((use) => !isInMethods(use, methods) && use.holders?.classes.includes(module.singleton));
  const found = outside.map(asDefault);
  const defaults = found.every((each) => each !== undefined) ? found : undefined;
  if (usesClassVariables || outside.length > 0) return { state: "module", usesClassVariables, defaults };
  return { state: variables.length > 0 ? "own" : "none", usesClassVariables, defaults };
}
