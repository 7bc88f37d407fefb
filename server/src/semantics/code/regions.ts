import type { Context, Scope } from "../../graph/context";
import type { Graph } from "../../graph/graph";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Value } from "../../graph/value";
import { keepsSelfInBlock } from "../../graph/yielding";
import type { BlockNode, NamespaceNode, Node } from "../../syntax/nodes";
import { hasTrait, type Outline, Trait } from "../../syntax/outline";
import type { SourceFile } from "../../syntax/source-file";
import { concreteClasses, instanceSide, type Selves, selvesIn, selvesOf, singletonSide } from "./selves";
import type { CallUse, Region } from "./uses";

const NO_METHODS: readonly Method[] = [];
const EVALS = new Set(["class_eval", "module_eval", "class_exec", "module_exec", "instance_eval", "instance_exec"]);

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

/** A method that never takes hold of its block can only yield to it, which leaves `self` alone. */
export function onlyYields(outline: Outline, unit: number): boolean {
  return hasTrait(outline, unit, Trait.yields) && !hasTrait(outline, unit, Trait.takesBlock | Trait.callsSuper);
}

function keepsSelf({ name, receivers, onSelf }: CallUse): boolean {
  const callees = receivers?.classes.map((each) => findMethod(each, name)) ?? [];
  if (callees.some((callee) => callee && callee.body.kind !== "builtin"))
    return callees.every(
      (callee) => callee?.body.kind === "def" && onlyYields(callee.body.site.file.outline, callee.body.site.node.unit),
    );
  return keepsSelfInBlock(name) && (!onSelf || callees.every((callee) => callee !== undefined));
}

/** The region of a block; `outer` itself if the block leaves `self` alone. `call` is the call that it is given to. */
export function blockRegion(graph: Graph, node: BlockNode, call: CallUse | undefined, outer: Region): Region {
  const methods = graph.trace.definitions.get(node);
  if (methods) return methodRegion(node, methods, outer);
  const contexts = graph.trace.contexts.get(node);
  if (contexts) return regionFromContexts(node, contexts, outer);
  if (call && keepsSelf(call)) return outer;
  let selves: Selves | undefined;
  // On an object that is no class or module, `class_eval` raises, or is ActiveSupport's, which runs on the singleton class.
  const evaluates =
    call?.receivers &&
    EVALS.has(call.name) &&
    (call.name.startsWith("instance_") ||
      concreteClasses(call.receivers).every((each) => findMethod(each, "module_eval")));
  if (call?.receivers && (evaluates || call.name === "define_singleton_method")) selves = call.receivers;
  else if (call?.receivers && call.name === "define_method") selves = instanceSide(call.receivers);
  return { node, selves, scopes: outer.scopes, methods: NO_METHODS, outer };
}
