import type { Frame } from "../graph/context";
import type { Gap } from "../graph/gap";
import { newTable } from "../graph/journal/table";
import { UNKNOWN, type Value } from "../graph/value";
import { ITERATORS, RUNS_BLOCK_ONCE } from "../graph/yielding";
import { factsOf } from "./block-facts";
import { land, perhaps } from "./branches";
import { type Call, SPREAD } from "./call";
import { evaluate } from "./evaluate";
import { callBlock } from "./invoke";
import type { Loader } from "./loader";
import { localsWith, store } from "./variables";

/** Notes that code which we do not see now has a value: it may change an array or hash, and mix in a module. */
export function escape(loader: Loader, value: Value): void {
  if (value.type === "namespace") {
    loader.graph.trace.escaped.add(value);
  } else if ((value.type === "array" || value.type === "hash") && !value.open) {
    value.open = true;
    for (const item of value.type === "array" ? value.items : [...value.entries.values()].map(([, each]) => each))
      escape(loader, item);
  }
}

/** Leaves a gap on what unreadable code in a frame could have changed: its `self`, its definee, and a hook's host. */
export function markUnreadable({ self, definee, activation, scope }: Frame, gap: Gap): void {
  if (!scope.outer && self.type === "instance") return;
  for (const value of new Set([self, definee, definee?.attached, ...(activation?.args ?? [])])) {
    if (value?.type === "namespace" && value.origin !== "core") value.addGap(gap);
  }
}

/** A block that runs we know not when, or with which `self`. Only what does not depend on either is replayed. */
export function skipBlock(loader: Loader, { block }: Call): void {
  if (block?.type !== "closure") return;
  const { statements, assigned, mentioned } = factsOf(block.site.node);
  const values = newTable<string, Value>();
  for (const name of mentioned) {
    const locals = localsWith(block.frame, name);
    const value = locals?.values.get(name);
    if (locals && assigned.has(name)) store(loader, locals.values, name, UNKNOWN);
    if (value && value.type !== "namespace") escape(loader, value);
    if (statements.length > 0) values.set(name, assigned.has(name) ? UNKNOWN : (value ?? UNKNOWN));
  }
  if (statements.length === 0) return;
  const since = loader.run.possibleJumps.length;
  const frame: Frame = { ...block.frame, self: UNKNOWN, definee: undefined, locals: { values, outer: undefined } };
  for (const statement of statements) perhaps(loader, () => evaluate(loader, statement, frame));
  land(loader, UNKNOWN, () => true, since);
}

/**
 * A call whose method we neither run nor model. A `core` method is Ruby's own, and mixes nothing in.
 * A `foreign` one may do anything with its arguments.
 */
export function unfollowed(loader: Loader, call: Call, kind: "core" | "foreign"): Value {
  const { name, block, receiver } = call;
  if (kind === "foreign") for (const value of call.args) escape(loader, value);
  if (!block) return UNKNOWN;
  if (RUNS_BLOCK_ONCE.has(name)) {
    const result = callBlock(loader, call, block, [receiver.type === "namespace" ? receiver : UNKNOWN]);
    return name === "tap" ? receiver : result;
  }
  if (ITERATORS.has(name)) perhaps(loader, () => callBlock(loader, call, block, [SPREAD]));
  else skipBlock(loader, call);
  return UNKNOWN;
}
