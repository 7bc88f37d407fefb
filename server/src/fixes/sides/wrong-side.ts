import { mayBeCalled } from "../../analysis/callers";
import type { FailingCall } from "../../analysis/failing-calls";
import type { Fix } from "../../analysis/finding";
import type { Program } from "../../analysis/program";
import { instanceEvalAround } from "../../analysis/sides";
import type { WrongSide } from "../../analysis/wrong-sides";
import type { Method } from "../../graph/method";
import { makeFix, replace } from "../editing/edits";
import { callThrough, renameCall } from "./calls";
import { moveOutOfSingletonBody } from "./out-of-singleton-body";
import { instanceMethodFixes } from "./reach-instance-method";
import { hostMethodFixes } from "./wrap-in-hook";

/** What does for one object what these do for all instances of a class. */
const FOR_ONE_OBJECT: ReadonlyMap<string, string> = new Map([["include", "extend"], ["define_method", "define_singleton_method"]]);
const DEFINES = /^(prepend|attr_\w+|(alias|remove|undef)_method)$/;

/** `instance_eval` puts a `def` on the class itself, and `class_eval` on its instances. */
function classEvalFix(program: Program, meant: Method): Fix[] {
  const call = meant.site?.node.kind === "def" && !meant.site.node.target ? instanceEvalAround(meant.site) : undefined;
  if (!call || mayBeCalled(program, meant)) return [];
  const name = call.node.name.replace("instance", "class");
  return makeFix(`Change \`${call.node.name}\` to \`${name}\``, false, renameCall(call, name));
}

function classMethodFixes(program: Program, { use, partial }: FailingCall, meant: Method): Fix[] {
  const own = meant.body.kind === "builtin" ? FOR_ONE_OBJECT.get(meant.name) : undefined;
  const forObject = own ? makeFix(`Use \`${own}\`, for this object alone`, !partial, renameCall(use, own))
    : meant.body.kind === "builtin" && DEFINES.test(meant.name) && !partial ? makeFix("Call it on `singleton_class`, for this object alone", true, callThrough(use, "singleton_class")) : [];
  // Where the same code also runs with a class as `self`, `self.class` would be Class there.
  const callable = !partial && (meant.visibility === "public" || use.node.name === "send" || use.node.name === "__send__");
  const onClass = callable ? makeFix(`Call it on \`${use.onSelf ? "self" : ""}.class\``, forObject.length === 0, callThrough(use, "class")) : [];
  return [...classEvalFix(program, meant), ...forObject, ...onClass];
}

function dropSelf({ body }: Method): Fix[] {
  const def = body.kind === "def" ? body.site : undefined;
  return def?.node.target?.kind === "self" ? makeFix("Drop `self.` from the definition", false, replace(def.file, { start: def.node.target.start, end: def.node.nameStart }, "")) : [];
}

export function wrongSideFixes(program: Program, call: FailingCall, { kind, meant }: WrongSide): Fix[] {
  switch (kind) {
    case "class-method": return classMethodFixes(program, call, meant);
    case "instance-method": return instanceMethodFixes(program, call, meant);
    case "host-method": return hostMethodFixes(program, call, meant);
    case "singleton-of-singleton": return dropSelf(meant);
    case "singleton-body": return call.use.onSelf ? makeFix("Move out of `class << self`", true, moveOutOfSingletonBody(program, call.use)) : [];
    case "nested": return [];
  }
}
