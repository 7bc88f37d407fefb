import type { Frame } from "../graph/context";
import { array, type ArrayValue, type Value } from "../graph/value";
import type { Site } from "../syntax/source-file";

/** A call whose receiver and arguments have been evaluated. */
export interface Call<Receiver extends Value = Value> {
  readonly receiver: Receiver;
  readonly name: string;
  readonly args: readonly Value[];
  readonly block: Value | undefined;
  readonly site: Site;
  /** The caller's. */
  readonly frame: Frame;
}

/** In a list of arguments, any number of unknown ones: what `*x` gives when we do not know `x`. */
export const SPREAD: Value = { type: "unknown" };

/** A call that another one makes on its own behalf, as `include` calls `included`. It is placed at the same site. */
export function derive<Receiver extends Value>(
  call: Pick<Call, "site" | "frame">,
  receiver: Receiver,
  name: string,
  args: readonly Value[],
  block?: Value,
): Call<Receiver> {
  return { receiver, name, args, block, site: call.site, frame: call.frame };
}

/** Arguments as an array, as `*rest` collects them. */
export function gather(values: readonly Value[]): ArrayValue {
  return values.includes(SPREAD)
    ? array(
        values.filter((value) => value !== SPREAD),
        true,
      )
    : array(values.slice());
}

/** The reverse: what `*value` passes. */
export function spread(value: Value): readonly Value[] {
  if (value.type === "array") return value.open ? [...value.items, SPREAD] : value.items;
  if (value.type === "nil") return [];
  return value.type === "unknown" || value.type === "hash" || value.type === "instance" ? [SPREAD] : [value];
}

/** The arguments before any keyword arguments. */
export function positional({ args }: Pick<Call, "args">): readonly Value[] {
  return args[args.length - 1]?.type === "hash" ? args.slice(0, -1) : args;
}

export function option({ args }: Pick<Call, "args">, name: string): Value | undefined {
  const last = args[args.length - 1];
  return last?.type === "hash" ? last.entries.get(`symbol:${name}`)?.[1] : undefined;
}
