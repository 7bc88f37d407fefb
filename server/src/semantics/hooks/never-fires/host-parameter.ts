import type { Method } from "../../../graph/method";
import type { Node } from "../../../syntax/nodes";
import { contains } from "../../../syntax/walk";
import { calledName, codeOf } from "../../code/method-code";

const CHANGES_A_CLASS =
  /^(include|extend|prepend|(class|module|instance)_(eval|exec)|singleton_class|define_(singleton_)?method|const_set|attr_\w+|alias_method|class_attribute|[mc]attr_\w+)$/;
const HOST_NAMES =
  /^_?(base|host|[ck]la(ss|zz)|kls|cls|mod|receiver|includer|(sub|child|host|base|other|including)_?([ck]lass|cls|mod|module)|sub|child|descendant)$/;

/** Whether a node does to a local what only makes sense for a class or module: `base.extend(X)`, `def base.x`. */
function treatsAsClass(node: Node, local: string): boolean {
  const isLocal = (each: Node | undefined): boolean => each?.kind === "local" && each.name === local;
  if (node.kind === "call") return isLocal(node.receiver) && CHANGES_A_CLASS.test(calledName(node) ?? "");
  if (node.kind === "singleton-class") return isLocal(node.subject);
  return node.kind === "def" && isLocal(node.target);
}

/** Whether a method's one parameter is named like a hook's host, or is treated like one. */
export function takesHost(method: Method): boolean {
  const code = codeOf(method)?.node;
  const [host, ...others] = code?.parameters.filter(({ role }) => role !== "block") ?? [];
  if (!code || !host || others.length > 0) return false;
  return HOST_NAMES.test(host.name) || contains(code, (node) => treatsAsClass(node, host.name));
}
