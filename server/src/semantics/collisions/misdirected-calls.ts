import { ancestorsOf, descendantsOf, hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { literalName, type Node } from "../../syntax/nodes";
import { visibleSite } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import { isClassSide, mixingOf, subjectOf } from "../chains/sides";
import { arityOf, rejects } from "../code/arity";
import { callAt } from "../code/call-at";
import { calledName } from "../code/method-code";
import type { Selves } from "../code/selves";
import type { CallUse } from "../code/uses";
import { hooksOf } from "../hooks/hooks";
import { originOf } from "../loading/origins";
import type { Program } from "../program";
import { isDiscarded } from "../state/surroundings";
import { MODULE_METHODS, type ModuleMethod, type Sign } from "./module-methods";

export interface MisdirectedCall {
  readonly use: CallUse;
  /** The singleton class in which it finds the override. */
  readonly receiver: Namespace;
}

/** A statement of a class body that stands above the override, or above the `extend` that brings it, still gets Ruby's. */
function runsBefore({ file, node, unit }: CallUse, method: Method, receiver: Namespace): boolean {
  const step = mixingOf(receiver, method.owner) ?? method;
  const origin = step.site && visibleSite(originOf(step.site, step.cause));
  if (unit > 0 || !origin) return false;
  if (origin.file === file) return node.start <= origin.node.start;
  // A patch from another file comes after the body of the class.
  const patched = subjectOf("host" in step ? step.host : step.owner);
  return patched === subjectOf(receiver) && patched.declarations[0]?.file !== origin.file;
}

function namesMethodOf(subject: Namespace, argument: Node | undefined): boolean {
  return argument?.kind === "def" || subject.methods.has(literalName(argument) ?? "");
}

function namesModule(program: Program, use: CallUse): boolean {
  const [argument] = use.args;
  if (argument?.kind !== "constant") return false;
  const value = program.constantAt(use.file, argument);
  return value ? value.type === "namespace" && value.kind === "module" : isInClassBody(program, use);
}

function isInClassBody(program: Program, use: CallUse): boolean {
  return use.unit === 0 && use.onSelf && isDiscarded(program, use);
}

function showsSign(program: Program, use: CallUse, sign: Sign, subject: Namespace): boolean {
  const [first] = use.args;
  switch (sign) {
    case "visibility":
      return first
        ? namesMethodOf(subject, first) || (first.kind === "call" && first.name.startsWith("attr"))
        : isInClassBody(program, use);
    case "modules":
      return namesModule(program, use);
    case "constant":
      return ancestorsOf(subject).some(({ constants }) => constants.has(literalName(first) ?? ""));
    case "method":
      return namesMethodOf(subject, use.args.at(-1));
    case "none":
    case "overridable":
      return false;
  }
}

/** `base.extend(ClassMethods)` in the hook of a module that a class takes after it has the override. */
function callsInHooks(program: Program, method: Method, receiver: Namespace): MisdirectedCall[] {
  const since = (mixingOf(receiver, method.owner) ?? method).time;
  return [...subjectOf(receiver).mixins, ...receiver.mixins]
    .filter(({ time }) => time > since)
    .flatMap(({ mixin, verb }) => hooksOf(program.graph, mixin, verb))
    .flatMap(({ code: { file, node: body } }) => {
      const isHost = (node: Node | undefined): boolean =>
        node?.kind === "local" && node.name === body.parameters[0]?.name;
      return descendants(body)
        .filter((node) => node.kind === "call" && calledName(node) === method.name && isHost(node.receiver))
        .flatMap((node) => callAt(program, { file, node }) ?? []);
    })
    .map((use) => ({ use, receiver }));
}

/** Whether a call stands in a mixin or superclass, whose author knew nothing of the override. */
function standsInAncestor({ region: { methods } }: CallUse, { owner }: Method): boolean {
  const overrider = subjectOf(owner);
  return (
    methods.length > 0 &&
    methods.every((caller) => {
      const author = subjectOf(caller.owner);
      return author !== overrider && (hasAncestor(overrider, author) || hasAncestor(overrider.singleton, author));
    })
  );
}

/** Whether Module's method could take these arguments: `prepend(:root)` raises TypeError there. */
function accepts({ arity, sign }: ModuleMethod, use: CallUse): boolean {
  if (rejects(arity, use)) return false;
  return sign !== "modules" || use.args.every((argument) => literalName(argument) === undefined);
}

/** The calls that get an override, although they mean the method of Module that it hides. */
export function callsMeantForModule(program: Program, method: Method): MisdirectedCall[] {
  const original = MODULE_METHODS.get(method.name);
  const own = arityOf(method);
  const receivers = descendantsOf(method.owner).filter(
    (each) => isClassSide(each) && findMethod(each, method.name) === method,
  );
  if (!original || receivers.length === 0) return [];
  if (original.sign === "overridable" && !own?.least) return [];
  const receiverAmong = ({ classes, exact }: Selves): Namespace | undefined =>
    receivers.find((each) => classes.some((lookup) => each === lookup || (!exact && hasAncestor(each, lookup))));
  const meansOriginal = (use: CallUse, receiver: Namespace): boolean => {
    if (!accepts(original, use) || runsBefore(use, method, receiver)) return false;
    // A top-level method may run on any object, so nothing says that its `self` is a class.
    if (use.receivers?.classes.includes(program.graph.object)) return false;
    if (showsSign(program, use, original.sign, subjectOf(receiver))) return true;
    return use.file.role === "project" && (rejects(own, use) || standsInAncestor(use, method));
  };
  const direct = program
    .calls(method.name)
    .on((lookup) => receivers.some((each) => hasAncestor(each, lookup)))
    .flatMap((use) => {
      const receiver = use.receivers && receiverAmong(use.receivers);
      return receiver && meansOriginal(use, receiver) ? { use, receiver } : [];
    });
  if (direct.length > 0 || original.sign === "overridable") return direct;
  return receivers
    .flatMap((receiver) => callsInHooks(program, method, receiver))
    .filter(({ use }) => accepts(original, use));
}
