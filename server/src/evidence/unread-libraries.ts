import { ancestorsOf, gapsOf, hasAncestor } from "../graph/ancestors";
import type { Method } from "../graph/method";
import { findMethod } from "../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { ADDED_TO_EVERY_OBJECT, DEFINED_ON_BOTH_SIDES, FORWARDING_BASES } from "../libraries/habits";
import { anyRailsClassHas } from "../libraries/rails/names";
import { mayBeCalled } from "../semantics/calls/callers";
import type { FailingCall } from "../semantics/calls/failing-calls";
import { isClassSide, otherSide, subjectOf } from "../semantics/chains/sides";
import type { CallUse } from "../semantics/code/uses";
import { isInLibrary } from "../semantics/loading/origins";
import type { Program } from "../semantics/program";
import { type BlockNode, type CallNode, literalName } from "../syntax/nodes";
import { contains } from "../syntax/walk";

/** Of the methods that libraries add to every object: those that only classes and modules get, and those that need a block or an argument. */
const FOR_MODULES = /^((module_)?parent(s|_name)?|descendants|anonymous\?|deprecate|yaml_tag)$/;
const TAKES_BLOCK = /^(describe|timeout|silence_warnings|suppress|with)$/;
const TAKES_ARGUMENT = /^(y|j|jj|gem|stubs?|expects|unstub)$/;

function usesLibraries(program: Program): boolean {
  return (
    program.mentions("require").length > 0 ||
    program.graph.namespaces.some(({ origin, name }) => origin === "unresolved" || name === "ActiveSupport")
  );
}

/** Whether a call may be meant for a method that ActiveSupport, JSON or a test framework gives to every object. */
export function mayBeAddedToEveryObject(
  program: Program,
  lookup: Namespace,
  name: string,
  node: CallNode | undefined,
): boolean {
  if (!ADDED_TO_EVERY_OBJECT.has(name) || (FOR_MODULES.test(name) && !isClassSide(lookup))) return false;
  if (node && ((TAKES_BLOCK.test(name) && !node.block) || (TAKES_ARGUMENT.test(name) && node.args.length === 0)))
    return false;
  return program.memo(usesLibraries, undefined);
}

/** Whether an ancestor that was not read may give a class this method, as ActiveRecord does `count` and `last`. */
export function mayComeFromRails(lookup: Namespace, name: string): boolean {
  return (
    anyRailsClassHas(isClassSide(lookup) ? "class" : "instance", name) &&
    ancestorsOf(subjectOf(lookup)).some(({ origin }) => origin === "unresolved")
  );
}

/** Ruby's own macros, used as no other method of their name would be. */
function isUnmistakableMacro(program: Program, { name, file, args: [first], node }: CallUse): boolean {
  const value = name === "include" && first?.kind === "constant" ? program.constantAt(file, first) : undefined;
  if (value?.type === "namespace") return value.kind === "module" && value.origin === "source";
  return (
    (name === "define_method" && node.block !== undefined) ||
    /^(attr_(reader|writer|accessor)|def_delegators?)$/.test(name)
  );
}

function acceptsArguments({ parameters }: BlockNode, { args }: CallUse): boolean {
  const count = (...roles: readonly string[]): number => parameters.filter(({ role }) => roles.includes(role)).length;
  const keywords = count("keyword", "keyword-rest") > 0 && args.at(-1)?.kind === "hash" ? 1 : 0;
  const required = count("required", "destructured");
  return (
    args.some(({ kind }) => kind === "splat") ||
    (args.length >= required && (count("rest") > 0 || args.length - keywords <= required + count("optional")))
  );
}

/** An override passes the call on with `super`, and a mailer's action is called on its class. */
function looksLikeItsTarget({ body }: Method, use: CallUse): boolean {
  const code = body.kind === "def" ? body.site.file.unit(body.site.node.unit) : undefined;
  return (
    !code ||
    (acceptsArguments(code, use) &&
      !contains(
        code,
        (node) => node.kind === "super" || (node.kind === "call" && node.name === "mail" && !node.receiver),
      ))
  );
}

/** Two instance methods that are both called on the class show a library that forwards such calls. */
function forwardsToInstances(program: Program, receiver: Namespace, meant: Method): boolean {
  return (
    attachedNamespace(receiver) === meant.owner &&
    [...meant.owner.methods.keys()].some(
      (other) =>
        other !== meant.name &&
        !findMethod(receiver, other) &&
        !anyRailsClassHas("class", other) &&
        program.calls(other).some(({ receivers }) => receivers?.classes.includes(receiver)),
    )
  );
}

/** A host's macro, or a method of a nested class, says nothing of what an unread ancestor has. */
function belongsToKnownAncestor(receiver: Namespace, { owner }: Method): boolean {
  const subject = subjectOf(receiver);
  return (
    hasAncestor(otherSide(receiver), owner) ||
    [...ancestorsOf(subject), ...ancestorsOf(subject.singleton)].some(
      (each) => each.kind === "module" && hasAncestor(each.singleton, owner),
    )
  );
}

/**
 * A library's own method, called on the wrong side of a class whose libraries were all read. What they define at run time, such as
 * the accessors of columns, takes no arguments and is for instances; other generated methods are named in the project by a symbol.
 */
function misusesLibrary(program: Program, { receiver, use: { name, args, node } }: FailingCall): boolean {
  const allRead = !gapsOf(receiver).some(
    ({ reason, site }) =>
      (reason === "unresolved" || reason === "reopened" || reason === "unknown-call") && !(site && isInLibrary(site)),
  );
  const stem = name.replace(/[=?!]$/, "");
  return (
    allRead &&
    (isClassSide(receiver) || ((args.length > 0 || node.block !== undefined) && !name.endsWith("="))) &&
    !program
      .mentions(stem)
      .some(
        ({ file, unit }) =>
          file.role === "project" && unit === 0 && contains(file.unit(unit), (each) => literalName(each) === stem),
      )
  );
}

/** With part of the chain unknown, a call is suspect only if it is the sole purpose that the other method can have. */
export function isSuspectAnyway(program: Program, call: FailingCall, meant: Method): boolean {
  const { receiver, use } = call;
  if (!meant.site) return use.onSelf && isUnmistakableMacro(program, use);
  if (isInLibrary(meant.site)) return misusesLibrary(program, call);
  const libraryMayHaveIt =
    DEFINED_ON_BOTH_SIDES.has(use.name) ||
    anyRailsClassHas(isClassSide(receiver) ? "class" : "instance", use.name) ||
    ancestorsOf(subjectOf(receiver)).some(({ name = "" }) => FORWARDING_BASES.test(name));
  // A module that the class itself extends is there to give it class methods, and may forward them to an instance.
  const extendsUnread = isClassSide(receiver) && receiver.mixins.some(({ mixin }) => mixin.origin === "unresolved");
  return (
    !libraryMayHaveIt &&
    !extendsUnread &&
    belongsToKnownAncestor(receiver, meant) &&
    looksLikeItsTarget(meant, use) &&
    !mayBeCalled(program, meant) &&
    !forwardsToInstances(program, receiver, meant)
  );
}
