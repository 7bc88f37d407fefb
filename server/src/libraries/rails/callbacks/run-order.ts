import type { Graph } from "../../../graph/graph";
import type { Namespace } from "../../../graph/namespace";
import type { MacroCall } from "../../../graph/trace";
import { exactText } from "../../../graph/value";
import { ASSOCIATION_MACROS } from "./associations";
import type { Callback, CallbackMacro, ChainChange, Circumstances } from "./callback";
import { CallbackChains, type DroppedCallback } from "./chain";
import { DECLARING_MACROS, namedCallbackMacro } from "./declarations";
import { OTHER_MACROS } from "./other-macros";
import { type CallbackSettings, readCallbackSettings, type Setting } from "./settings";
import { VALIDATION_MACROS } from "./validations";

/** The callbacks that run on one side of an event: its `before` and `around` callbacks, or its `after` callbacks. */
export interface Stage {
  /** As the macro is called: `before_save`, `validate`, `after_commit`. */
  readonly name: string;
  readonly event: string;
  /** In run order. */
  readonly callbacks: readonly Callback[];
  readonly dropped: readonly DroppedCallback[];
  /** For each `after` callback that was chained behind an `around` callback, and so runs before that one ends. */
  readonly runsInside: ReadonlyMap<Callback, Callback>;
  /** For the callbacks of a transaction, what decides their direction. */
  readonly inOrderDefined: Setting | undefined;
}

/** The stages as a record, a request, a mail and a job pass through them. Those of other events follow. */
const LIFE_CYCLE = `after_find after_initialize before_validation validate after_validation before_save before_create
  after_create before_update after_update after_save before_destroy after_destroy after_touch before_commit after_commit
  after_rollback before_action after_action before_deliver after_deliver before_enqueue after_enqueue before_perform
  after_perform`.split(/\s+/);

/** The time of what Rails does by default, before any code of the application. */
const AT_BOOT = 0;

const MACROS: ReadonlyMap<string, CallbackMacro> = new Map(
  [DECLARING_MACROS, ASSOCIATION_MACROS, VALIDATION_MACROS, OTHER_MACROS]
    .flatMap((table) => Object.entries(table))
    .flatMap(([names, macro]) => names.split(" ").map((name) => [name, macro] as const)),
);

function changesBy(call: MacroCall, circumstances: Circumstances): ChainChange[] {
  return (MACROS.get(call.name) ?? namedCallbackMacro)(call, circumstances);
}

/** Whether a macro's call declares or skips a method as a callback. */
export function namesCallback(call: MacroCall, name: string): boolean {
  const changes = changesBy(call, { settings: readCallbackSettings([]), calls: [] });
  return changes.some((change) => change.does !== "reset" && change.callback.name === name);
}

/**
 * A subclass starts with its superclass's chains, and what the superclass adds later reaches it too. So its chains are
 * what all the calls up the hierarchy leave, taken in the order of time.
 */
export function callsUpTheHierarchy(graph: Graph, klass: Namespace, settings: CallbackSettings): MacroCall[] {
  const calls: MacroCall[] = [];
  for (let each: Namespace | undefined = klass; each; each = each.superclass)
    calls.push(...callsByDefault(each, settings), ...(graph.trace.macroCalls.get(each) ?? []));
  return calls.sort((a, b) => a.time - b.time);
}

/** Rails makes this call itself, because of a setting. */
function callsByDefault(host: Namespace, { protectsFromForgery: { isOn, site } }: CallbackSettings): MacroCall[] {
  if (host.name !== "ActionController::Base" || !isOn || !site) return [];
  return [
    {
      host,
      name: "protect_from_forgery",
      args: [],
      block: undefined,
      site,
      cause: undefined,
      certain: true,
      time: AT_BOOT,
    },
  ];
}

export function stageNameOf({ event, kind }: Callback): string {
  if (event === "validate" || event === "before_commit") return event;
  return `${kind === "after" ? "after" : "before"}_${event}`;
}

function enclosingArounds(chain: readonly Callback[]): Map<Callback, Callback> {
  const enclosing = new Map<Callback, Callback>();
  let around: Callback | undefined;
  for (const callback of chain) {
    if (callback.kind === "around") around = callback;
    else if (around && callback.kind === "after") enclosing.set(callback, around);
  }
  return enclosing;
}

/** It is no surprise that an association which is declared again replaces its own callbacks, or an application a default. */
function isNews({ callback, reason }: DroppedCallback): boolean {
  return reason !== "replaced" || (callback.routineFor === undefined && callback.call.time !== AT_BOOT);
}

function stageFor(example: Callback, chains: CallbackChains, settings: CallbackSettings): Stage {
  const { event, kind } = example;
  const name = stageNameOf(example);
  const chain = chains.callbacks.filter((callback) => callback.event === event);
  const own = chain.filter((callback) => stageNameOf(callback) === name);
  return {
    name,
    event,
    callbacks: kind === "after" ? own.reverse() : own,
    dropped: chains.dropped.filter((each) => stageNameOf(each.callback) === name && isNews(each)),
    runsInside: enclosingArounds(chain),
    inOrderDefined: event === "commit" || event === "rollback" ? settings.commitsInOrder : undefined,
  };
}

function inLifeCycleOrder(a: Stage, b: Stage): number {
  const rank = ({ name }: Stage): number => (LIFE_CYCLE.includes(name) ? LIFE_CYCLE.indexOf(name) : LIFE_CYCLE.length);
  const isAfter = ({ name }: Stage): number => Number(name.startsWith("after_"));
  return rank(a) - rank(b) || a.event.localeCompare(b.event, "en") || isAfter(a) - isAfter(b);
}

/** The callbacks that the macro calls of a class and its superclasses leave, stage by stage. */
export function callbackStages(calls: readonly MacroCall[], settings: CallbackSettings): Stage[] {
  const chains = new CallbackChains();
  for (const call of calls) for (const change of changesBy(call, { settings, calls })) chains.apply(change);
  const all = [...chains.callbacks, ...chains.dropped.map(({ callback }) => callback)];
  const examples = new Map(all.map((callback) => [stageNameOf(callback), callback]));
  return [...examples.values()].map((example) => stageFor(example, chains, settings)).sort(inLifeCycleOrder);
}

/** Whether `only:` and `except:` let a controller's callback run for an action. */
export function runsForAction({ conditions }: Callback, action: string): boolean {
  return conditions.every(({ option, values }) => {
    const names = values.map(exactText);
    if (option === "only") return names.includes(action) || names.includes(undefined);
    return option !== "except" || !names.includes(action);
  });
}
