import type { MacroCall } from "../../../graph/trace";
import { exactText, type HashValue, symbol, truthOf, UNKNOWN, type Value } from "../../../graph/value";
import { type Condition, CONDITION_OPTIONS } from "./callback";

export function optionsOf({ args }: MacroCall): HashValue | undefined {
  const last = args.at(-1);
  return last?.type === "hash" ? last : undefined;
}

export function optionIn(options: Value | undefined, name: string): Value | undefined {
  return options?.type === "hash" ? options.entries.get(`symbol:${name}`)?.[1] : undefined;
}

/** Whether an option is given, and is neither `false` nor `nil`. Undefined if it is not given. */
export function isSwitchedOn(call: MacroCall, name: string): boolean | undefined {
  const value = optionIn(optionsOf(call), name);
  return value && truthOf(value) !== false;
}

export function argumentsBeforeOptions(call: MacroCall): readonly Value[] {
  return optionsOf(call) ? call.args.slice(0, -1) : call.args;
}

/** The symbols and strings among the arguments, of a list too: `validates %i[a b], presence: true`. */
export function namesGivenTo(call: MacroCall): string[] {
  return argumentsBeforeOptions(call)
    .flatMap(listed)
    .flatMap((value) => exactText(value) ?? []);
}

/** Ruby's `Array(value)`. */
function listed(value: Value): readonly Value[] {
  if (value.type === "array") return value.items.length === 0 && value.open ? [UNKNOWN] : value.items;
  return value.type === "nil" ? [] : [value];
}

export function conditionsIn(options: Value | undefined): Condition[] {
  return CONDITION_OPTIONS.flatMap((option) => {
    const value = optionIn(options, option);
    return value && value.type !== "nil" ? [{ option, values: listed(value) }] : [];
  });
}

export function conditionOf(option: Condition["option"], ...names: readonly string[]): Condition {
  return { option, values: names.map(symbol) };
}
