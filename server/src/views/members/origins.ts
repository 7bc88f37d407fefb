import type { Ancestor } from "../../graph/ancestors";
import type { Cause } from "../../graph/context";
import { type Method, methodLabel, MIXIN_HOOKS } from "../../graph/method";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { inProject } from "../../semantics/loading/origins";
import type { Site } from "../../syntax/source-file";

// Where a method or a callback comes from, as the author of the class sees it.

/** The steps that led to some code, innermost first. */
export function stepsOf(cause: Cause | undefined): Cause[] {
  return cause ? [cause, ...stepsOf(cause.outer)] : [];
}

/** The module whose `included` block or hook a step ran. */
function mixinBehind({ kind, name, receiver }: Cause): Namespace | undefined {
  if (receiver.type !== "namespace" || receiver.kind !== "module") return undefined;
  if (kind === "concern") return name === "dependency" ? undefined : receiver;
  return kind === "hook" && MIXIN_HOOKS.has(name) ? receiver : undefined;
}

/** The mixin whose hook or `included` block ran some code in its host. */
export function mixinThatRan(cause: Cause | undefined): Namespace | undefined {
  return stepsOf(cause).map(mixinBehind).find(Boolean);
}

/** The line of the project that wrote something: the place itself, or the call of the library's macro that made it. */
export function projectSiteOf({ site, cause }: Pick<Method, "site" | "cause">): Site | undefined {
  if (inProject(site)) return site;
  const step = stepsOf(cause).find((each) => inProject(each.site));
  return step?.kind === "call" ? step.site : undefined;
}

export function isCompanionName(name: string | undefined): boolean {
  return name === "ClassMethods" || name === "InstanceMethods";
}

/** A `ClassMethods` is part of the mixin whose hook brings it, and a module that a macro fills is part of its host. */
export function mixinOfEntry({ namespace, holder, route }: Ancestor): Namespace {
  if (namespace === holder) return attachedNamespace(holder) ?? holder;
  const bringer = mixinThatRan(route.at(-1)?.cause);
  if (bringer && isCompanionName(namespace.simpleName)) return bringer;
  return isGenerated(namespace) ? (bringer ?? attachedNamespace(holder) ?? holder) : namespace;
}

/** Whether a module only holds the methods that macros make for one class, as `GeneratedAssociationMethods` does. */
export function isGenerated({ name, simpleName, declarations }: Namespace): boolean {
  if (declarations.some(({ node }) => node.kind === "module")) return false;
  return name === undefined || simpleName?.startsWith("Generated") === true;
}

/** `Card#tags`, for what Ruby calls `Card::GeneratedAssociationMethods#tags`. */
export function shownMethodLabel(method: Method): string {
  const [mixing, second] = isGenerated(method.owner) ? method.owner.hosts : [];
  return methodLabel(
    mixing && !second && method.body.kind === "generated" ? { ...method, owner: mixing.host } : method,
  );
}
