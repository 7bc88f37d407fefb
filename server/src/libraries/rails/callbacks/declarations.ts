import type { MacroCall } from "../../../graph/trace";
import { exactText, type Value } from "../../../graph/value";
import { argumentsBeforeOptions, conditionOf, conditionsIn, isSwitchedOn, namesGivenTo, optionsOf } from "./arguments";
import type { Callback, CallbackKind, CallbackMacro, ChainChange } from "./callback";
import type { CallbackSettings } from "./settings";

// The macros that declare, skip and reset callbacks by name.

/** The events whose macros hand their arguments straight to `set_callback`, by the word in the macro's name. */
const PLAIN_EVENTS: ReadonlyMap<string, string> = new Map([
  ...["perform", "enqueue", "subscribe", "unsubscribe", "command", "reset"].map((event) => [event, event] as const),
  ["processing", "process"],
]);

const ALIASES: ReadonlyMap<string, string> = new Map([
  ["on_subscribe", "after_subscribe"],
  ["on_unsubscribe", "after_unsubscribe"],
  ["resets", "after_reset"],
]);

const TRANSACTION_ACTIONS: ReadonlyMap<string, readonly string[]> = new Map([
  ["save_commit", ["create", "update"]],
  ["create_commit", ["create"]],
  ["update_commit", ["update"]],
  ["destroy_commit", ["destroy"]],
]);

function isKind(word: string | undefined): word is CallbackKind {
  return word === "before" || word === "around" || word === "after";
}

function callbacksFor(call: MacroCall, event: string, kind: CallbackKind, filters: readonly Value[]): Callback[] {
  const common = { event, kind, conditions: conditionsIn(optionsOf(call)), call };
  return filters.map((filter) => {
    const name = filter.type === "symbol" ? exactText(filter) : undefined;
    return name === undefined ? { ...common, filter } : { ...common, name };
  });
}

/** `set_callback` puts a block before the other arguments. */
function withBlockFirst({ block }: MacroCall, filters: readonly Value[]): readonly Value[] {
  return block && block.type !== "nil" ? [block, ...filters] : filters;
}

function declared(call: MacroCall, event: string, kind: CallbackKind): Callback[] {
  return callbacksFor(call, event, kind, withBlockFirst(call, argumentsBeforeOptions(call)));
}

function added(callbacks: readonly Callback[], prepends = false): ChainChange[] {
  return callbacks.map((callback) => ({ does: prepends ? "prepend" : "append", callback }));
}

/** A chain runs its `after` callbacks backwards. Active Model prepends them, so that they run as they were defined. */
export function addToModel(callback: Callback, prepends = false): ChainChange {
  return { does: prepends || callback.kind === "after" ? "prepend" : "append", callback };
}

/** Active Record does the same for transactions only if it is set to. Since 8.2, `prepend: true` then undoes that. */
export function addToTransaction(callback: Callback, settings: CallbackSettings, prepends = false): ChainChange {
  const isUndone = prepends && settings.defaults >= 8.2;
  const isPrepended = settings.commitsInOrder.isOn ? !isUndone : prepends;
  return { does: isPrepended ? "prepend" : "append", callback };
}

function transactionMacro(call: MacroCall, word: string, settings: CallbackSettings): ChainChange[] {
  const actions = TRANSACTION_ACTIONS.get(word);
  const limited = (callback: Callback): Callback => {
    const others = callback.conditions.filter(({ option }) => option !== "on");
    return actions ? { ...callback, conditions: [conditionOf("on", ...actions), ...others] } : callback;
  };
  return declared(call, actions ? "commit" : word, "after").map((callback) =>
    addToTransaction(limited(callback), settings, isSwitchedOn(call, "prepend")),
  );
}

/** Controllers and mailers put a block after the other arguments. */
function actionMacro(call: MacroCall, event: string, kind: CallbackKind, prefix: string | undefined): ChainChange[] {
  const filters = [...argumentsBeforeOptions(call), ...withBlockFirst(call, [])];
  const callbacks = callbacksFor(call, event, kind, filters);
  if (prefix === "skip") return callbacks.map((callback) => ({ does: "skip", callback }));
  return added(callbacks, prefix === "prepend" || isSwitchedOn(call, "prepend"));
}

function definesModelEvent(calls: readonly MacroCall[], event: string): boolean {
  return calls.some((call) => call.name === "define_model_callbacks" && namesGivenTo(call).includes(event));
}

/** `before_save`, `after_create_commit`, `skip_before_action` and all their kin. */
export const namedCallbackMacro: CallbackMacro = (call, { settings, calls }) => {
  const name = ALIASES.get(call.name) ?? call.name;
  const [, prefix, kind, word] = /^(?:(prepend|append|skip)_)?([a-z]+)_(\w+)$/.exec(name) ?? [];
  if (!isKind(kind) || !word || name === "after_discard") return [];
  const prepends = isSwitchedOn(call, "prepend");
  const asModelCallbacks = (): ChainChange[] => declared(call, word, kind).map((each) => addToModel(each, prepends));
  if (definesModelEvent(calls, word)) return asModelCallbacks();
  if (word === "action" || word === "deliver") return actionMacro(call, word, kind, prefix);
  if (name === "before_commit") return added(declared(call, name, kind), prepends);
  if (word === "commit" || word === "rollback" || TRANSACTION_ACTIONS.has(word))
    return transactionMacro(call, word, settings);
  const event = PLAIN_EVENTS.get(word);
  return event ? added(declared(call, event, kind), prepends) : asModelCallbacks();
};

function eventGivenTo({ args: [first] }: MacroCall): string | undefined {
  const event = exactText(first);
  return event === "process_action" ? "action" : event;
}

/** The callbacks that `set_callback :save, :after, :a, :b` speaks of. Without a kind they are `before` callbacks. */
function spelledOut(call: MacroCall): Callback[] {
  const event = eventGivenTo(call);
  const rest = argumentsBeforeOptions(call).slice(1);
  const kind = exactText(rest[0]);
  if (!event) return [];
  if (isKind(kind)) return callbacksFor(call, event, kind, withBlockFirst(call, rest.slice(1)));
  return callbacksFor(call, event, "before", withBlockFirst(call, rest));
}

export const DECLARING_MACROS: Readonly<Record<string, CallbackMacro>> = {
  validate: (call) => added(declared(call, "validate", "before"), isSwitchedOn(call, "prepend")),
  set_callback: (call) => added(spelledOut(call), isSwitchedOn(call, "prepend")),
  skip_callback: (call) => spelledOut(call).map((callback) => ({ does: "skip", callback })),
  reset_callbacks: (call) => {
    const event = eventGivenTo(call);
    return event ? [{ does: "reset", event, call }] : [];
  },
  // Defining an event again starts its chain anew.
  "define_callbacks define_model_callbacks": (call) =>
    namesGivenTo(call).map((event) => ({ does: "reset", event, call })),
};
