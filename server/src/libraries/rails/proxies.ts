import type { Graph } from "../../graph/graph";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { descendsFromBase } from "./bases";
import { goesToRails } from "./source";
import { viewClassOf } from "./views";

/** The base class whose method of each name returns an object that only passes calls on. */
const BASE_OF_PROXY: ReadonlyMap<string, string> = new Map([
  ["helpers", "ActionController::Base"],
  ["view_context", "ActionController::Base"],
  ["with", "ActionMailer::Base"],
]);

export function mayGiveProxy(name: string): boolean {
  return BASE_OF_PROXY.has(name);
}

/** Where the calls on the result of a call are looked up, as for `helpers.money` and `CardMailer.with(card:).closed`. */
export function lookupBehindProxy(graph: Graph, lookup: Namespace, name: string): Namespace | undefined {
  const base = BASE_OF_PROXY.get(name);
  const subject = attachedNamespace(lookup) ?? lookup;
  if (!base || !descendsFromBase(subject, base) || !goesToRails(findMethod(lookup, name))) return undefined;
  if (name !== "with") return viewClassOf(graph, subject);
  return subject === lookup ? undefined : subject;
}
