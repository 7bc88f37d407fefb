import type { Graph } from "../graph/graph";
import type { Namespace } from "../graph/namespace";
import { findNamespace, similarNames } from "../views/namespace-names";
import { UnknownNameError } from "./command";

/** The class or module that a command was given, or an error that says what may have been meant. */
export function requireNamespace(graph: Graph, name: string): Namespace {
  const namespace = findNamespace(graph, name);
  if (namespace) return namespace;
  if (graph.namespaces.some((each) => each.origin === "unresolved" && each.name === name)) {
    throw new UnknownNameError(
      `${name} is used in this project, but none of the files that were read defines it. Is its gem installed?`,
    );
  }
  const similar = similarNames(graph, name).slice(0, 3);
  throw new UnknownNameError(
    `no class or module is named ${name}.${similar.length > 0 ? ` Did you mean ${similar.join(" or ")}?` : ""}`,
  );
}
