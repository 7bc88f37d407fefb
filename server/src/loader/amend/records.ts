import type { Method } from "../../graph/method";
import type { Occurrence } from "../../graph/trace";
import type { Node } from "../../syntax/nodes";
import type { Effect } from "../effects";
import type { Loader } from "../loader";

function drop<K, T>(records: Map<K, T[]>, key: K, record: T): void {
  const rest = records.get(key)?.filter((each) => each !== record) ?? [];
  if (rest.length > 0) records.set(key, rest);
  else records.delete(key);
}

/** Takes an effect out of the graph. Mixings are left to `Chains.revisit`. */
export function retract(loader: Loader, effect: Effect): void {
  const { graph } = loader;
  if ("tally" in effect) {
    effect.tally.add(effect.node, -1);
  } else if ("owner" in effect) {
    graph.dropMethod(effect);
    drop(graph.trace.definitions, effect.site?.node as Node, effect);
  } else if ("args" in effect) {
    drop(graph.trace.macroCalls, effect.host, effect);
    drop(graph.trace.macroCallsAt, effect.site.node, effect);
  } else if ("receiver" in effect) {
    drop(graph.trace.misses, effect.site.node, effect);
    loader.postponed = loader.postponed.filter(({ at }) => at.time !== effect.time);
  }
}

function byTime(a: Pick<Occurrence, "time">, b: Pick<Occurrence, "time">): number {
  return a.time - b.time;
}

function firstDefinition(method: Method): Method {
  let first = method;
  while (first.replaced) first = first.replaced;
  return first;
}

/** An effect that was made after loading stands last in its lists. This moves it to where its time puts it. */
export function settle({ graph: { trace } }: Loader, effect: Effect): void {
  if ("receiver" in effect) trace.misses.get(effect.site.node)?.sort(byTime);
  if ("args" in effect) {
    trace.macroCalls.get(effect.host)?.sort(byTime);
    trace.macroCallsAt.get(effect.site.node)?.sort(byTime);
  }
  if (!("owner" in effect)) return;
  trace.definitions.get(effect.site?.node as Node)?.sort(byTime);
  const { methods } = effect.owner;
  const sorted = [...methods.values()].sort((a, b) => byTime(firstDefinition(a), firstDefinition(b)));
  methods.clear();
  for (const method of sorted) methods.set(method.name, method);
}
