import { hasAncestor } from "../graph/ancestors";
import type { Graph } from "../graph/graph";
import type { Method } from "../graph/method";
import { findSuperMethod } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";
import { append } from "../graph/trace";
import { hostsOf } from "../semantics/code/selves";

/** Enough chains to show every place where `super` goes in practice, and few enough to answer at once. */
export const MOST_CHAINS = 300;

/** The chains that a method's `super` can run in: its class's, or for a module, those of its hosts. */
export function chainsWith({ owner }: Method): Namespace[] {
  if (owner.kind !== "module") return [owner];
  const hosts = hostsOf(owner);
  return hosts.length > 0 ? hosts.slice(0, MOST_CHAINS) : [owner];
}

/** Where `super` goes from a method, with the chains in which it goes there. The key is undefined where nothing follows. */
export function superTargets(
  method: Method,
  chains: readonly Namespace[] = chainsWith(method),
): Map<Method | undefined, Namespace[]> {
  const targets = new Map<Method | undefined, Namespace[]>();
  for (const chain of chains) append(targets, findSuperMethod(chain, method.owner, method.name), chain);
  return targets;
}

/** Whether `first`, which is in the host's own part of its chain, comes before `second` there. */
function precedes(host: Namespace, first: Namespace, second: Namespace): boolean {
  const index = host.segment.indexOf(second);
  return index < 0 ? hasAncestor(host, second) : host.segment.indexOf(first) < index;
}

/** The methods that come before one in some chain: in a subclass, a host, or a module that is mixed in ahead of it. */
export function overridersOf(method: Method, graph: Graph): Method[] {
  return graph
    .methodsNamed(method.name)
    .filter(
      ({ owner }) =>
        owner !== method.owner &&
        [owner, ...owner.copies.map(({ host }) => host)].some((host) => precedes(host, owner, method.owner)),
    );
}
