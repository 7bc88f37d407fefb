import type { Graph } from "../graph/graph";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { visibleSite } from "../syntax/source-file";
import { declarationOf } from "../views/places";
import type { NamespaceHandle } from "./protocol";

function pathOfDeclaration(namespace: Namespace): string | undefined {
  const site = declarationOf(namespace);
  return site && visibleSite(site).file.path;
}

export function handleOf(namespace: Namespace, seenFrom: string | undefined): NamespaceHandle {
  return { label: (attachedNamespace(namespace) ?? namespace).label, path: pathOfDeclaration(namespace), seenFrom };
}

export function resolveHandle(graph: Graph, { label, path }: NamespaceHandle): Namespace | undefined {
  const candidates = graph.namespaces.filter((namespace) => namespace.label === label);
  return candidates.find((namespace) => pathOfDeclaration(namespace) === path) ?? candidates[0];
}
