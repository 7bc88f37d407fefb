import { type Ancestor, explainAncestors } from "../graph/ancestors";
import { hidesAncestors } from "../graph/gap";
import type { Namespace } from "../graph/namespace";
import { describeArrival, named } from "./causes";
import { CORE_LIBRARY, inProject, libraryOf } from "./places";
import { count, joined, type Phrase, say, series, text } from "./prose";

/** A folded run names its entries up to this many; a longer one names its two ends. */
const NAMED_IN_RUN = 4;

/** Whether the project has a hand in an entry: it wrote the module, or the `include` that names it. */
function isOwn({ namespace, route }: Ancestor, subject: Namespace): boolean {
  const library = libraryOf(namespace);
  if (library === undefined || namespace === subject || namespace.attached === subject) return true;
  return inProject(route.at(-1)?.site) || (route.length === 0 && library !== CORE_LIBRARY);
}

function describeEntry(ancestor: Ancestor, subject: Namespace): Phrase {
  const arrival = describeArrival(ancestor, subject);
  const { namespace } = ancestor;
  const hasGap = namespace !== subject && namespace.origin === "source" && namespace.gaps.some(hidesAncestors);
  return arrival.length > 0
    ? say`${named(namespace)} — ${arrival}${hasGap ? " (partly known)" : ""}`
    : named(namespace);
}

/** The libraries that some namespaces come from, the one with the most first. */
export function librariesOf(namespaces: readonly Namespace[]): string[] {
  const counts = new Map<string, number>();
  for (const library of namespaces.flatMap((namespace) => libraryOf(namespace) ?? []))
    counts.set(library, (counts.get(library) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([library]) => library);
}

function describeRun(run: readonly Ancestor[]): Phrase {
  const namespaces = run.map(({ namespace }) => namespace);
  const from = series(librariesOf(namespaces).map(text), 3);
  const names = namespaces.map(named);
  if (names.length <= NAMED_IN_RUN) return say`${joined(names, ", ")} — from ${from}`;
  return say`${names[0] ?? ""} … ${names.at(-1) ?? ""} — ${count(names.length, "ancestor")} from ${from}`;
}

/**
 * One line for each of the project's own entries and each superclass, and one for each run of library entries between
 * them. Rails interleaves its gems, so a run goes on across gems: one line for each would take twenty.
 */
export function foldChain(chain: readonly Ancestor[], subject: Namespace): Phrase[] {
  const groups: { own: boolean; entries: [Ancestor, ...Ancestor[]] }[] = [];
  for (const ancestor of chain) {
    const own = isOwn(ancestor, subject);
    const last = groups.at(-1);
    // What every object has starts a run of its own.
    const reachesCore = last?.entries[0].holder.origin !== "core" && ancestor.holder.origin === "core";
    if (last && !last.own && !own && !reachesCore) last.entries.push(ancestor);
    else groups.push({ own, entries: [ancestor] });
  }
  return groups.map(({ entries }) =>
    entries.length === 1 ? describeEntry(entries[0], subject) : describeRun(entries),
  );
}

export function instanceSide(subject: Namespace): Phrase[] {
  return foldChain(explainAncestors(subject), subject);
}

/** The chain of the singleton class. Its tail, from `Object` on, is every object's, and is cut short if it would take lines of its own. */
export function classSide(subject: Namespace, object: Namespace): Phrase[] {
  const chain = explainAncestors(subject.singleton);
  const split = chain.findIndex(({ holder }) => holder === object);
  const tail = chain.slice(split);
  if (split < 0 || tail.every(({ namespace }) => libraryOf(namespace) === CORE_LIBRARY))
    return foldChain(chain, subject);
  return [...foldChain(chain.slice(0, split), subject), say`the ${tail.length} ancestors of ${named(object)}`];
}
