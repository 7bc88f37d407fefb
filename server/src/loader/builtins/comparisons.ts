import {
  boolean,
  exactText,
  FALSE,
  keyOf,
  NIL,
  number,
  string,
  TRUE,
  UNKNOWN,
  UNLIKELY,
  type Value,
} from "../../graph/value";
import { decide, negate } from "../branches";
import { type Call, derive } from "../call";
import { dispatch } from "../dispatch";
import { interpolate } from "../evaluate";
import { callBlock, evalBlock } from "../invoke";
import type { Loader } from "../loader";
import { isVerb, mixIn } from "../mixins";
import type { Builtins } from "./builtin";
import { descendsFrom, lookupClassOf } from "./reflection";

/** A loop over more numbers than this is ordinary work, and no metaprogramming. */
const MAX_COUNT = 200;

export function equals(a: Value, b: Value | undefined): Value {
  if (!b || a.type === "unknown" || b.type === "unknown" || decide(a) === undefined || decide(b) === undefined)
    return a === b && a.type === "namespace" ? TRUE : UNKNOWN;
  if (a === b) return TRUE;
  if (a.type === "instance" || b.type === "instance")
    return a.type === "namespace" || b.type === "nil" ? FALSE : UNKNOWN;
  if (a.type !== b.type) return FALSE;
  return keyOf(a) === undefined || keyOf(b) === undefined ? UNKNOWN : boolean(keyOf(a) === keyOf(b));
}

export function compare(operator: string, order: number): Value {
  return boolean(
    operator.startsWith("<")
      ? order < 0 || (operator === "<=" && order === 0)
      : order > 0 || (operator === ">=" && order === 0),
  );
}

function send(loader: Loader, call: Call): Value | undefined {
  const name = exactText(call.args[0]);
  if (name !== undefined) return dispatch(loader, derive(call, call.receiver, name, call.args.slice(1), call.block));
  // `send(verb, Mixin)` may mix it in on either side.
  const mayMixIn = call.args.some((value) => value.type === "namespace" && value.kind === "module");
  if (mayMixIn && call.receiver.type === "namespace" && call.receiver.origin !== "core")
    call.receiver.addGap({ reason: "computed-ancestor", site: call.site, subject: call.name });
  return undefined;
}

/** What every object can do. */
export const ANY_VALUE: Builtins = {
  "== eql? equal? ===": (_, { receiver, args }) => equals(receiver, args[0]),
  "!=": (_, { receiver, args }) => negate(equals(receiver, args[0])),
  "nil?": (_, { receiver }) => (decide(receiver) === undefined ? UNKNOWN : boolean(receiver === NIL)),
  "is_a? kind_of?": (loader, { receiver, args }) => descendsFrom(lookupClassOf(loader, receiver), args[0]),
  "instance_of?": (loader, call) => equals(dispatch(loader, derive(call, call.receiver, "class", [])), call.args[0]),
  class: (loader, { receiver }) => lookupClassOf(loader, receiver),
  "freeze itself": (_, { receiver }) => receiver,
  to_s: (_, { receiver }) => string(interpolate(receiver)),
  "send __send__ public_send": send,
  tap: (loader, call) => {
    callBlock(loader, call, call.block, [call.receiver]);
    return call.receiver;
  },
  "then yield_self": (loader, call) => callBlock(loader, call, call.block, [call.receiver]),
};

/** With a receiver that we do not know, we still learn which modules are in use and which names get defined. */
export const UNKNOWN_OBJECTS: Builtins = {
  // Given a class, it is some other method of that name, such as Array#prepend.
  "include extend prepend": (loader, call) =>
    isVerb(call.name) && call.args.every((value) => value.type === "namespace" && value.kind === "module")
      ? mixIn(loader, call.name, call)
      : undefined,
  "send __send__ public_send": send,
  "class_eval module_eval class_exec module_exec": (loader, call) =>
    evalBlock(loader, call, call.block, UNKNOWN, undefined, [UNKNOWN]),
  "freeze itself presence": (_, { receiver }) => receiver,
  "nil?": (_, { receiver }) => negate(receiver),
  "== =~": (_, { receiver, args }) => (receiver === UNLIKELY && args[0] && decide(args[0]) ? UNLIKELY : UNKNOWN),
};

function count(loader: Loader, call: Call, from: number, to: number): Value | undefined {
  if (!call.block || to - from > MAX_COUNT) return undefined;
  for (let at = from; at <= to && !loader.run.jump; at++) callBlock(loader, call, call.block, [number(at)]);
  return call.receiver;
}

export const NUMBERS: Builtins<Extract<Value, { type: "number" }>> = {
  "< <= > >=": (_, { receiver, name, args: [other] }) =>
    other?.type === "number" ? compare(name, receiver.value - other.value) : undefined,
  "+ -": (_, { receiver, name, args: [other] }) =>
    other?.type === "number" ? number(receiver.value + (name === "+" ? other.value : -other.value)) : undefined,
  "zero?": (_, { receiver }) => boolean(receiver.value === 0),
  times: (loader, call) => count(loader, call, 0, call.receiver.value - 1),
  upto: (loader, call) =>
    call.args[0]?.type === "number" ? count(loader, call, call.receiver.value, call.args[0].value) : undefined,
};
