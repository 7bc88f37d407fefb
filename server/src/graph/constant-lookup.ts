import type { Scope } from "./context";
import { attachedNamespace, type Namespace } from "./namespace";
import { ask } from "./questions";
import type { Value } from "./value";

/** Reads a constant of one namespace alone. The loader's reader also loads the file that defines it. */
export type ConstantReader = (namespace: Namespace, name: string) => Value | undefined;

function inAncestors(namespace: Namespace, name: string, read: ConstantReader, stop?: Namespace): Value | undefined {
  ask(namespace, name);
  for (let each: Namespace | undefined = namespace; each && each !== stop; each = each.superclass) {
    const own = read(each, name);
    if (own) return own;
    for (const ancestor of each.storedSegment) {
      const value = ancestor === each ? undefined : read(ancestor, name);
      if (value) return value;
    }
  }
  return undefined;
}

/** `namespace.const_get(name)`: its ancestors, and then Object. */
export function lookupInherited(
  namespace: Namespace,
  name: string,
  object: Namespace,
  read: ConstantReader,
): Value | undefined {
  const attached = attachedNamespace(namespace);
  return (
    inAncestors(namespace, name, read, object) ??
    (attached && inAncestors(attached, name, read, object)) ??
    inAncestors(object, name, read)
  );
}

/** A bare `Name`: each lexical scope by itself, and then the ancestors of the innermost. */
export function lookupLexical(scope: Scope, name: string, object: Namespace, read: ConstantReader): Value | undefined {
  for (let each = scope; each.outer; each = each.outer) {
    ask(each.namespace, name);
    const value = read(each.namespace, name);
    if (value) return value;
  }
  return lookupInherited(scope.namespace, name, object, read);
}

/** `namespace::Name`: its ancestors, but not Object, unless it is Object. */
export function lookupScoped(
  namespace: Namespace,
  name: string,
  object: Namespace,
  read: ConstantReader,
): Value | undefined {
  return inAncestors(namespace, name, read, namespace === object ? undefined : object);
}
