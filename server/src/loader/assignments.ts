import { classVariableBase, type Frame } from "../graph/context";
import { NIL, UNKNOWN, type Value } from "../graph/value";
import type { AssignNode, CallNode, Node, VariableNode } from "../syntax/nodes";
import { shortCircuit } from "./branches";
import { type Call, derive, gather, SPREAD, spread } from "./call";
import { assignConstant } from "./constants";
import { dispatch } from "./dispatch";
import { evaluate, evaluateArguments } from "./evaluate";
import type { Loader } from "./loader";
import { readClassVariable, readIvar, readLocal, store, writeClassVariable, writeIvar, writeLocal } from "./variables";

/** `unset` is the result for an `@@x` that nothing has assigned. */
export function readVariable(loader: Loader, node: VariableNode, frame: Frame, unset: Value = UNKNOWN): Value {
  switch (node.kind) {
    case "local":
      return readLocal(frame, node.name);
    case "ivar":
      return readIvar(loader, frame.self, node.name, { file: frame.file, node });
    case "global":
      return loader.globals.get(node.name) ?? UNKNOWN;
    case "cvar": {
      const base = classVariableBase(frame.scope);
      return (base && readClassVariable(loader, base, node.name, frame.self, { file: frame.file, node })) ?? unset;
    }
  }
}

function callFor(loader: Loader, node: CallNode, frame: Frame): Call {
  const receiver = node.receiver ? evaluate(loader, node.receiver, frame) : frame.self;
  return {
    receiver,
    name: node.name,
    args: evaluateArguments(loader, node.args, frame),
    block: undefined,
    site: { file: frame.file, node },
    frame,
  };
}

/** `a, (b, *c) = value` */
function destructure(loader: Loader, targets: readonly Node[], value: Value, frame: Frame): void {
  const values = [...spread(value)];
  const known = !values.includes(SPREAD);
  targets.forEach((target, index) => {
    if (target.kind !== "splat")
      return assign(loader, target, values[0] === SPREAD ? UNKNOWN : (values.shift() ?? NIL), frame);
    const taken = known
      ? values.splice(0, Math.max(values.length - (targets.length - index - 1), 0))
      : values.splice(0, values.length, SPREAD);
    return assign(loader, target.value, gather(taken), frame);
  });
}

export function assign(loader: Loader, target: Node, value: Value, frame: Frame): void {
  const site = { file: frame.file, node: target };
  switch (target.kind) {
    case "local":
      return writeLocal(loader, frame, target.name, value);
    case "ivar":
      return writeIvar(loader, frame.self, target.name, value, site);
    case "global":
      return store(loader, loader.globals, target.name, value);
    case "targets":
      return destructure(loader, target.items, value, frame);
    case "cvar": {
      const base = classVariableBase(frame.scope);
      return base && writeClassVariable(loader, base, target.name, value, frame.self, site);
    }
    case "constant": {
      const parent = target.scope ? evaluate(loader, target.scope, frame) : frame.scope.namespace;
      return parent.type === "namespace" ? assignConstant(loader, parent, target.name, value, site) : undefined;
    }
    case "call": {
      const reader = callFor(loader, target, frame);
      return void dispatch(loader, derive(reader, reader.receiver, `${reader.name}=`, [...reader.args, value]));
    }
    default:
      return;
  }
}

function currentValue(loader: Loader, target: Node, frame: Frame): Value {
  if (target.kind === "cvar") return readVariable(loader, target, frame, NIL);
  if (target.kind === "constant" && !target.scope) return frame.scope.namespace.constant(target.name)?.value ?? NIL;
  return evaluate(loader, target, frame);
}

export function evaluateAssignment(loader: Loader, node: AssignNode, frame: Frame): Value {
  const { target, operator } = node;
  // In `x.y += 1`, `x` is evaluated once.
  const reader = target.kind === "call" ? callFor(loader, target, frame) : undefined;
  const write = (value: Value): Value => {
    if (loader.run.jump) return value;
    if (reader) dispatch(loader, derive(reader, reader.receiver, `${reader.name}=`, [...reader.args, value]));
    else assign(loader, target, value, frame);
    return value;
  };
  if (operator === "") return write(evaluate(loader, node.value, frame));
  const current = reader ? dispatch(loader, reader) : currentValue(loader, target, frame);
  if (operator === "||" || operator === "&&")
    return shortCircuit(loader, operator === "||" ? "or" : "and", current, () =>
      write(evaluate(loader, node.value, frame)),
    );
  return write(
    dispatch(
      loader,
      derive({ site: { file: frame.file, node }, frame }, current, operator, [evaluate(loader, node.value, frame)]),
    ),
  );
}
