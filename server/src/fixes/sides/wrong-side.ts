import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findEntry } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import { mayBeCalled } from "../../semantics/calls/callers";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import type { WrongSide } from "../../semantics/calls/wrong-sides";
import { instanceEvalAround, isClassSide, otherSide } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import { makeFix, replace } from "../editing/edits";
import { referenceTo } from "../editing/references";
import { callThrough, redirectCall, renameCall } from "./calls";
import { moveOutOfSingletonBody } from "./out-of-singleton-body";
import { instanceMethodFixes } from "./reach-instance-method";
import { hostMethodFixes } from "./wrap-in-hook";

/** What does for one object what these do for all instances of a class. */
const FOR_ONE_OBJECT: ReadonlyMap<string, string> = new Map([
  ["include", "extend"],
  ["define_method", "define_singleton_method"],
]);
const DEFINES = /^(prepend|attr_\w+|(alias|remove|undef)_method)$/;

/** `instance_eval` puts a `def` on the class itself, and `class_eval` on its instances. */
function classEvalFix(program: Program, meant: Method): Fix[] {
  const call = meant.site?.node.kind === "def" && !meant.site.node.target ? instanceEvalAround(meant.site) : undefined;
  if (!call || mayBeCalled(program, meant)) return [];
  const name = call.node.name.replace("instance", "class");
  return makeFix(`Change \`${call.node.name}\` to \`${name}\``, false, renameCall(call, name));
}

function forOneObject({ use }: FailingCall, { name, body }: Method): Fix[] {
  const own = body.kind === "builtin" ? FOR_ONE_OBJECT.get(name) : undefined;
  if (own) return makeFix(`Use \`${own}\`, for this object alone`, true, renameCall(use, own));
  return body.kind === "builtin" && DEFINES.test(name)
    ? makeFix("Call it on `singleton_class`, for this object alone", true, callThrough(use, "singleton_class"))
    : [];
}

function classMethodFixes(program: Program, call: FailingCall, meant: Method): Fix[] {
  const { use, lacking, always } = call;
  if (!always) return classEvalFix(program, meant);
  const sent = use.node.name === "send" || use.node.name === "__send__";
  const callable = lacking.every(
    (each) => !isClassSide(each) && (sent || findEntry(otherSide(each), use.name)?.visibility === "public"),
  );
  const forObject = forOneObject(call, meant);
  const onClass = callable
    ? makeFix(
        use.onSelf ? "Call it on `self.class`" : "Call it on the class",
        forObject.length === 0,
        callThrough(use, "class"),
      )
    : [];
  return [...classEvalFix(program, meant), ...forObject, ...onClass];
}

export function dropSelf({ body }: Method): Fix[] {
  const def = body.kind === "def" ? body.site : undefined;
  return def?.node.target?.kind === "self"
    ? makeFix(
        "Drop `self.` from the definition",
        false,
        replace(def.file, { start: def.node.target.start, end: def.node.nameStart }, ""),
      )
    : [];
}

function callOnOuter(program: Program, { use, always }: FailingCall, { owner, visibility }: Method): Fix[] {
  const [outer, [scope]] = [attachedNamespace(owner), use.region.scopes];
  const name = outer && scope && always && visibility === "public" ? referenceTo(program, outer, scope) : undefined;
  return name ? makeFix(`Call \`${use.name}\` on \`${name}\``, true, redirectCall(use, name)) : [];
}

export function wrongSideFixes(program: Program, call: FailingCall, { kind, meant }: WrongSide): Fix[] {
  switch (kind) {
    case "class-method":
      return classMethodFixes(program, call, meant);
    case "instance-method":
      return instanceMethodFixes(program, call, meant);
    case "host-method":
      return hostMethodFixes(program, call, meant);
    case "singleton-of-singleton":
      return dropSelf(meant);
    case "singleton-body":
      return call.use.onSelf && call.always
        ? makeFix("Move out of `class << self`", true, moveOutOfSingletonBody(program, call.use))
        : [];
    case "outer":
      return callOnOuter(program, call, meant);
    case "other-half":
    case "nested":
      return [];
  }
}
