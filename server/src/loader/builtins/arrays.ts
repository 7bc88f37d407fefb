import {
  array,
  type ArrayValue,
  boolean,
  exactText,
  FALSE,
  hashOf,
  HOLE,
  keyOf,
  NIL,
  number,
  string,
  TRUE,
  UNKNOWN,
  UNLIKELY,
  type Value,
} from "../../graph/value";
import { decide } from "../branches";
import { type Call, gather, SPREAD, spread } from "../call";
import { interpolate } from "../evaluate";
import type { Loader } from "../loader";
import type { Builtins } from "./builtin";
import { iterate, MAX_ELEMENTS, mutate, scramble } from "./collections";
import { equals } from "./comparisons";

type ArrayCall = Call<ArrayValue>;

function each(loader: Loader, call: ArrayCall, items: readonly Value[] = call.receiver.items): Value[] {
  return iterate(
    loader,
    call,
    items.map((item) => [item]),
  );
}

function bounded(values: readonly Value[]): ArrayValue {
  return values.length > MAX_ELEMENTS ? array([], true) : gather(values);
}

function flatten(value: ArrayValue, depth = 0): readonly Value[] {
  if (depth > 8) return [SPREAD];
  return spread(
    bounded(
      spread(value).flatMap((item) =>
        item.type === "array" ? flatten(item, depth + 1) : item.type === "unknown" ? [SPREAD] : [item],
      ),
    ),
  );
}

function distinct(values: readonly Value[]): Value[] {
  const seen = new Set<unknown>();
  return values.filter((value) => keyOf(value) === undefined || (!seen.has(keyOf(value)) && seen.add(keyOf(value))));
}

function includes({ items, open }: ArrayValue, value: Value | undefined): Value {
  const answers = items.map((item) => decide(equals(item, value)));
  if (answers.includes(true)) return TRUE;
  return answers.includes(undefined) ? UNKNOWN : open ? UNLIKELY : FALSE;
}

/** Keeps the elements whose verdict is `wanted`, and those whose verdict we do not know. */
function sift({ items, open }: ArrayValue, verdicts: readonly Value[], wanted: boolean): ArrayValue {
  const truths = items.map((_, index) => decide(verdicts[index] ?? UNKNOWN));
  return array(
    items.filter((_, index) => truths[index] !== !wanted),
    open || truths.includes(undefined),
  );
}

function replace(loader: Loader, call: ArrayCall, values: readonly Value[]): Value {
  const { items, open } = bounded(values);
  mutate(loader, call);
  call.receiver.items = items;
  call.receiver.open ||= open;
  return call.receiver;
}

function elementAt({ items, open }: ArrayValue, index: number): Value {
  return open && (index < 0 || index >= items.length) ? UNKNOWN : (items.at(index) ?? NIL);
}

function takeEnd(loader: Loader, call: ArrayCall): Value {
  const { receiver, name, args } = call;
  if (args.length > 0 || (receiver.open && name === "pop")) return scramble(loader, call);
  const value = elementAt(receiver, name === "pop" ? -1 : 0);
  replace(loader, call, name === "pop" ? receiver.items.slice(0, -1) : receiver.items.slice(1));
  return value;
}

