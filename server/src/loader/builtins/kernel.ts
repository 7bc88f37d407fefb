import { array, boolean, type Closure, NIL, symbol, UNKNOWN } from "../../graph/value";
import { gather, spread } from "../call";
import { callBlock } from "../invoke";
import type { Builtins } from "./builtin";

export const KERNEL: Builtins = {
  "block_given?": (_, { frame }) =>
    frame.activation?.block?.type === "unknown" ? UNKNOWN : boolean(frame.activation?.block !== undefined),
  "proc lambda": (_, { block }) => block,
  Array: (_, { args: [value = NIL] }) =>
    value.type === "array" ? value : value.type === "namespace" ? array([value]) : gather(spread(value)),
  "__method__ __callee__": (_, { frame }) => (frame.activation ? symbol(frame.activation.method.name) : NIL),
  "initialize puts print warn p": () => NIL,
};

export const CLOSURES: Builtins<Closure> = {
  "call [] yield ===": (loader, call) => callBlock(loader, call, call.receiver, call.args),
  to_proc: (_, { receiver }) => receiver,
};
