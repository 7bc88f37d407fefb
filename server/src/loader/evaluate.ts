import { classVariableBase, type Frame } from "../graph/context";
import {
  FALSE,
  hashOf,
  HOLE,
  keyOf,
  NIL,
  number,
  string,
  symbol,
  textOf,
  TRUE,
  UNKNOWN,
  UNLIKELY,
  type Value,
} from "../graph/value";
import { LimitError, LIMITS } from "../limits";
import type { CallNode, ListNode, Node, SuperNode } from "../syntax/nodes";
import { evaluateAssignment, readVariable } from "./assignments";
import { evaluateBegin, evaluateCase, evaluateIf, evaluateLogic, evaluateLoop, land, negate } from "./branches";
import { respondsTo } from "./builtins/reflection";
import { gather, spread } from "./call";
import { constantNodeIsDefined, evaluateConstant } from "./constants";
import { evaluateDef, evaluateNamespace } from "./declarations";
import { dispatch, dispatchSuper, superMethodOf } from "./dispatch";
import { callBlock } from "./invoke";
import type { Loader } from "./loader";
import { aliasMethod, nameFrom, undefineMethod } from "./methods";
import { markUnreadable } from "./unfollowed";
import { classVariableHolder, ivarIsDefined, localsWith, readLocal } from "./variables";

const NO_VALUES: readonly Value[] = [];
/** A string that doubles in a loop must not exhaust memory. */
const MAX_TEXT_LENGTH = 100_000;

export function evaluateStatements(loader: Loader, nodes: readonly Node[], frame: Frame): Value {
  let value = NIL;
  for (const node of nodes) {
    if (loader.run.jump) break;
    value = evaluate(loader, node, frame);
  }
  return value;
}

export function evaluateArguments(loader: Loader, nodes: readonly Node[], frame: Frame): readonly Value[] {
  if (nodes.length === 0) return NO_VALUES;
  // An array that grows from nothing takes room for 17.
  const values = new Array<Value>(nodes.length);
  let length = 0;
  for (const node of nodes) {
    if (node.kind === "splat") {
      for (const value of spread(evaluate(loader, node.value, frame))) values[length++] = value;
      continue;
    }
    const value = evaluate(loader, node, frame);
    // `**{}` passes nothing.
    const vanishes =
      node.kind === "hash" && node.items.length > 0 && value.type === "hash" && value.entries.size === 0 && !value.open;
    if (!vanishes) values[length++] = value;
  }
  if (length < values.length) values.length = length;
  return values;
}

function evaluateBlock(loader: Loader, { block }: CallNode | SuperNode, frame: Frame): Value | undefined {
  const value = block && evaluate(loader, block, frame);
  return value === NIL ? undefined : value;
}

function evaluateCall(loader: Loader, node: CallNode, frame: Frame): Value {
  const site = { file: frame.file, node };
  if (frame.file.role === "eval" && !node.receiver) {
    // An evaluated string sees the locals around it, and a hole on a line of its own may be any code.
    if (node.style === "bare" && localsWith(frame, node.name)) return readLocal(frame, node.name);
    if (node.name.includes(HOLE) && !frame.activation)
      markUnreadable(frame, { reason: "eval", site, subject: "class_eval" });
  }
  const receiver = node.receiver ? evaluate(loader, node.receiver, frame) : frame.self;
  if (receiver === NIL && node.style === "safe") return NIL;
  const call = {
    receiver,
    name: node.name,
    args: evaluateArguments(loader, node.args, frame),
    block: evaluateBlock(loader, node, frame),
    site,
    frame,
  };
  if (loader.run.jump) return UNKNOWN;
  if (node.block?.kind !== "block") return dispatch(loader, call);
  const since = loader.run.possibleJumps.length;
  return land(loader, dispatch(loader, call), (jump) => jump.kind === "break", since);
}

function evaluateSuper(loader: Loader, node: SuperNode, frame: Frame): Value {
  const args = node.args && evaluateArguments(loader, node.args, frame);
  return dispatchSuper(
    loader,
    { site: { file: frame.file, node }, frame },
    args,
    node.block ? evaluateBlock(loader, node, frame) : frame.activation?.block,
  );
}

function evaluateHash(loader: Loader, node: ListNode, frame: Frame): Value {
  const hash = hashOf();
  for (const item of node.items) {
    if (item.kind === "pair") {
      const entry = [evaluate(loader, item.left, frame), evaluate(loader, item.right, frame)] as const;
      // A literal array as a key equals no key that we can look up, so its identity will do.
      const key = item.left.kind === "array" ? entry[0] : keyOf(entry[0]);
      if (key === undefined) hash.open = true;
      else hash.entries.set(key, entry);
    } else {
      const other = evaluate(loader, item, frame);
      if (other.type === "hash") for (const [key, entry] of other.entries) hash.entries.set(key, entry);
      hash.open ||= other.type === "hash" ? other.open : other !== NIL;
    }
  }
  return hash;
}

