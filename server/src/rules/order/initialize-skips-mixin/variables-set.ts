import { type Method, originalOf } from "../../../graph/method";
import { definitionsInChain, findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { blockerOf } from "../../../semantics/chains/shadowing";
import { calledName, codeContains, codeOf, mayPassOn } from "../../../semantics/code/method-code";
import { type CallNode, literalName, type Node } from "../../../syntax/nodes";
import type { Site, SourceFile } from "../../../syntax/source-file";
import { descendants } from "../../../syntax/walk";

const MAX_DEPTH = 3;
/** Calls on `self` that may set any variable. */
const SETS_ANYTHING = /^(instance_variable_set|send|public_send|__send__|instance_eval|instance_exec)$/;

/** What some code sets on `self`, with what it sets by calling other methods on `self`. */
export interface VariablesSet {
  /** By name, the first assignment of each. */
  readonly assignments: Map<string, Site>;
  /** The first place where a variable with a computed name may be set. */
  computed: Site | undefined;
}

export function isCallOnSelf(node: Node): node is CallNode {
  return node.kind === "call" && (!node.receiver || node.receiver.kind === "self");
}

/** The method that a node calls on `self`. `self.x ||= 1` calls `x=`. */
function nameCalledOnSelf(node: Node): string | undefined {
  if (node.kind === "assign") return isCallOnSelf(node.target) ? `${node.target.name}=` : undefined;
  return isCallOnSelf(node) ? calledName(node) : undefined;
}

function variablesAssignedBy(node: Node): string[] {
  if (isCallOnSelf(node) && node.name === "instance_variable_set") return [literalName(node.args[0]) ?? []].flat();
  if (node.kind !== "assign") return [];
  const targets = node.target.kind === "targets" ? node.target.items : [node.target];
  return targets.flatMap((target) => (target.kind === "ivar" ? target.name : []));
}

function collectFromMethod(host: Namespace, method: Method, found: VariablesSet, depth: number): void {
  const { body, site } = originalOf(method);
  if (body.kind === "attribute" && body.writes && site) found.assignments.set(body.variable, site);
  const code = codeOf(method);
  if (code) collect(host, code.file, descendants(code.node), found, depth);
}

function collect(host: Namespace, file: SourceFile, nodes: readonly Node[], found: VariablesSet, depth: number): void {
  for (const node of nodes) {
    const variables = variablesAssignedBy(node);
    for (const variable of variables)
      if (!found.assignments.has(variable)) found.assignments.set(variable, { file, node });
    const name = nameCalledOnSelf(node);
    if (name === undefined) continue;
    if (variables.length === 0 && SETS_ANYTHING.test(name)) found.computed ??= { file, node };
    const callee = depth < MAX_DEPTH ? findMethod(host, name) : undefined;
    if (callee) collectFromMethod(host, callee, found, depth + 1);
  }
}

/** What some methods set on an instance of `host`. */
export function variablesSetBy(host: Namespace, methods: readonly Method[]): VariablesSet {
  const found: VariablesSet = { assignments: new Map(), computed: undefined };
  for (const method of methods) collectFromMethod(host, method, found, 0);
  return found;
}

/** The same for some nodes of a method. */
export function variablesSetIn(host: Namespace, file: SourceFile, nodes: readonly Node[]): VariablesSet {
  const found: VariablesSet = { assignments: new Map(), computed: undefined };
  collect(host, file, nodes, found, 0);
  return found;
}

/** The variables that an `initialize` gives a value. To set one to nil or false is as good as not to set it. */
export function stateSetUpBy(host: Namespace, method: Method): [variable: string, write: Site][] {
  const isFalsy = ({ node }: Site): boolean =>
    node.kind === "assign" && (node.value.kind === "nil" || node.value.kind === "false");
  return [...variablesSetBy(host, [method]).assignments].filter(([, write]) => !isFalsy(write));
}

/** The `initialize` methods that `super` would run from one, where a mixin is on either end. */
export function initializersBehind(host: Namespace, method: Method): Method[] {
  const chain = definitionsInChain(host, "initialize");
  if (!chain.includes(method) || blockerOf(host, method)) return [];
  const below = chain.slice(chain.indexOf(method) + 1);
  const last = below.findIndex((each) => !mayPassOn(each));
  // A class that replaces its superclass's `initialize` is no matter of mixins.
  const involvesMixin = ({ owner }: Method): boolean => owner.kind === "module" || method.owner.kind === "module";
  return (last < 0 ? below : below.slice(0, last + 1)).filter((each) => codeOf(each) && involvesMixin(each));
}

/** `@x || []`, `@x&.size`, `@x.to_i` and `@x.nil?` are ready for nil. */
export function expectsNil(method: Method, variable: string): boolean {
  const isIt = (node: Node | undefined): boolean => node?.kind === "ivar" && node.name === variable;
  return codeContains(method, (node) => {
    if (node.kind === "or") return isIt(node.left);
    if (node.kind !== "call" || !isIt(node.receiver)) return false;
    return node.style === "safe" || /^(nil\?|to_[aifhs])$/.test(node.name);
  });
}
