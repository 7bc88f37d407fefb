import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { hostsOf } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { literalName, type Node } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import { CALLS, LITERALS } from "../../syntax/roles";
import { contains } from "../../syntax/walk";
import { isLiteralInProject, mayReceive, projectCalls } from "./escapes";

/** These take the name of one of their receiver's methods. */
const ASKS_OBJECT = ["respond_to?", "try", "try!", "method", "public_method", "singleton_method", ...SEND_METHODS];
/** These take the name of a method of their receiver's instances. */
const ASKS_CLASS = [
  ...["", "public_", "protected_", "private_"].map((prefix) => `${prefix}method_defined?`),
  "instance_method",
  "public_instance_method",
];
const LISTS_OF_OBJECT = ["methods", "public_methods", "protected_methods", "private_methods", "singleton_methods"];
const LISTS_OF_CLASS = ["", "public_", "protected_", "private_"].map((prefix) => `${prefix}instance_methods`);

/** Whether an argument that is no literal may come to a name. `"#{column}="` is no reader. */
export function maySpell(argument: Node | undefined, name: string): boolean {
  if (!argument || literalName(argument) !== undefined) return false;
  if (argument.kind !== "template" && argument.kind !== "symbol-template") return true;
  return argument.items.every((part) => part.kind !== "string" || name.includes(part.text));
}

/** Whether a call such as `instance_methods` may ask about the instances of `lookup`. */
function mayAskAbout(program: Program, call: CallUse, lookup: Namespace): boolean {
  return (lookup.kind === "module" ? [lookup, ...hostsOf(lookup)] : [lookup]).some((each) => {
    const isSingletonClass = call.node.receiver?.kind === "call" && call.node.receiver.name === "singleton_class";
    if (each.attached && !call.receivers) return isSingletonClass;
    return mayReceive(program, call, each.singleton);
  });
}

/**
 * Whether the project may list the methods that instances of `lookup` have. With `ownOnly`, only a list counts that may
 * leave out the inherited ones, as `singleton_methods(false)` does.
 */
export function mayListMethods(program: Program, lookup: Namespace, ownOnly = false): boolean {
  const listings = (names: readonly string[]): CallUse[] =>
    projectCalls(program, names).filter(({ args }) => !ownOnly || args.some(({ kind }) => kind !== "true"));
  return (
    listings(LISTS_OF_OBJECT).some((call) => mayReceive(program, call, lookup)) ||
    listings(LISTS_OF_CLASS).some((call) => mayAskAbout(program, call, lookup))
  );
}

/** Whether code may pass the name of a method of `lookup` to `respond_to?`, `send` or their like, or to `defined?`. */
export function mayAskByName(program: Program, lookup: Namespace, name: string, sends: boolean): boolean {
  const isSpelled = isLiteralInProject(program, name);
  const mayAsk = (call: CallUse, reaches: typeof mayReceive): boolean => {
    const [argument] = call.args;
    if (literalName(argument) !== name && !maySpell(argument, name)) return false;
    return (!call.receivers && isSpelled) || reaches(program, call, lookup);
  };
  const onObject = ASKS_OBJECT.filter((each) => sends || !SEND_METHODS.has(each));
  return (
    projectCalls(program, onObject).some((call) => mayAsk(call, mayReceive)) ||
    projectCalls(program, ASKS_CLASS).some((call) => mayAsk(call, mayAskAbout)) ||
    isAskedByLibrary(program, name) ||
    isTestedByDefined(program, name)
  );
}

/** A library's `respond_to?(:table_name_prefix)` may be about any object that it is given. */
function isAskedByLibrary(program: Program, name: string): boolean {
  return program
    .mentions(name, LITERALS)
    .filter(({ file }) => file.role === "library")
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .some((call) => /^(respond_to\?|try)$/.test(call.name) && literalName(call.args[0]) === name);
}

function isTestedByDefined(program: Program, name: string): boolean {
  const isCall = (node: Node): boolean => node.kind === "call" && node.name === name;
  return program
    .mentions(name, CALLS)
    .some(({ file, unit }) => contains(file.unit(unit), (node) => node.kind === "defined" && contains(node, isCall)));
}

/** Whether Ruby tells code of each method that is defined in `owner`. */
export function isWatched(owner: Namespace): boolean {
  const subject = attachedNamespace(owner);
  const hook = subject ? findMethod(owner, "singleton_method_added") : findMethod(owner.singleton, "method_added");
  return hook !== undefined && hook.body.kind !== "builtin";
}