export const ARRAYS: Builtins<ArrayValue> = {
  "each reverse_each": (loader, call) => {
    const items = call.name === "each" ? call.receiver.items : call.receiver.items.toReversed();
    if (!call.block) return array(items, call.receiver.open);
    each(loader, call, items);
    return call.receiver;
  },
  each_with_index: (loader, call) =>
    call.block &&
    (iterate(
      loader,
      call,
      call.receiver.items.map((item, index) => [item, number(index)]),
    ),
    call.receiver),
  each_with_object: (loader, call) => {
    const [memo = UNKNOWN] = call.args;
    iterate(
      loader,
      call,
      call.receiver.items.map((item) => [item, memo]),
      [UNKNOWN, memo],
    );
    return memo;
  },
  "map collect": (loader, call) => call.block && array(each(loader, call), call.receiver.open),
  flat_map: (loader, call) =>
    call.block && bounded([...each(loader, call).flatMap(spread), ...(call.receiver.open ? [SPREAD] : [])]),
  "select filter find_all reject": (loader, call) =>
    call.block && sift(call.receiver, each(loader, call), call.name !== "reject"),
  "find detect": (loader, call) => {
    const found = sift(call.receiver, each(loader, call), true);
    return found.open ? UNKNOWN : (found.items[0] ?? NIL);
  },
  "any? all? none?": (loader, call) => {
    const truths = (call.block ? each(loader, call) : call.receiver.items).map(decide);
    if (call.args.length > 0) return UNKNOWN;
    if (truths.includes(call.name !== "all?")) return boolean(call.name === "any?");
    return call.receiver.open || truths.includes(undefined) ? UNKNOWN : boolean(call.name !== "any?");
  },
  "to_a to_ary": (_, { receiver }) => receiver,
  "dup clone to_set sort": (_, { receiver }) => array([...receiver.items], receiver.open),
  reverse: (_, { receiver }) => array(receiver.items.toReversed(), receiver.open),
  flatten: (_, { receiver }) => gather(flatten(receiver)),
  compact: (_, { receiver }) =>
    array(
      receiver.items.filter((item) => item !== NIL),
      receiver.open,
    ),
  uniq: (_, { receiver, block }) => (block ? undefined : array(distinct(receiver.items), receiver.open)),
  "+": (_, { receiver, args: [other = UNKNOWN] }) => bounded([...spread(receiver), ...spread(other)]),
  "|": (_, { receiver, args: [other = UNKNOWN] }) => bounded(distinct([...spread(receiver), ...spread(other)])),
  "-": (_, { receiver, args: [other] }) =>
    other?.type === "array"
      ? sift(
          receiver,
          receiver.items.map((item) => includes(other, item)),
          false,
        )
      : array([...receiver.items], true),
  "include? member?": (_, { receiver, args }) => includes(receiver, args[0]),
  "empty?": (_, { receiver }) => (receiver.items.length > 0 ? FALSE : receiver.open ? UNKNOWN : TRUE),
  "size length": (_, { receiver }) => (receiver.open ? UNKNOWN : number(receiver.items.length)),
  "first last": (_, { receiver, name, args }) =>
    args.length > 0 ? undefined : elementAt(receiver, name === "first" ? 0 : -1),
  "[] at": (_, { receiver, args: [index, length] }) =>
    index?.type === "number" && !length ? elementAt(receiver, index.value) : undefined,
  join: (_, { receiver, args }) =>
    string(
      flatten(receiver)
        .map(interpolate)
        .join(args[0] ? (exactText(args[0]) ?? HOLE) : ""),
    ),
  "<< push append add": (loader, call) => replace(loader, call, [...call.receiver.items, ...call.args]),
  "unshift prepend": (loader, call) => replace(loader, call, [...call.args, ...call.receiver.items]),
  "concat merge": (loader, call) => replace(loader, call, [...call.receiver.items, ...call.args.flatMap(spread)]),
  "flatten!": (loader, call) => replace(loader, call, flatten(call.receiver)),
  "map! collect!": (loader, call) => replace(loader, call, each(loader, call)),
  "uniq!": (loader, call) => replace(loader, call, distinct(call.receiver.items)),
  "compact!": (loader, call) =>
    replace(
      loader,
      call,
      call.receiver.items.filter((item) => item !== NIL),
    ),
  "pop shift": takeEnd,
  "extract_options!": (_, { receiver }) => {
    const last = receiver.items[receiver.items.length - 1];
    if (last?.type !== "hash") return hashOf([], receiver.open || last?.type === "unknown");
    receiver.items = receiver.items.slice(0, -1);
    return last;
  },
  "[]= insert delete delete_at delete_if keep_if select! reject! clear replace sort! sort_by! reverse! slice! add?":
    scramble,
};
