import type { Frame } from "../graph/context";
import { push } from "../graph/journal/changes";
import { timed } from "../graph/journal/recording";
import type { Method } from "../graph/method";
import { findMethod, stepSuper } from "../graph/method-lookup";
import { classOf, type Namespace } from "../graph/namespace";
import { type Instance, UNKNOWN, type Value } from "../graph/value";
import { RESHAPING_METHODS } from "../syntax/reshaping";
import { builtinFor, builtinForValue, modelFor } from "./builtins/registry";
import { type Call, derive } from "./call";
import { accessClassAttribute } from "./class-attributes";
import { noteReflection } from "./inspections";
import { runMethod } from "./invoke";
import { offerToModels } from "./library-model";
import type { Loader } from "./loader";
import { currentArguments } from "./parameters";
import { escape, skipBlock, unfollowed } from "./unfollowed";
import { readClassVariable, readIvar, writeClassVariable, writeIvar } from "./variables";
import { worthRunning } from "./worth-running";

type ObjectCall = Call<Namespace | Instance>;

function isObjectCall(call: Call): call is ObjectCall {
  return call.receiver.type === "namespace" || call.receiver.type === "instance";
}

function skipMethod(loader: Loader, { body }: Method, call: ObjectCall): Value {
  if (body.kind === "def") loader.graph.trace.skipped.add(body.site.node);
  if (call.receiver.type === "instance") {
    call.receiver.tracked = false;
    for (const [name, value] of call.receiver.ivars)
      if (value.type !== "namespace" && value.type !== "instance") call.receiver.ivars.delete(name);
  }
  for (const value of call.args) escape(loader, value);
  skipBlock(loader, call);
  return UNKNOWN;
}

function invoke(loader: Loader, method: Method, call: ObjectCall, kind: "hook" | "call", visit: number): Value {
  const modelled = offerToModels(loader, call, method);
  if (modelled) return modelled;
  if (method.body.kind === "alias" && method.body.original)
    return invokeWrapped(loader, method.body.original, { ...call, name: method.body.original.name }, kind, visit);
  const { body } = method;
  const { receiver, site } = call;
  const [value = UNKNOWN] = call.args;
  if (RESHAPING_METHODS.has(method.name)) loader.graph.trace.followed.add(site.node);
  switch (body.kind) {
    case "def":
    case "block": {
      const model = body.kind === "def" ? modelFor(loader, method, body.site.file) : undefined;
      return (
        model?.(loader, call) ??
        (kind === "hook" || worthRunning(loader, method, call)
          ? runMethod(loader, method, call, kind, visit)
          : skipMethod(loader, method, call))
      );
    }
    case "builtin":
      noteReflection(loader, call);
      return (
        builtinFor(loader, method)?.(loader, call) ??
        unfollowed(loader, call, receiver.type === "namespace" && receiver.origin === "unresolved" ? "foreign" : "core")
      );
    case "attribute":
      if (!body.writes) return readIvar(loader, receiver, body.variable, site);
      writeIvar(loader, receiver, body.variable, value, site);
      return value;
    case "class-variable":
      if (!body.writes) return readClassVariable(loader, body.holder, body.variable, receiver, site) ?? UNKNOWN;
      writeClassVariable(loader, body.holder, body.variable, value, receiver, site);
      return value;
    case "class-attribute":
      return accessClassAttribute(loader, body, call);
    case "alias":
    case "generated":
    case "inherited":
    case "undefined":
      return missed(loader, call, false);
  }
}

/** Runs a method through `super` or an alias. What a hook's wrapped original mixes in was asked for by the `include`, and belongs there. */
function invokeWrapped(loader: Loader, method: Method, call: ObjectCall, kind: "hook" | "call", visit: number): Value {
  const { run } = loader;
  const { cause } = run;
  if (cause?.kind !== "hook" || cause.name !== method.name || cause.receiver !== call.receiver)
    return invoke(loader, method, call, kind, visit);
  run.cause = cause.outer;
  const result = invoke(loader, method, { ...call, site: cause.site }, "hook", visit);
  run.cause = cause;
  return result;
}

/** A call of a method that the receiver lacks, or has only by name. It may be a macro that we cannot see. */
function missed(loader: Loader, call: ObjectCall, lacking: boolean): Value {
  const { receiver, name, site } = call;
  const { cause, certain } = loader.run;
  const at = timed({ site, cause, certain, time: ++loader.clock, receiver, name });
  if (lacking) loader.graph.trace.misses.add(site.node, at);
  if (receiver.type === "namespace" && loader.run.unlikely === 0)
    push(loader.postponed, { call: { ...call, receiver }, at });
  return unfollowed(loader, call, "foreign");
}

/** Makes a call: finds the method as Ruby would, and runs it or our model of it. */
export function dispatch(loader: Loader, call: Call, kind: "hook" | "call" = "call"): Value {
  if (!isObjectCall(call))
    return (
      offerToModels(loader, call, undefined) ??
      builtinForValue(call)?.(loader, call) ??
      unfollowed(loader, call, call.receiver.type === "unknown" ? "foreign" : "core")
    );
  const method = findMethod(classOf(call.receiver), call.name);
  if (method) return invoke(loader, method, call, kind, 0);
  return offerToModels(loader, call, undefined) ?? missed(loader, call, true);
}

export function superMethodOf({ activation, self }: Frame): { method: Method; visit: number } | undefined {
  if (!activation || (self.type !== "namespace" && self.type !== "instance")) return undefined;
  return stepSuper(classOf(self), activation.method.owner, activation.method.name, activation.visit);
}

/** `args` is undefined for a bare `super`. */
export function dispatchSuper(
  loader: Loader,
  at: Pick<Call, "site" | "frame">,
  args: readonly Value[] | undefined,
  block: Value | undefined,
): Value {
  const { activation, self } = at.frame;
  const body = activation?.method.body;
  const passed =
    args ??
    (body?.kind === "def"
      ? currentArguments(body.site.file.unit(body.site.node.unit), at.frame)
      : (activation?.args ?? []));
  const call = derive(at, self, activation?.method.name ?? "super", passed, block);
  const next = superMethodOf(at.frame);
  if (next && isObjectCall(call)) return invokeWrapped(loader, next.method, call, "call", next.visit);
  return offerToModels(loader, call, undefined) ?? unfollowed(loader, call, "core");
}

/** `super` from one of our models, which stands for the method of `owner`. */
export function dispatchAfter(loader: Loader, owner: Namespace, call: ObjectCall): Value {
  const next = stepSuper(classOf(call.receiver), owner, call.name, 0);
  return next ? invoke(loader, next.method, call, "hook", next.visit) : UNKNOWN;
}
