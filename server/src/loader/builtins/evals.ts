import { Defaults, type Frame, newLocals } from "../../graph/context";
import { push } from "../../graph/journal/changes";
import { type Namespace, singletonOf } from "../../graph/namespace";
import { type Instance, textOf, UNKNOWN, type Value } from "../../graph/value";
import { LIMITS } from "../../limits";
import type { Outline } from "../../syntax/outline";
import { SourceFile, visibleSite } from "../../syntax/source-file";
import { land } from "../branches";
import type { Call } from "../call";
import { evaluateStatements } from "../evaluate";
import { requireFeature } from "../files";
import { evalBlock } from "../invoke";
import type { Loader } from "../loader";
import { markUnreadable } from "../unfollowed";
import type { Builtins } from "./builtin";
import { fileReadInto } from "./file-system";

function outlineOf(loader: Loader, source: string | undefined): Outline | undefined {
  try {
    const outline = source === undefined ? undefined : loader.options.outline(source);
    return outline?.damage.length === 0 ? outline : undefined;
  } catch {
    return undefined;
  }
}

/** Unlike a block, an evaluated string also takes the definee as its lexical scope. */
function evalString(loader: Loader, { name, args, site }: Call, frame: Frame): Value {
  const { run, graph } = loader;
  const source = textOf(args[0]);
  const outline = run.depth < LIMITS.callDepth ? outlineOf(loader, source) : undefined;
  if (source === undefined || !outline) {
    markUnreadable({ ...frame, activation: undefined }, { reason: "eval", site, subject: name });
    return UNKNOWN;
  }
  const file = new SourceFile(`${site.file.path} (eval)`, source, outline, "eval", site);
  const inner: Frame = { ...frame, file, activation: undefined, locals: newLocals(frame.locals) };
  const since = run.possibleJumps.length;
  push(graph.extraFiles, file);
  graph.trace.addContext(file.unit(0), inner);
  if (run.depth++ === 0) run.deadline = run.steps + LIMITS.stepsPerCall;
  const value = evaluateStatements(loader, file.unit(0).body, inner);
  run.depth--;
  return land(loader, value, () => true, since);
}

function evalIn(loader: Loader, call: Call<Namespace | Instance>, definee: Namespace): Value {
  const { receiver, name, args, block, frame } = call;
  if (block || name.endsWith("_exec"))
    return evalBlock(loader, call, block, receiver, definee, name.endsWith("_exec") ? args : [receiver]);
  return evalString(loader, call, {
    ...frame,
    self: receiver,
    definee,
    scope: { namespace: definee, outer: frame.scope },
    defaults: new Defaults("public"),
  });
}

export const MODULE_EVALS: Builtins<Namespace> = {
  "class_eval module_eval class_exec module_exec": (loader, call) => evalIn(loader, call, call.receiver),
};

export const OBJECT_EVALS: Builtins<Namespace | Instance> = {
  "instance_eval instance_exec": (loader, call) => evalIn(loader, call, singletonOf(call.receiver)),
  eval: (loader, call) => {
    // At the top level, evaluating the text of a file is as good as loading it.
    const file = call.frame.self === loader.graph.main ? fileReadInto(call.args[0]) : undefined;
    if (!file) return evalString(loader, call, call.frame);
    requireFeature(loader, file.path, visibleSite(call.site), false);
    return UNKNOWN;
  },
};
