import { gapsOf } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { definitionsInChain, findSuperMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { SuperNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { callsSuper, codeContains, codeOf } from "../code/method-code";

/** `super if defined?(super)` is a courtesy of a default, and wraps nothing. */
export function testsForSuper(method: Method): boolean {
  return codeContains(method, (node) => node.kind === "defined" && contains(node, ({ kind }) => kind === "super"));
}

/** Whether a method is prepared for its `super` to find nothing. */
export function guardsSuper(method: Method): boolean {
  return (
    testsForSuper(method) ||
    codeContains(
      method,
      (node) => node.kind === "begin" && node.rescues.length > 0 && contains(node, ({ kind }) => kind === "super"),
    )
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

/** Each `super` in the code of a method. */
export function superCallsIn(method: Method): Site<SuperNode>[] {
  const code = callsSuper(method) ? codeOf(method) : undefined;
  if (!code) return [];
  return descendants(code.node).flatMap((node) => (node.kind === "super" ? { file: code.file, node } : []));
}
