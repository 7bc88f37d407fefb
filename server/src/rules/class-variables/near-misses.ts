import { distance } from "fastest-levenshtein";
import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { ownerOf, settersOf } from "../../semantics/state/class-variables";
import { classesWith, ultimateSubject } from "../../semantics/state/families";
import type { Site } from "../../syntax/source-file";

/** What the author may have meant by an `@@x` that is not set where it is looked up. */

/** A variable that is set, with its owner. */
export interface NearMiss {
  readonly name: string;
  readonly owner: Namespace;
  readonly site: Site;
}

const MAX_TYPOS = 3;
const LETTERS_PER_TYPO = 4;

/** The class that `self` stands for in a block or `def` that was run on it from outside its body. */
export function borrowedSelf({ region }: VariableUse, base: Namespace | undefined): Namespace | undefined {
  const subject = region.selves?.classes.map(ultimateSubject)[0];
  return subject !== base && subject?.origin !== "core" ? subject : undefined;
}

function typosBetween(a: string, b: string): number {
  const letters = (text: string): string => [...text.toLowerCase().replaceAll("_", "")].sort().join("");
  return letters(a) === letters(b) ? 1 : distance(a, b);
}

/** A variable that `base` does have, and whose name is a slip of the finger away. */
export function nearName(program: Program, base: Namespace, name: string): NearMiss | undefined {
  const ancestors = ancestorsOf(base);
  const files = new Set(ancestors.flatMap(({ declarations }) => declarations.map(({ file }) => file)));
  const names = new Set([
    ...ancestors.flatMap((each) => [...each.classVariables.keys()]),
    ...[...files].flatMap(({ outline }) => outline.strings.filter((text) => /^@@\w+$/.test(text))),
  ]);
  const allowed = Math.min(MAX_TYPOS, Math.floor((name.length - 1) / LETTERS_PER_TYPO));
  return [...names]
    .filter((other) => typosBetween(name, other) <= allowed)
    .sort((a, b) => typosBetween(name, a) - typosBetween(name, b) || (a < b ? -1 : 1))
    .flatMap((other) => {
      const owner = ownerOf(program, base, other);
      const setter = owner && settersOf(program, other).get(owner)?.[0];
      return setter ? { name: other, owner, site: setter.site } : [];
    })[0];
}

function areNeighbours(base: Namespace, other: Namespace): boolean {
  if (other.parent === base || base.parent === other) return true;
  return other.kind === "module" && other.parent === base.parent && base.parent?.origin !== "core";
}

/** A class or module that sets the variable, and that the author may have taken for its owner. */
export function nearOwner(program: Program, use: VariableUse, base: Namespace): NearMiss | undefined {
  const family = base.origin === "core" ? [] : classesWith([base]);
  const isNear = (owner: Namespace): boolean =>
    areNeighbours(base, owner) ||
    owner === borrowedSelf(use, base) ||
    family.some((each) => hasAncestor(each, owner) || hasAncestor(each.singleton, owner));
  for (const [owner, [setter]] of settersOf(program, use.name)) {
    if (!setter || !program.graph.loadTogether(setter.site.file, use.file)) continue;
    if (isNear(owner)) return { name: use.name, owner, site: setter.site };
  }
  // Both slips at once: the module around it sets the variable, under a name that is nearly the same.
  const outer = base.parent?.origin === "source" ? base.parent : undefined;
  return outer && !nearName(program, base, use.name) ? nearName(program, outer, use.name) : undefined;
}
