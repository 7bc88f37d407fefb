import { chainFor, gapsOf } from "./ancestors";
import type { Gap } from "./gap";
import { type Method, methodLabel } from "./method";
import { bitOf, type Namespace } from "./namespace";
import { ask } from "./questions";

/** Unknown is never to be treated as absent. */
export type Lookup =
  | { readonly kind: "found"; readonly method: Method }
  | { readonly kind: "absent" }
  | { readonly kind: "unknown"; readonly gaps: readonly Gap[] };

/** `bit` is `bitOf(name)`, worked out once for a whole chain. */
function ownEntry({ methodBits, methods }: Namespace, name: string, bit: number): Method | undefined {
  return methodBits & bit ? methods.get(name) : undefined;
}

/** The first entry for a name in the chain: an `undef` and a mere change of visibility count. */
export function findEntry(namespace: Namespace, name: string): Method | undefined {
  ask(namespace, name);
  const bit = bitOf(name);
  for (let each: Namespace | undefined = namespace; each; each = each.superclass) {
    for (const ancestor of each.storedSegment) {
      const method = ownEntry(ancestor, name, bit);
      if (method) return method;
    }
  }
  return undefined;
}

function firstIn(chain: readonly Namespace[], name: string): Method | undefined {
  const bit = bitOf(name);
  for (const ancestor of chain) {
    const method = ownEntry(ancestor, name, bit);
    if (method && method.body.kind !== "inherited") return method.body.kind === "undefined" ? undefined : method;
  }
  return undefined;
}

/** The method that an instance of `namespace` runs for a name, among those that the graph has. */
export function findMethod(namespace: Namespace, name: string): Method | undefined {
  const entry = findEntry(namespace, name);
  if (entry?.body.kind === "inherited") return firstIn(chainFor(namespace, name), name);
  return entry?.body.kind === "undefined" ? undefined : entry;
}

/** Where `super` goes from a method of `owner`, for an instance of `namespace`. */
export function findSuperMethod(namespace: Namespace, owner: Namespace, name: string): Method | undefined {
  return stepSuper(namespace, owner, name, 0)?.method;
}

/** The same, where a module may stand twice in the chain. `visit` counts the earlier entries of a method's owner. */
export function stepSuper(
  namespace: Namespace,
  owner: Namespace,
  name: string,
  visit: number,
): { method: Method; visit: number } | undefined {
  ask(namespace, name);
  const bit = bitOf(name);
  let ahead = visit + 1;
  for (let each: Namespace | undefined = namespace; each; each = each.superclass) {
    for (const ancestor of each.storedSegment) {
      const method = ahead > 0 ? undefined : ownEntry(ancestor, name, bit);
      if (ancestor === owner) ahead--;
      if (!method || method.body.kind === "inherited") continue;
      return method.body.kind === "undefined"
        ? undefined
        : { method, visit: entriesUpTo(namespace, ancestor, owner, visit) };
    }
  }
  return undefined;
}

/** How often a module stands in a chain up to, and with, one entry of `owner`. */
function entriesUpTo(namespace: Namespace, module: Namespace, owner: Namespace, visit: number): number {
  let count = 0;
  let ahead = visit + 1;
  for (let each: Namespace | undefined = namespace; each; each = each.superclass) {
    for (const ancestor of each.storedSegment) {
      if (ancestor === module) count++;
      if (ancestor === owner && --ahead === 0) return count;
    }
  }
  return count;
}

/** Every definition of a name in the chain, in the order in which `super` would reach them. */
export function definitionsInChain(namespace: Namespace, name: string): Method[] {
  const bit = bitOf(name);
  const methods: Method[] = [];
  for (const ancestor of chainFor(namespace, name)) {
    const method = ownEntry(ancestor, name, bit);
    if (method && method.body.kind !== "inherited") methods.push(method);
  }
  return methods;
}

/** The ways in which an instance of `namespace` may answer a name without the graph showing it. */
export function gapsFor(namespace: Namespace, name: string): Gap[] {
  const gaps = gapsOf(namespace).filter((gap) => gap.mayDefine?.(name) ?? true);
  for (const fallback of definitionsInChain(namespace, "method_missing")) {
    if (fallback.body.kind !== "builtin")
      gaps.push({ reason: "method-missing", site: fallback.site, subject: methodLabel(fallback) });
  }
  return gaps;
}

/** Looks up a method for an instance of `namespace`; for a call on a class or module, pass its singleton class. */
export function lookupMethod(namespace: Namespace, name: string): Lookup {
  const method = findMethod(namespace, name);
  if (method) return { kind: "found", method };
  const gaps = gapsFor(namespace, name);
  return gaps.length > 0 ? { kind: "unknown", gaps } : { kind: "absent" };
}
