import { lookupLexical } from "../../graph/constant-lookup";
import type { Scope } from "../../graph/context";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";

/** The class or module in which Ruby finds a bare constant that is written in a scope. */
export function constantHolder({ graph }: Program, scope: Scope, name: string): Namespace | undefined {
  const holder = lookupLexical(scope, name, graph.object, (namespace) =>
    namespace.constants.has(name) ? namespace : undefined,
  );
  return holder?.type === "namespace" ? holder : undefined;
}

/** The shortest way to write a class or module in a scope. An anonymous one has none. */
export function referenceTo(program: Program, namespace: Namespace, scope: Scope): string | undefined {
  const { name, simpleName, parent = program.graph.object } = namespace;
  if (!name || !simpleName || name.includes("#")) return undefined;
  if (constantHolder(program, scope, simpleName) === parent) return simpleName;
  const outer = parent === program.graph.object ? "" : referenceTo(program, parent, scope);
  return outer === undefined ? undefined : `${outer}::${simpleName}`;
}

/** How to write, in a scope, a constant of a module. The constant need not exist yet. */
export function referenceWithin(
  program: Program,
  module: Namespace,
  constant: string,
  scope: Scope,
): string | undefined {
  for (let each: Scope | undefined = scope; each?.outer; each = each.outer) {
    if (each.namespace === module) return constant;
    if (each.namespace.constants.has(constant)) break;
  }
  const outer = referenceTo(program, module, scope);
  return outer && `${outer}::${constant}`;
}
