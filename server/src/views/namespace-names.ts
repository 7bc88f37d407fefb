import { distance } from "fastest-levenshtein";
import type { Graph } from "../graph/graph";
import type { Namespace } from "../graph/namespace";

/** Every class and module that has a name and a definition, sorted by name. Where scripts reuse a name, one stands for it. */
export function namedNamespaces(graph: Graph): Map<string, Namespace> {
  const byName = new Map<string, Namespace>();
  for (const namespace of graph.namespaces) {
    const { name, origin } = namespace;
    if (name && origin !== "unresolved" && (!byName.has(name) || graph.namespaceNamed(name) === namespace))
      byName.set(name, namespace);
  }
  return new Map([...byName].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The class or module that a user means by a full name. */
export function findNamespace(graph: Graph, name: string): Namespace | undefined {
  const found = graph.namespaceNamed(name);
  return found && found.origin !== "unresolved" ? found : namedNamespaces(graph).get(name.replace(/^::/, ""));
}

/** What a name that means nothing may have been meant as: the same name inside a namespace, or else a near spelling. */
export function similarNames(graph: Graph, name: string): string[] {
  const wanted = name.replace(/^::/, "").toLowerCase();
  const names = [...namedNamespaces(graph).keys()];
  const nested = names.filter((each) => `::${each.toLowerCase()}`.endsWith(`::${wanted}`));
  if (nested.length > 0) return nested;
  const scored = names
    .map((each) => ({ each, score: distance(wanted, each.toLowerCase()) }))
    .filter(({ score }) => score <= Math.min(3, Math.ceil(wanted.length / 3)));
  return scored
    .sort((a, b) => a.score - b.score)
    .slice(0, 1)
    .map(({ each }) => each);
}
