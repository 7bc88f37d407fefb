import { gapsOf } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { definitionsInChain, findSuperMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { BlockNode, Node, SuperNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { rescuesNoMethod } from "../code/guards";
import { calledName, callsSuper, codeContains, codeOf } from "../code/method-code";

/** `super if defined?(super)` is a courtesy of a default, and wraps nothing. */
export function testsForSuper(method: Method): boolean {
  return codeContains(method, (node) => node.kind === "defined" && contains(node, ({ kind }) => kind === "super"));
}

/** Whether a method is prepared for its `super` to find nothing. */
export function guardsSuper(method: Method): boolean {
  const rescuesIt = (node: Node): boolean =>
    node.kind === "begin" && rescuesNoMethod(node) && contains(node, ({ kind }) => kind === "super");
  return (
    testsForSuper(method) || codeContains(method, (node) => rescuesIt(node) || calledName(node) === "super_method")
  );
}

/** Whether `super` in a method raises NoMethodError for instances of `host`. */
export function superFindsNothing(host: Namespace, method: Method): boolean {
  return (
    !guardsSuper(method) &&
    host.kind !== "module" &&
    !findSuperMethod(host, method.owner, method.name) &&
    !gapsOf(host).some((gap) => gap.mayDefine?.(method.name) ?? true) &&
    definitionsInChain(host, "method_missing").every(({ body }) => body.kind === "builtin")
  );
}

/** The block that a node turns into a method: that of `define_method(:x) { ... }`. */
export function methodBlockOf(node: Node): BlockNode | undefined {
  if (node.kind !== "call" || node.block?.kind !== "block") return undefined;
  return /^define_(singleton_)?method$/.test(calledName(node) ?? "") ? node.block : undefined;
}

/** Each `super` of a method. One in a block that becomes another method belongs to that. */
export function superCallsIn(method: Method): Site<SuperNode>[] {
  const code = callsSuper(method) ? codeOf(method) : undefined;
  if (!code) return [];
  const nodes = descendants(code.node);
  const ofOthers = new Set(nodes.flatMap((node) => methodBlockOf(node) ?? []).flatMap(descendants));
  return nodes.flatMap((node) => (node.kind === "super" && !ofOthers.has(node) ? { file: code.file, node } : []));
}
