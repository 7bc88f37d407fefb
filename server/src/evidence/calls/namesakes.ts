import { gapsOf, hasAncestor } from "../../graph/ancestors";
import type { Gap } from "../../graph/gap";
import { type Method, methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import { MAILER_CALLS } from "../../libraries/habits";
import { railsHas } from "../../libraries/rails/names";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import { isClassSide, mixinsIn, subjectOf } from "../../semantics/chains/sides";
import { acceptsArguments } from "../../semantics/code/arguments";
import { calledName, callsSuper, codeContains } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import { isConcern } from "../../semantics/hooks/hooks";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import type { Doubt } from "../doubts";
import { unknownFrameworkOf } from "./library-names";

/**
 * Unread code would define the name of a near miss only by coincidence. These are the signs that it is none, because
 * the call was never meant for that method.
 */

function namesake(site: Site | undefined, sentence: string): Doubt {
  return { kind: "namesake", site, sentence };
}

/** Ruby's own macros, used as no other method of their name would be. */
function isUnmistakableMacro(program: Program, { name, file, args: [first], node, onSelf, region }: CallUse): boolean {
  if (!onSelf || region.assumed) return false;
  const value = name === "include" && first?.kind === "constant" ? program.constantAt(file, first) : undefined;
  if (value?.type === "namespace") return value.kind === "module" && value.origin === "source";
  if (name === "define_method") return node.block !== undefined;
  return /^(attr_(reader|writer|accessor)|def_delegators?|class_attribute)$/.test(name);
}

/**
 * What libraries define at run time, such as the accessors of columns, is for instances and takes no arguments. So a
 * library's method is a near miss for any other call, as long as every library of the class was read.
 */
function isMisuseOfLibrary({ receiver, use: { name, args, node } }: FailingCall): boolean {
  const isUnread = ({ reason, site }: Gap): boolean =>
    (reason === "unresolved" || reason === "reopened" || reason === "unknown-call") && !(site && isInLibrary(site));
  if (gapsOf(receiver).some(isUnread)) return false;
  return isClassSide(receiver) || (!name.endsWith("=") && (args.length > 0 || node.block !== undefined));
}

/** Two instance methods that are both called on their class, by its name, show a library that forwards such calls. */
function otherForwardedCall(program: Program, { receiver, use }: FailingCall, meant: Method): CallUse | undefined {
  if (use.onSelf || attachedNamespace(receiver) !== meant.owner) return undefined;
  return [...meant.owner.methods.keys()]
    .filter((name) => name !== meant.name && !findMethod(receiver, name) && !railsHas(receiver, name))
    .flatMap((name) => program.calls(name).onAnyOf([receiver]))
    .find(({ onSelf }) => !onSelf);
}

/**
 * Where each subclass of an unread base defines the method, the base is built around that name. Many such bases have a
 * class method of it too, which makes an instance and calls that.
 */
function sameStepOfSibling(program: Program, { receiver, use }: FailingCall, meant: Method): Method | undefined {
  const base = unknownFrameworkOf(program, receiver);
  if (base?.kind !== "class" || use.onSelf || attachedNamespace(receiver) !== meant.owner) return undefined;
  const isSibling = ({ owner }: Method): boolean =>
    hasAncestor(owner, base) && !hasAncestor(owner, meant.owner) && !hasAncestor(meant.owner, owner);
  return program.graph.methodsNamed(meant.name).find(isSibling);
}

/**
 * A method of a class that is only nested nearby is a weak near miss, since any namespace has hundreds. The exception is
 * a mixin that holds nothing but that class, and so was included for nothing else.
 */
function isDistant({ receiver, outOfReach }: FailingCall, { owner }: Method): boolean {
  const subject = subjectOf(receiver);
  const home = subjectOf(owner);
  if (outOfReach || hasAncestor(subject, home) || hasAncestor(subject.singleton, home)) return false;
  const mixins = [...mixinsIn(subject), ...mixinsIn(subject.singleton)].map(({ namespace }) => namespace);
  if (mixins.some((mixin) => hasAncestor(mixin.singleton, owner))) return false;
  // A mixin that calls a macro of its hosts.
  if (isClassSide(receiver) && (isConcern(subject) || subject.hosts.length > 0 || home.simpleName === "ClassMethods"))
    return false;
  const mixin = mixins.find((each) => each === home.parent);
  return !mixin || mixin.methods.size > 0 || mixin.constants.size > 1;
}

/** `def self.info(text) = instance.info(text)` shows that some other object has an `info`. */
function isFacade(method: Method): boolean {
  return codeContains(
    method,
    (node) => node.kind === "call" && node.name === method.name && node.receiver !== undefined,
  );
}

export function namesakeDoubt(program: Program, call: FailingCall, meant: Method): Doubt | undefined {
  const { site } = meant;
  const label = `\`${methodLabel(meant)}\``;
  if (!site || isInLibrary(site)) {
    const isMeant = site ? isMisuseOfLibrary(call) : isUnmistakableMacro(program, call.use);
    return isMeant ? undefined : namesake(site, `${label} is not the project's, and unread code may use its name too`);
  }
  if (isDistant(call, meant)) return namesake(site, `${label} is only one of many methods nearby`);
  if (!acceptsArguments(meant, call.use)) return namesake(site, `the arguments do not fit ${label}`);
  if (callsSuper(meant)) return namesake(site, `${label} overrides a method of that name`);
  if (isFacade(meant) && unknownFrameworkOf(program, call.receiver)) {
    return namesake(site, `${label} only passes the call on to another method of its name`);
  }
  if (codeContains(meant, (node) => MAILER_CALLS.test(calledName(node) ?? ""))) {
    return { kind: "forwarded", site, sentence: `${label} looks like a mailer's action, which is called on the class` };
  }
  const step = sameStepOfSibling(program, call, meant);
  if (step) {
    const sentence = `\`${methodLabel(step)}\` shows that their superclass, which was not read, knows this name`;
    return { kind: "forwarded", site: step.site, sentence };
  }
  const other = otherForwardedCall(program, call, meant);
  const sentence = `\`${other?.name}\` is called on the class in the same way, so unread code may pass such calls on`;
  return other && { kind: "forwarded", site: other, sentence };
}
