import { type Activation, type Cause, Defaults, type Frame, newLocals } from "../graph/context";
import type { Method } from "../graph/method";
import type { Namespace } from "../graph/namespace";
import { ask, GAPS } from "../graph/questions";
import { type Closure, UNKNOWN, type Value } from "../graph/value";
import { LIMITS } from "../limits";
import type { BlockNode } from "../syntax/nodes";
import { land } from "./branches";
import { type Call, derive } from "./call";
import { dispatch } from "./dispatch";
import { evaluateStatements } from "./evaluate";
import type { Jump, Loader } from "./loader";
import { bindParameters, blockArguments } from "./parameters";
import { escape, unfollowed } from "./unfollowed";

/** Under undecided conditions both branches run, so depth there costs much more and tells much less. */
const MAX_UNCERTAIN_DEPTH = 6;
const MAX_REPEATS = 4;

function runCode(
  loader: Loader,
  code: BlockNode,
  args: readonly Value[],
  block: Value | undefined,
  frame: Frame,
  lands: (jump: Jump) => boolean,
): Value {
  const { run } = loader;
  const since = run.possibleJumps.length;
  if (run.depth++ === 0) run.deadline = run.steps + LIMITS.stepsPerCall;
  loader.nesting++;
  bindParameters(loader, code, args, block, frame);
  const value = evaluateStatements(loader, code.body, frame);
  run.depth--;
  loader.nesting--;
  return land(loader, value, lands, since);
}

function exhausted({ run }: Loader): boolean {
  return run.depth > 0 && (run.depth >= LIMITS.callDepth || run.steps > run.deadline);
}

function repeats(cause: Cause | undefined, method: Method, receiver: Value): number {
  let count = 0;
  for (let each = cause; each; each = each.outer) if (each.method === method && each.receiver === receiver) count++;
  return count;
}

/** Leaves a gap on whatever a call that we break off could still have changed. */
function giveUp(loader: Loader, call: Pick<Call, "site">, subject: string, values: readonly Value[]): Value {
  for (const value of values) {
    if (value.type === "namespace") ask(value, GAPS);
    const marked =
      value.type !== "namespace" || value.origin === "core" || value.gaps.some(({ reason }) => reason === "limit");
    if (!marked) value.addGap({ reason: "limit", site: call.site, subject });
    escape(loader, value);
  }
  return UNKNOWN;
}

/** Runs a method that `def` or `define_method` made. */
export function runMethod(loader: Loader, method: Method, call: Call, kind: "hook" | "call", visit: number): Value {
  const { run, graph } = loader;
  const { body } = method;
  const { receiver, args, block } = call;
  if (body.kind !== "def" && body.kind !== "block") return UNKNOWN;
  if (body.kind === "def" && (exhausted(loader) || !run.certain)) graph.trace.skipped.add(body.site.node);
  if (exhausted(loader)) return giveUp(loader, call, method.name, [receiver, ...args]);
  const recursion = repeats(run.cause, method, receiver);
  if (kind === "call" && !run.certain && (recursion > 0 || run.depth > MAX_UNCERTAIN_DEPTH))
    return unfollowed(loader, call, "foreign");
  if (recursion > MAX_REPEATS) return giveUp(loader, call, method.name, [receiver, ...args]);

  graph.trace.followed.add(call.site.node);
  const activation: Activation = { method, args, block, visit };
  const defaults = new Defaults("public");
  const outer = run.cause;
  run.cause = { kind, name: method.name, receiver, method, site: call.site, outer };
  let result: Value;
  if (body.kind === "def") {
    const { file, node } = body.site;
    graph.trace.entered.add(node);
    const frame: Frame = {
      self: receiver,
      definee: body.definee,
      scope: body.scope,
      file,
      activation,
      locals: newLocals(undefined),
      defaults,
    };
    result = runCode(
      loader,
      file.unit(node.unit),
      args,
      block,
      frame,
      (jump) => jump.kind === "return" && jump.activation === activation,
    );
  } else {
    const { definee, scope, file, locals } = body.closure.frame;
    const frame: Frame = {
      self: receiver,
      definee,
      scope,
      file,
      activation,
      locals: newLocals(locals),
      defaults,
    };
    graph.trace.entered.add(body.closure.site.node);
    result = runCode(
      loader,
      body.closure.site.node,
      args,
      block,
      frame,
      (jump) => jump.kind === "next" || jump.activation === activation,
    );
  }
  run.cause = outer;
  return result;
}

function runClosure(loader: Loader, { site: { node } }: Closure, args: readonly Value[], frame: Frame): Value {
  loader.graph.trace.entered.add(node);
  if (node.parameters.length === 0 && args.length > 0)
    args.slice(0, 2).forEach((value, index) => frame.locals.values.set(`_${index + 1}`, value));
  const lands = (jump: Jump): boolean =>
    jump.kind === "next" || (node.kind === "lambda" && jump.activation === frame.activation);
  return runCode(loader, node, blockArguments(node, args), undefined, frame, lands);
}

/** Calls a block as `yield` does. A symbol stands for `&:name`. */
export function callBlock(
  loader: Loader,
  call: Pick<Call, "site" | "frame">,
  block: Value | undefined,
  args: readonly Value[],
): Value {
  if (block?.type === "symbol" && args[0]) return dispatch(loader, derive(call, args[0], block.text, args.slice(1)));
  if (block?.type !== "closure") {
    for (const value of args) escape(loader, value);
    return UNKNOWN;
  }
  const { self, definee, scope, file, activation, locals, defaults } = block.frame;
  if (exhausted(loader)) return giveUp(loader, call, "yield", [self, ...args]);
  return runClosure(loader, block, args, {
    self,
    definee,
    scope,
    file,
    activation,
    locals: newLocals(locals),
    defaults,
  });
}

/** Runs a block with another `self` and definee, as `class_eval` and `instance_eval` do. Its lexical scope stays. */
export function evalBlock(
  loader: Loader,
  call: Pick<Call, "site" | "name">,
  block: Value | undefined,
  self: Value,
  definee: Namespace | undefined,
  args: readonly Value[],
): Value {
  if (block?.type !== "closure") {
    if (block && self.type === "namespace") self.addGap({ reason: "eval", site: call.site, subject: call.name });
    return UNKNOWN;
  }
  if (exhausted(loader)) return giveUp(loader, call, call.name, [self]);
  const { scope, file, activation, locals } = block.frame;
  const frame: Frame = {
    self,
    definee,
    scope,
    file,
    activation,
    locals: newLocals(locals),
    defaults: new Defaults("public"),
  };
  loader.graph.trace.addContext(block.site.node, frame);
  return runClosure(loader, block, args, frame);
}
