import { attachedNamespace, type Mixing, type Namespace } from "../graph/namespace";
import { append } from "../graph/trace";
import { hostOf, inNameOrder } from "./causes";

/** What was mixed into one side, first found first. A repeated `include` counts once. */
function inLookupOrder(host: Namespace | undefined): Mixing[] {
  const distinct = (host?.mixins ?? []).filter(
    (mixing, index, all) =>
      all.findIndex(({ mixin, verb }) => mixin === mixing.mixin && verb === mixing.verb) === index,
  );
  const rank = ({ mixin }: Mixing): number => (host ? host.segment.indexOf(mixin) + 1 || host.segment.length + 1 : 0);
  return distinct.sort((a, b) => rank(a) - rank(b));
}

export function mixinsOf(namespace: Namespace): Mixing[] {
  return [...inLookupOrder(namespace), ...inLookupOrder(namespace.singletonIfAny)];
}

/** How each host got a module, each way once. The project's own hosts come first. */
export function mixingsByHost(mixin: Namespace): [host: Namespace, mixings: Mixing[]][] {
  const byHost = new Map<Namespace, Mixing[]>();
  for (const mixing of mixin.hosts) {
    if (!byHost.get(hostOf(mixing))?.some(({ verb }) => verb === mixing.verb)) append(byHost, hostOf(mixing), mixing);
  }
  return inNameOrder([...byHost.keys()]).map((host) => [host, byHost.get(host) ?? []]);
}

export function hostsOf(mixin: Namespace): Mixing[] {
  return mixingsByHost(mixin).flatMap(([, mixings]) => mixings);
}

/** The class that stands for all the hosts of a module, through other modules too. */
export function firstHostOf(mixin: Namespace): Namespace | undefined {
  const hosts = mixin.copies.map(({ host }) => attachedNamespace(host) ?? host);
  return inNameOrder(hosts.filter(({ kind }) => kind === "class"))[0];
}
