import type { Graph } from "../../graph/graph";
import { MIXIN_HOOKS } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";

/** The hooks that a class or module has for its subclasses and hosts: its own methods, and a concern's blocks. */
export function hookLabels(namespace: Namespace, graph: Graph): string[] {
  const methods = [...(namespace.singletonIfAny?.methods.values() ?? [])];
  const own = methods.filter(({ name, site }) => site && MIXIN_HOOKS.has(name)).map(({ name }) => `self.${name}`);
  const blocks = [...(graph.trace.concerns.get(namespace)?.blocks.keys() ?? [])].map((name) => `${name} do`);
  return [...own, ...blocks];
}
