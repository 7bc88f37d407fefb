import type { Scope } from "../../graph/context";
import type { Graph } from "../../graph/graph";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace, Verb } from "../../graph/namespace";
import { CONCERN_NAME } from "../../libraries/concern";
import type { BlockNode, CallNode, Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import { calledName, codeOf } from "../code/method-code";

export const VERBS: readonly Verb[] = ["include", "extend", "prepend"];
export const HOOK_NAMES = { include: "included", extend: "extended", prepend: "prepended" } as const satisfies Record<
  Verb,
  string
>;
/** For each verb, the method that changes the ancestors. Ruby calls it just before the hook. */
export const FEATURE_HOOKS = {
  include: "append_features",
  extend: "extend_object",
  prepend: "prepend_features",
} as const satisfies Record<Verb, string>;

/** What a module runs when it is mixed in with one verb: `def self.included`, or a Concern's `included do`. */
export interface Hook {
  readonly module: Namespace;
  readonly verb: Verb;
  /** The `def`, or the call that took the block. */
  readonly site: Site;
  readonly code: Site<BlockNode>;
  readonly scope: Scope;
  /** Undefined for a block. */
  readonly method: Method | undefined;
}

export function verbOfHook(name: string): Verb | undefined {
  return VERBS.find((verb) => HOOK_NAMES[verb] === name);
}

/** Whether a method is Ruby's own or the Concern's, and so no hook that someone wrote for a mixin. */
export function isMachinery({ body, owner }: Method): boolean {
  return body.kind === "builtin" || owner.name === CONCERN_NAME;
}

export function isConcern(module: Namespace): boolean {
  return module.singletonIfAny?.segment.some(({ name }) => name === CONCERN_NAME) === true;
}

function scopeOf({ body }: Method): Scope | undefined {
  if (body.kind === "def") return body.scope;
  return body.kind === "block" ? body.closure.frame.scope : undefined;
}

/** A method as the hook that it is, or was meant to be. */
export function asHook(module: Namespace, verb: Verb, method: Method): Hook | undefined {
  const { site } = method;
  const code = codeOf(method);
  const scope = scopeOf(method);
  return site && code && scope && { module, verb, site, code, scope, method };
}

/** A Concern's `included do` or `prepended do`. */
export function blockHookOf({ trace }: Graph, module: Namespace, verb: Verb): Hook | undefined {
  const stored = trace.concerns.get(module)?.blocks.get(HOOK_NAMES[verb]);
  if (stored?.block.type !== "closure") return undefined;
  const { site, block } = stored;
  return { module, verb, site, code: block.site, scope: block.frame.scope, method: undefined };
}

/** The hooks that a module itself has for a verb. */
export function hooksOf(graph: Graph, module: Namespace, verb: Verb): Hook[] {
  const method = module.singletonIfAny?.methods.get(HOOK_NAMES[verb]);
  return [method && asHook(module, verb, method), blockHookOf(graph, module, verb)].filter(
    (hook) => hook !== undefined,
  );
}

/** Whether anyone has given a module something to do for a verb, in whatever way. */
export function reactsTo(graph: Graph, module: Namespace, verb: Verb): boolean {
  const isWritten = (name: string): boolean => {
    const method = findMethod(module.singleton, name);
    return method !== undefined && !isMachinery(method);
  };
  return hooksOf(graph, module, verb).length > 0 || isWritten(HOOK_NAMES[verb]) || isWritten(FEATURE_HOOKS[verb]);
}

/** Whether a node is a call of `include`, `extend` or `prepend`, through `send` too. */
export function isMixingCall(node: Node): node is CallNode {
  return VERBS.some((verb) => verb === calledName(node));
}

/** The modules that a hook's code mixes in, whether or not it ever ran. */
export function modulesMixedBy(
  graph: Graph,
  { module, code, scope }: Hook,
): { mixin: Namespace; onClassSide: boolean }[] {
  return descendants(code.node)
    .filter(isMixingCall)
    .flatMap((call) => {
      const onSingleton = call.receiver !== undefined && calledName(call.receiver) === "singleton_class";
      const onClassSide = calledName(call) === "extend" || onSingleton;
      return call.args
        .map((argument) => (argument.kind === "self" ? module : graph.resolveConstant(argument, scope, code.file)))
        .flatMap((mixin) => (mixin?.type === "namespace" ? { mixin, onClassSide } : []));
    });
}
