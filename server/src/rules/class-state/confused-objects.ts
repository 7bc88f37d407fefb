import { hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { imaginedLandingsOf, type Landing } from "../../semantics/chains/imagined-hosts";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import { level, ultimateSubject } from "../../semantics/state/families";

/** Which objects are so close that one is easily taken for the other. */

/** The classes of some objects, and the modules through which they are known. */
export function lookupsOf(selves: Selves): Namespace[] {
  return [...concreteClasses(selves), ...selves.classes.filter(({ kind }) => kind === "module")];
}

/** Whether `lookup` is that of a module itself, which `host` has on either side. */
function isItsMixin(host: Namespace, lookup: Namespace): boolean {
  const module = ultimateSubject(lookup);
  if (module.kind !== "module" || level(lookup) === 0) return false;
  return hasAncestor(host, module) || hasAncestor(host.singleton, module);
}

/** `Glazed` and `Glazed::ClassMethods` serve a class and its instances, even if no such class is in view. */
function landOnOppositeSides(program: Program, a: Namespace, b: Namespace): boolean {
  if (a.kind !== "module" || b.kind !== "module") return false;
  if (a.parent !== b && b.parent !== a && a.parent !== b.parent) return false;
  const [first = [], second = []] = [a, b].map((module) => imaginedLandingsOf(program, module));
  const isOpposite = (one: Landing, other: Landing): boolean => one.mixin === other.mixin && one.side !== other.side;
  return (
    first.length === 1 && second.length === 1 && first.some((one) => second.some((other) => isOpposite(one, other)))
  );
}

function areClose(program: Program, a: Namespace, b: Namespace): boolean {
  const [first, second] = [ultimateSubject(a), ultimateSubject(b)];
  if (first.origin === "core" || second.origin === "core") return false;
  const areOnOtherSides = level(a) !== level(b);
  if (first === second) return areOnOtherSides;
  if (isItsMixin(first, b) || isItsMixin(second, a) || landOnOppositeSides(program, a, b)) return true;
  return areOnOtherSides && (hasAncestor(first, second) || hasAncestor(second, first));
}

/** One of the readers and one of the holders that are a class and its instances, or a mixin and its host. */
export function easilyConfused(
  program: Program,
  readers: Selves,
  holders: Selves,
): { reader: Namespace; holder: Namespace } | undefined {
  const candidates = lookupsOf(readers);
  for (const holder of lookupsOf(holders)) {
    const reader = candidates.find((each) => areClose(program, each, holder));
    if (reader) return { reader, holder };
  }
  return undefined;
}
