import { descendantsOf } from "../../graph/ancestors";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { subjectOf } from "../chains/sides";

/** The classes and modules that get the methods of these owners, subclasses included. */
export function classesWith(owners: readonly Namespace[]): Namespace[] {
  const lookups = [...new Set(owners)]
    .flatMap(descendantsOf)
    .filter(({ kind, attached }) => kind !== "module" && attached?.type !== "instance");
  return [...new Set(lookups.map(subjectOf))];
}

/** The class or module behind any number of singleton classes. */
export function ultimateSubject(lookup: Namespace): Namespace {
  return lookup.attached ? ultimateSubject(subjectOf(lookup)) : lookup;
}

/** 0 for instances, 1 for a class or module itself, 2 for its singleton class. */
export function level(lookup: Namespace): number {
  const attached = attachedNamespace(lookup);
  return attached ? level(attached) + 1 : 0;
}
