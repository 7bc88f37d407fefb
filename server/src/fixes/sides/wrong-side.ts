import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findEntry, findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf, mayBeCalled } from "../../semantics/calls/callers";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import type { WrongSide } from "../../semantics/calls/wrong-sides";
import { instanceEvalAround, isClassSide, otherSide, subjectOf } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import { enclosingStatement } from "../editing/body";
import { makeFix } from "../editing/edits";
import { referenceTo } from "../editing/references";
import { removingSelf } from "../hooks/revive-hook";
import { isAmong, projectCalls } from "../safety/escapes";
import { proofOf, redirectsCall, rewritesRaisingCode, UNSAFE } from "../safety/proof";
import { cannotRunOn, usesOfMethod } from "../safety/raising-code";
import { callThrough, redirectCall, renameCall } from "./calls";
import { mayNeedHooks } from "./change-verb";
import { moveOutOfSingletonBody } from "./out-of-singleton-body";
import { instanceMethodFixes, isMadeWithoutArguments } from "./reach-instance-method";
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
  return makeFix(`Change \`${call.node.name}\` to \`${name}\``, UNSAFE, renameCall(call, name));
}

function forOneObject(program: Program, { use, receiver }: FailingCall, { name, body }: Method): Fix[] {
  if (body.kind !== "builtin") return [];
  // A singleton class has no method of its own to remove.
  const isShown = name !== "remove_method" && !(/^(include|prepend)$/.test(name) && mayNeedHooks(program, use));
  const mayBeFrozen = projectCalls(program, ["freeze"]).some(({ receivers }) => isAmong(receivers, receiver));
  const proof = isShown && !mayBeFrozen ? rewritesRaisingCode(program, use) : UNSAFE;
  const own = FOR_ONE_OBJECT.get(name);
  if (own) return makeFix(`Use \`${own}\`, for this object alone`, proof, renameCall(use, own));
  if (!DEFINES.test(name)) return [];
  return makeFix("Call it on `singleton_class`, for this object alone", proof, callThrough(use, "singleton_class"));
}

/** Whether a class method that nothing calls on the class calls what only instances have, or sets `@ivars` that the class never reads. */
function isWrittenForInstances(program: Program, meant: Method): boolean {
  if (meant.owner.kind !== "singleton" || callersOf(program, meant).length > 0) return false;
  if (cannotRunOn(program, meant, meant.owner)) return !cannotRunOn(program, meant, otherSide(meant.owner));
  const isReadOnClass = (name: string): boolean =>
    program.variablesNamed(name).some(({ access, holders }) => access !== "write" && isAmong(holders, meant.owner)) ||
    findMethod(meant.owner, name.slice(1)) !== undefined;
  const { variables } = usesOfMethod(program, meant);
  return variables.length > 0 && variables.every(({ name }) => !name.startsWith("@@") && !isReadOnClass(name));
}

function callOnClass(program: Program, { use, lacking }: FailingCall, meant: Method, isPlain: boolean): Fix[] {
  const ignoresVisibility = use.node.name === "send" || use.node.name === "__send__";
  const isCallable = (each: Namespace): boolean =>
    !isClassSide(each) && (ignoresVisibility || findEntry(otherSide(each), use.name)?.visibility === "public");
  if (!lacking.every(isCallable)) return [];
  return makeFix(
    use.onSelf ? "Call it on `self.class`" : "Call it on the class",
    isPlain ? redirectsCall(program, use, meant, lacking.map(otherSide)) : UNSAFE,
    callThrough(use, "class"),
  );
}

function classMethodFixes(program: Program, call: FailingCall, meant: Method): Fix[] {
  if (!call.always) return classEvalFix(program, meant);
  const others = [
    ...forOneObject(program, call, meant),
    ...(isWrittenForInstances(program, meant) ? dropSelf(meant) : []),
  ];
  return [...classEvalFix(program, meant), ...others, ...callOnClass(program, call, meant, others.length === 0)];
}

export function dropSelf(meant: Method): Fix[] {
  return makeFix("Drop `self.` from the definition", UNSAFE, removingSelf(meant));
}

/** Names the class or module that has the method, or a new instance of it. */
function callOnOwner(program: Program, { use, always }: FailingCall, meant: Method): Fix[] {
  const { owner, visibility } = meant;
  const [scope] = use.region.scopes;
  const name = scope && always && visibility === "public" ? referenceTo(program, subjectOf(owner), scope) : undefined;
  if (!name || !use.onSelf) return [];
  if (isClassSide(owner))
    return makeFix(
      `Call \`${use.name}\` on \`${name}\``,
      redirectsCall(program, use, meant, [owner]),
      redirectCall(use, name),
    );
  if (owner.kind !== "class" || !isMadeWithoutArguments(owner)) return [];
  return makeFix(`Call \`${use.name}\` on a new \`${name}\``, UNSAFE, redirectCall(use, `${name}.new`));
}

/** In `class << self` the class is out of reach, so the statement goes to where `self` is the class. */
function singletonBodyFixes(program: Program, { use, always }: FailingCall): Fix[] {
  if (!use.onSelf || !always) return [];
  const place = enclosingStatement(use);
  const safety =
    place && (place.statement === use.node || !use.conditional)
      ? proofOf(program, { kind: "raising-code", site: use }, { kind: "postponed-code", ...place })
      : UNSAFE;
  return makeFix("Move out of `class << self`", safety, moveOutOfSingletonBody(program, use));
}

/** For a call between a mixin's instance methods and its `ClassMethods`, where no host shows what else it could reach. */
function otherHalfFixes(program: Program, call: FailingCall, meant: Method): Fix[] {
  if (meant.owner.simpleName !== "ClassMethods")
    return instanceMethodFixes(program, { ...call, always: true }, meant).map(asUnsafe);
  const isCallable = call.use.onSelf && meant.visibility === "public";
  return isCallable ? makeFix("Call it on `self.class`", UNSAFE, callThrough(call.use, "class")) : [];
}

function asUnsafe(fix: Fix): Fix {
  return { ...fix, safe: false };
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
      return singletonBodyFixes(program, call);
    case "outer":
    case "nested":
      return callOnOwner(program, call, meant);
    case "other-half":
      return otherHalfFixes(program, call, meant);
  }
}
