import { lookupMethod } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";

/**
 * Whether methods that join a chain just behind `lookup` itself may take calls away from others: those further up
 * the chain, a `method_missing`, or those of an ancestor that we cannot see. Methods of `except` do not count.
 */
export function mayOverride(
  lookup: Namespace,
  names: Iterable<string>,
  except: readonly (Namespace | undefined)[] = [],
): boolean {
  return [...names].some((name) => {
    const found = lookupMethod(lookup, name);
    return (
      found.kind === "unknown" ||
      (found.kind === "found" && found.method.owner !== lookup && !except.includes(found.method.owner))
    );
  });
}

/** The names of the methods that a module passes on. */
export function methodNamesOf(module: Namespace | undefined): string[] {
  return module?.segment.flatMap(({ methods }) => [...methods.keys()]) ?? [];
}
