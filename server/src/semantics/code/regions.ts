import type { Context, Scope } from "../../graph/context";
import type { Graph } from "../../graph/graph";
import type { Method } from "../../graph/method";
import type { Value } from "../../graph/value";
import type { NamespaceNode, Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { type Selves, selvesIn, selvesOf, singletonSide } from "./selves";
import type { Region } from "./uses";

const NO_METHODS: readonly Method[] = [];

/** What a constant means in a region, if it means the same in each of its scopes. */
export function constantIn(
  graph: Graph,
  { scopes }: Pick<Region, "scopes">,
  node: Node,
  file: SourceFile,
): Value | undefined {
  const [first] = scopes;
  const value = first && graph.resolveConstant(node, first, file);
  return scopes.length > 1 && scopes.some((scope) => graph.resolveConstant(node, scope, file) !== value)
    ? undefined
    : value;
}

function distinctScopes(scopes: readonly Scope[]): readonly Scope[] {
  return scopes.length > 1 ? [...new Map(scopes.map((scope) => [scope.namespace, scope])).values()] : scopes.slice();
}

/** The region of code that the loader ran in these contexts. */
export function regionFromContexts(node: Node, contexts: readonly Context[], outer: Region | undefined): Region {
  return {
    node,
    selves: selvesOf(contexts.map(({ self }) => self)),
    scopes: distinctScopes(contexts.map(({ scope }) => scope)),
    methods: NO_METHODS,
    outer,
  };
}

/** `self` and the lexical scopes in the body of a method. */
export interface Surroundings {
  readonly selves: Selves;
  readonly scopes: readonly Scope[];
}

export function surroundingsOf(methods: readonly Method[]): Surroundings {
  const scopes: Scope[] = [];
  for (const { body } of methods) if (body.kind === "def") scopes.push(body.scope);
  return {
    selves: selvesIn(
      methods.map(({ owner }) => owner),
      false,
    ),
    scopes: distinctScopes(scopes),
  };
}

export function methodRegion(node: Node, methods: readonly Method[], outer: Region | undefined): Region {
  const { selves, scopes } = surroundingsOf(methods);
  return { node, selves, scopes: outer?.scopes ?? scopes, methods, outer };
}

/** `subject` is what the `x` of `class << x` may be. */
export function namespaceRegion(
  graph: Graph,
  file: SourceFile,
  node: NamespaceNode,
  subject: Selves | undefined,
  outer: Region,
): Region {
  const contexts = graph.trace.contexts.get(node);
  if (contexts) return regionFromContexts(node, contexts, outer);
  if (node.kind === "singleton-class")
    return { node, selves: subject && singletonSide(subject), scopes: outer.scopes, methods: NO_METHODS, outer };
  const reopened = constantIn(graph, outer, node.subject, file);
  const scopes =
    reopened?.type === "namespace" ? outer.scopes.map((scope) => ({ namespace: reopened, outer: scope })) : [];
  return { node, selves: selvesOf([reopened]), scopes, methods: NO_METHODS, outer };
}
