import { descendantsOf } from "../../graph/ancestors";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import { subjectOf } from "../chains/sides";
import { isInLibrary } from "../loading/origins";
import type { Program } from "../program";

/** The classes and modules that get the methods of these owners, subclasses included. */
export function classesWith(owners: readonly Namespace[]): Namespace[] {
  const lookups = [...new Set(owners)]
    .flatMap(descendantsOf)
    .filter((each) => !isKnownModule(each) && each.attached?.type !== "instance");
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

/** Whether the project declares a class or module, and does not just reopen one of Ruby or of a gem. */
export function isInProject({ declarations, origin }: Namespace): boolean {
  return origin === "source" && declarations[0] !== undefined && !isInLibrary(declarations[0]);
}

/** A constant that no file defines counts as a module in the graph, but may as well be a class. */
export function isKnownModule({ kind, origin }: Namespace): boolean {
  return kind === "module" && origin !== "unresolved";
}

/** Whether a class may be in one process with some code. Two scripts or tests need not be. */
export function loadsWith({ graph }: Program, { declarations }: Namespace, { file }: Site): boolean {
  return declarations.length === 0 || declarations.some((site) => graph.loadTogether(site.file, file));
}
