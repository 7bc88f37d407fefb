import {
  array,
  boolean,
  FALSE,
  hashOf,
  type HashValue,
  keyOf,
  NIL,
  TRUE,
  UNKNOWN,
  UNLIKELY,
  type Value,
} from "../../graph/value";
import { type Call, SPREAD } from "../call";
import { callBlock } from "../invoke";
import type { Loader } from "../loader";
import type { Builtins } from "./builtin";
import { iterate, mutate, scramble } from "./collections";

type HashCall = Call<HashValue>;

function copy({ entries, open, fallback }: HashValue): HashValue {
  return hashOf(entries, open, fallback);
}

function absorb(target: HashValue, sources: readonly Value[]): HashValue {
  for (const source of sources) {
    if (source.type === "hash") for (const [key, entry] of source.entries) target.entries.set(key, entry);
    // Whatever we cannot see may also have replaced the values that we know.
    else for (const [key, [written]] of target.entries) target.entries.set(key, [written, UNKNOWN]);
    target.open ||= source.type !== "hash" || source.open;
  }
  return target;
}

/** The value under the first argument; `missing` gives the answer where the hash surely has none. */
function fetch({ receiver, args: [key = UNKNOWN] }: HashCall, missing: () => Value): Value {
  if (keyOf(key) === undefined) return UNKNOWN;
  return receiver.entries.get(keyOf(key))?.[1] ?? (receiver.open ? UNKNOWN : missing());
}

function read(loader: Loader, call: HashCall): Value {
  const { receiver, args } = call;
  return fetch(call, () =>
    receiver.fallback?.type === "closure"
      ? callBlock(loader, call, receiver.fallback, [receiver, ...args])
      : (receiver.fallback ?? NIL),
  );
}

function pairs({ entries }: HashValue): Value[][] {
  return [...entries.values()].map((entry) => [array([...entry])]);
}

export const HASHES: Builtins<HashValue> = {
  "[]": read,
  fetch: (loader, call) =>
    fetch(call, () => (call.block ? callBlock(loader, call, call.block, call.args) : (call.args[1] ?? UNKNOWN))),
  "key? has_key? include? member?": (_, { receiver, args: [key = UNKNOWN] }) =>
    keyOf(key) === undefined ? UNKNOWN : receiver.entries.has(keyOf(key)) ? TRUE : receiver.open ? UNLIKELY : FALSE,
  "empty?": (_, { receiver }) =>
    receiver.open && receiver.entries.size === 0 ? UNKNOWN : boolean(receiver.entries.size === 0),
  "keys values": (_, { receiver, name }) =>
    array(
      [...receiver.entries.values()].map(([key, value]) => (name === "keys" ? key : value)),
      receiver.open,
    ),
  "each each_pair": (loader, call) => call.block && (iterate(loader, call, pairs(call.receiver)), call.receiver),
  "each_key each_value": (loader, call) => {
    iterate(
      loader,
      call,
      [...call.receiver.entries.values()].map(([key, value]) => [call.name === "each_key" ? key : value]),
      [SPREAD],
    );
    return call.receiver;
  },
  "map collect": (loader, call) => call.block && array(iterate(loader, call, pairs(call.receiver)), call.receiver.open),
  "dup clone deep_dup": (_, { receiver }) => copy(receiver),
  "to_h to_hash": (_, { receiver, block }) => (block ? undefined : receiver),
  merge: (_, { receiver, args, block }) => (block ? undefined : absorb(copy(receiver), args)),
  reverse_merge: (_, { receiver, args: [other] }) =>
    other?.type === "hash" ? absorb(copy(other), [receiver]) : undefined,
  "merge! update": (loader, call) => {
    mutate(loader, call);
    return absorb(call.receiver, call.args);
  },
  "[]= store": (loader, call) => {
    const {
      receiver,
      args: [key = UNKNOWN, value = UNKNOWN],
    } = call;
    const contested = !loader.run.certain && receiver.entries.has(keyOf(key));
    mutate(loader, call);
    if (keyOf(key) === undefined) receiver.open = true;
    else receiver.entries.set(keyOf(key), [key, contested ? UNKNOWN : value]);
    return value;
  },
  delete: (loader, call) => {
    const value = fetch(call, () => NIL);
    mutate(loader, call);
    call.receiver.entries.delete(keyOf(call.args[0] ?? UNKNOWN));
    return value;
  },
  "clear replace shift delete_if keep_if select! reject! compact! transform_values! transform_keys! reverse_merge! deep_merge! symbolize_keys! stringify_keys!":
    scramble,
};
