import type { Cause, Scope } from "../../graph/context";
import type { Graph } from "../../graph/graph";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace, Verb } from "../../graph/namespace";
import type { BlockNode, Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { calledName, codeOf } from "../code/method-code";

export const VERBS: readonly Verb[] = ["include", "extend", "prepend"];
export const HOOK_NAMES = { include: "included", extend: "extended", prepend: "prepended" } as const satisfies Record<
  Verb,
  string
>;
const FEATURE_HOOKS = {
  include: "append_features",
  extend: "extend_object",
  prepend: "prepend_features",
} as const satisfies Record<Verb, string>;
const MIXING_HOOKS: ReadonlySet<string> = new Set([...Object.values(HOOK_NAMES), ...Object.values(FEATURE_HOOKS)]);
const CHANGES_A_HOST =
  /^(include|extend|prepend|(class|module|instance)_(eval|exec)|singleton_class|define_(singleton_)?method|const_set|attr_\w+|alias_method|class_attribute|[mc]attr_\w+)$/;
const HOST_NAMES =
  /^_?(base|host|[ck]la(ss|zz)|kls|cls|mod|receiver|includer|(sub|child|host|base|other|including)_?([ck]lass|mod|module)|sub|child|descendant)$/;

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

/** Whether a method is Ruby's own or part of ActiveSupport::Concern, and so no hook that someone wrote for a mixin. */
export function isMachinery({ body, owner }: Method): boolean {
  return body.kind === "builtin" || owner.name === "ActiveSupport::Concern";
}

export function isConcern(module: Namespace): boolean {
  return module.singletonIfAny?.segment.some(({ name }) => name === "ActiveSupport::Concern") === true;
}

/** A method as the hook that it is, or was meant to be. */
export function asHook(module: Namespace, verb: Verb, method: Method): Hook | undefined {
  const { site, body } = method;
  const code = codeOf(method);
  const scope = body.kind === "def" ? body.scope : body.kind === "block" ? body.closure.frame.scope : undefined;
  return site && code && scope && { module, verb, site, code, scope, method };
}

/** The hooks that a module itself has for a verb. */
export function hooksOf({ trace }: Graph, module: Namespace, verb: Verb): Hook[] {
  const method = module.singletonIfAny?.methods.get(HOOK_NAMES[verb]);
  const { block, site } = trace.concerns.get(module)?.blocks.get(HOOK_NAMES[verb]) ?? {};
  const stored =
    site && block?.type === "closure"
      ? { module, verb, site, code: block.site, scope: block.frame.scope, method: undefined }
      : undefined;
  return [method && asHook(module, verb, method), stored].filter((hook) => hook !== undefined);
}

/** Whether anyone has given a module something to do for a verb, in whatever way. */
export function reactsTo(graph: Graph, module: Namespace, verb: Verb): boolean {
  return (
    hooksOf(graph, module, verb).length > 0 ||
    [HOOK_NAMES[verb], FEATURE_HOOKS[verb]].some((name) => {
      const method = findMethod(module.singleton, name);
      return method !== undefined && !isMachinery(method);
    })
  );
}

/** The mixings that a cause lies within, innermost first: each step has the mixin as receiver and the `include` as site. */
export function hookSteps(cause: Cause | undefined): (Cause & { readonly receiver: Namespace })[] {
  const steps: (Cause & { readonly receiver: Namespace })[] = [];
  for (let each = cause; each; each = each.outer) {
    const { kind, name, receiver } = each;
    if (receiver.type === "namespace" && (kind === "concern" || (kind === "hook" && MIXING_HOOKS.has(name))))
      steps.push({ ...each, receiver });
  }
  return steps;
}

/** The modules that a hook's code mixes in, whether or not it ever ran. */
export function modulesMixedBy(
  graph: Graph,
  { module, code, scope }: Hook,
): { mixin: Namespace; onClassSide: boolean }[] {
  return descendants(code.node).flatMap((node) => {
    const verb = VERBS.find((each) => each === calledName(node));
    if (!verb || node.kind !== "call") return [];
    const onClassSide =
      verb === "extend" || (node.receiver !== undefined && calledName(node.receiver) === "singleton_class");
    return node.args
      .map((argument) => (argument.kind === "self" ? module : graph.resolveConstant(argument, scope, code.file)))
      .flatMap((mixin) => (mixin?.type === "namespace" ? { mixin, onClassSide } : []));
  });
}

/** Whether a method's one parameter is named like a hook's host, or is treated like one. */
export function takesHost(method: Method): boolean {
  const code = codeOf(method)?.node;
  const [host, ...others] = code?.parameters.filter(({ role }) => role !== "block") ?? [];
  if (!code || !host || others.length > 0) return false;
  const isHost = (node: Node | undefined): boolean => node?.kind === "local" && node.name === host.name;
  return (
    HOST_NAMES.test(host.name) ||
    contains(
      code,
      (node) =>
        (node.kind === "call" && isHost(node.receiver) && CHANGES_A_HOST.test(calledName(node) ?? "")) ||
        (node.kind === "singleton-class" && isHost(node.subject)) ||
        (node.kind === "def" && isHost(node.target)),
    )
  );
}
