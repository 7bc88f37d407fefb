import type { Method } from "../../graph/method";
import { findEntry } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { CallNode } from "../../syntax/nodes";
import { isUniversal, otherSide } from "../chains/sides";
import type { CallUse } from "../code/uses";

/** The most arguments that these methods of every class or object take. Programs use their names for other things too. */
const MOST_ARGUMENTS: ReadonlyMap<string, number> = new Map([
  ...["name", "ancestors", "superclass", "subclasses", "allocate", "hash", "freeze"].map((name) => [name, 0] as const),
  ...["constants", "methods", "method", "display"].map((name) => [name, 1] as const),
]);

function isRubysOwn(method: Method | undefined): method is Method {
  return method?.body.kind === "builtin" && method.owner.origin === "core";
}

function isPrivateToKernel(method: Method): boolean {
  return method.visibility === "private" && method.owner.name === "Kernel";
}

/** `Handbook.constants(:neon, :kelvin)` finds `Module#constants`, and raises ArgumentError. */
export function refusesArguments(method: Method | undefined, { name, args }: Pick<CallNode, "name" | "args">): boolean {
  const most =
    isRubysOwn(method) && method.name === name && isUniversal(method.owner) ? MOST_ARGUMENTS.get(name) : undefined;
  return most !== undefined && args.filter(({ kind }) => kind !== "splat" && kind !== "hash").length > most;
}

/**
 * Whether a call finds one of Ruby's own methods, and raises just as if there were none. `Report.print` does so with
 * the private `Kernel#print`.
 */
export function isPassedOver(method: Method | undefined, { node, name }: Pick<CallUse, "node" | "name">): boolean {
  if (!isRubysOwn(method)) return false;
  if (!isPrivateToKernel(method)) return refusesArguments(method, node);
  const hasReceiver = node.receiver !== undefined && node.receiver.kind !== "self";
  return hasReceiver && (node.name === name || node.name === "public_send");
}

/** The same from names alone, for a method that instances of `lookup` have. */
export function mayBePassedOver(method: Method, lookup: Namespace, onSelf: boolean): boolean {
  if (!isRubysOwn(method)) return false;
  if (isPrivateToKernel(method)) return !onSelf;
  return MOST_ARGUMENTS.has(method.name) && findEntry(otherSide(lookup), method.name)?.body.kind === "def";
}
