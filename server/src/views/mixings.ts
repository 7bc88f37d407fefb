import type { Mixing, Namespace, Verb } from "../graph/namespace";
import { hostOf } from "./causes";
import { libraryOf } from "./places";

/** What was mixed into one side, first found first. A repeated `include` counts once. */
function inLookupOrder(host: Namespace | undefined): Mixing[] {
  const distinct = (host?.mixins ?? []).filter((mixing, index, all) => all.findIndex(({ mixin, verb }) => mixin === mixing.mixin && verb === mixing.verb) === index);
  const rank = ({ mixin }: Mixing): number => (host ? (host.segment.indexOf(mixin) + 1 || host.segment.length + 1) : 0);
  return distinct.sort((a, b) => rank(a) - rank(b));
}

export function mixinsOf(namespace: Namespace): Mixing[] {
  return [...inLookupOrder(namespace), ...inLookupOrder(namespace.singletonIfAny)];
}

/** Each host once for each verb, the project's own first. */
export function hostsOf(mixin: Namespace): Mixing[] {
  const seen = new Map<Namespace, Set<Verb>>();
  const distinct = mixin.hosts.filter(({ host, verb }) => {
    const verbs = seen.get(host) ?? new Set();
    return !verbs.has(verb) && seen.set(host, verbs.add(verb));
  });
  const key = (mixing: Mixing): string => `${libraryOf(mixing.host) === undefined ? 0 : 1}${hostOf(mixing).label}`;
  return distinct.map((mixing) => ({ mixing, key: key(mixing) })).sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ mixing }) => mixing);
}
