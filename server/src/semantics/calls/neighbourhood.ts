import { descendantsOf } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { type SourceFile, type UnitRef, visibleSite } from "../../syntax/source-file";
import { isUniversal, subjectOf } from "../chains/sides";
import type { Program } from "../program";

/** Tells whether a unit can hold a call on some classes. It reads nothing more of the program. */
export type Neighbourhood = (ref: UnitRef) => boolean;

/**
 * The code that can call a method of these owners on the wrong side: that of their subclasses and hosts and of the mixins
 * of those, and whatever names one of them. For a nested module such as `ClassMethods`, its parent's hosts count too.
 */
export function neighbourhoodOf(program: Program, owners: Iterable<Namespace>): Neighbourhood {
  const subjects = new Set([...owners].map(subjectOf));
  for (const { parent } of [...subjects]) if (parent && parent.hosts.length > 0) subjects.add(parent);
  if ([...subjects].some(isUniversal)) return () => true;
  const related = new Set([...subjects].flatMap(descendantsOf).map(subjectOf));
  const files = new Set<SourceFile>();
  for (const namespace of new Set([...related].flatMap((each) => [...each.segment, ...each.singleton.segment]))) {
    for (const site of namespace.declarations) files.add(visibleSite(site).file);
    for (const { site } of namespace.mixins) if (site) files.add(visibleSite(site).file);
  }
  const naming = new Map<SourceFile, number[]>();
  for (const name of new Set([...related].map(({ simpleName = "" }) => simpleName)))
    for (const { file, unit } of program.mentions(name)) append(naming, file, unit);
  return ({ file, unit }) => files.has(file) || naming.get(file)?.includes(unit) === true;
}