/** A value as interpolation writes it. */
export function interpolate(value: Value): string {
  if (value.type === "namespace") return value.name ?? HOLE;
  if (value.type === "number" || value.type === "boolean") return String(value.value);
  const text = value.type === "nil" ? "" : (textOf(value) ?? HOLE);
  return text.length > MAX_TEXT_LENGTH ? HOLE : text;
}

function evaluateTemplate(loader: Loader, node: ListNode, frame: Frame): Value {
  return (node.kind === "template" ? string : symbol)(
    node.items.map((item) => interpolate(evaluate(loader, item, frame))).join(""),
  );
}

function evaluateDefined(loader: Loader, node: Node, frame: Frame): Value {
  switch (node.kind) {
    case "sequence":
      return node.items[0] ? evaluateDefined(loader, node.items[0], frame) : TRUE;
    case "constant":
      return constantNodeIsDefined(loader, node, frame);
    case "ivar":
      return ivarIsDefined(frame.self, node.name);
    case "local":
      return TRUE;
    case "yield":
      return frame.activation?.block ? TRUE : FALSE;
    case "super":
      return superMethodOf(frame) ? TRUE : UNLIKELY;
    case "cvar":
      return classVariableHolder(classVariableBase(frame.scope) ?? loader.graph.object, node.name) ? TRUE : FALSE;
    case "call":
      if (!node.receiver) return respondsTo(frame.self, node.name, true);
      return evaluateDefined(loader, node.receiver, frame) === UNLIKELY ? UNLIKELY : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

/** Does what Ruby does with one expression at load time, as far as we can know it. A closure in here would cost an allocation at every step. */
export function evaluate(loader: Loader, node: Node, frame: Frame): Value {
  const { run } = loader;
  if (++run.steps > LIMITS.replaySteps)
    throw new LimitError(`loading it takes more than the limit of ${LIMITS.replaySteps} replay steps`);
  switch (node.kind) {
    case "call":
      return evaluateCall(loader, node, frame);
    case "def":
      return evaluateDef(loader, node, frame);
    case "local":
    case "ivar":
    case "cvar":
    case "global":
      return readVariable(loader, node, frame);
    case "symbol":
      return symbol(node.text);
    case "string":
      return string(node.text);
    case "constant":
      return evaluateConstant(loader, node, frame);
    case "number":
      return /^-?\d+$/.test(node.text) ? number(Number(node.text)) : UNKNOWN;
    case "assign":
      return evaluateAssignment(loader, node, frame);
    case "if":
      return evaluateIf(loader, node, frame);
    case "class":
    case "module":
    case "singleton-class":
      return evaluateNamespace(loader, node, frame);
    case "block":
    case "lambda":
      return { type: "closure", site: { file: frame.file, node }, frame };
    case "array":
      return gather(evaluateArguments(loader, node.items, frame));
    case "hash":
      return evaluateHash(loader, node, frame);
    case "self":
      return frame.self;
    case "nil":
      return NIL;
    case "true":
      return TRUE;
    case "false":
      return FALSE;
    case "root":
      return loader.graph.object;
    case "file":
      return string(frame.file.path);
    case "regexp":
      return { type: "regexp", source: node.text };
    case "sequence":
      return evaluateStatements(loader, node.items, frame);
    case "template":
    case "symbol-template":
      return evaluateTemplate(loader, node, frame);
    case "and":
    case "or":
      return evaluateLogic(loader, node.kind, evaluate(loader, node.left, frame), node.right, frame);
    case "not":
      return negate(evaluate(loader, node.value, frame));
    case "defined":
      return evaluateDefined(loader, node.value, frame);
    case "super":
      return evaluateSuper(loader, node, frame);
    case "yield":
      return callBlock(
        loader,
        { site: { file: frame.file, node }, frame },
        frame.activation?.block,
        evaluateArguments(loader, node.items, frame),
      );
    case "case":
      return evaluateCase(loader, node, frame);
    case "begin":
      return evaluateBegin(loader, node, frame);
    case "loop":
      return evaluateLoop(loader, node, frame);
    case "block-pass":
    case "double-splat":
      return evaluate(loader, node.value, frame);
    case "splat":
      return gather(spread(evaluate(loader, node.value, frame)));
    case "return":
    case "next":
    case "break": {
      const value = evaluate(loader, node.value, frame);
      run.jump ??= { kind: node.kind, value, activation: frame.activation };
      return value;
    }
    case "alias":
      loader.graph.trace.followed.add(node);
      aliasMethod(
        loader,
        frame.definee,
        nameFrom(evaluate(loader, node.left, frame)),
        nameFrom(evaluate(loader, node.right, frame)),
        { file: frame.file, node },
      );
      return NIL;
    case "undef":
      for (const name of node.items)
        undefineMethod(loader, frame.definee, nameFrom(evaluate(loader, name, frame)), { file: frame.file, node });
      return NIL;
    case "unparsed":
      markUnreadable(frame, { reason: "unparsed", site: { file: frame.file, node } });
      return UNKNOWN;
    case "opaque":
      evaluateStatements(loader, node.items, frame);
      return UNKNOWN;
    case "targets":
    case "pair":
    case "parameter":
    case "clause":
      return UNKNOWN;
  }
}
