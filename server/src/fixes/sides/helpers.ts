import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf, isNamedAsData } from "../../semantics/calls/callers";
import { callsSuper } from "../../semantics/code/method-code";
import { inProject } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import type { DefNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { blindCalls } from "../safety/lost-methods";
import { usesSelfAsValue } from "../safety/other-self";

/** An instance method that needs nothing of an instance. */
export interface Helper {
  readonly method: Method;
  readonly def: Site<DefNode>;
}

/** Whether a method's `@ivars` are memos that no other method in its file uses. */
function keepsOnlyOwnState(program: Program, { file, node }: Site<DefNode>): boolean {
  const { variables } = program.uses(file, node.unit);
  const isSetHere = (name: string): boolean =>
    variables.some((each) => each.name === name && (each.access === "default" || each.access === "write"));
  const isUsedElsewhere = (name: string): boolean =>
    program.variablesNamed(name).some((use) => use.file === file && use.unit !== node.unit);
  return variables.every(({ name }) => name.startsWith("@@") || (isSetHere(name) && !isUsedElsewhere(name)));
}

/** The sibling that must come along for a call on `self`: `"none"` if the class or module has the method already. */
function siblingFor(program: Program, owner: Namespace, name: string): Method | "none" | undefined {
  const sibling = owner.methods.get(name);
  const onOwner = findMethod(owner.singleton, name);
  if (sibling) {
    if (!onOwner) return sibling;
    return sibling.body === onOwner.body ? "none" : undefined;
  }
  // `class`, `send` and the like would work on either, and mean something else.
  const isAboutSelf = findMethod(program.graph.object, name)?.visibility === "public";
  return onOwner && !isAboutSelf ? "none" : undefined;
}

/** A method with the siblings that it calls, if together they need nothing of an instance, and so can run on their class or module. */
export function helpersBehind(program: Program, first: Method): Helper[] | undefined {
  const methods = new Set([first]);
  const helpers: Helper[] = [];
  for (const method of methods) {
    if (method.body.kind !== "def" || method.cause || method.body.site.node.target) return undefined;
    const def = method.body.site;
    if (usesSelfAsValue(method) || callsSuper(method) || !keepsOnlyOwnState(program, def)) return undefined;
    const { calls } = program.uses(def.file, def.node.unit);
    for (const { name } of calls.filter(({ onSelf, region }) => onSelf && region.methods.includes(method))) {
      const sibling = siblingFor(program, first.owner, name);
      if (!sibling) return undefined;
      if (sibling !== "none") methods.add(sibling);
    }
    helpers.push({ method, def });
  }
  return helpers;
}

/** A framework calls the actions of a controller and the `perform` of a job. */
function mayBeCalledByLibrary({ owner, visibility }: Method): boolean {
  const isLibraryBase = ({ kind, origin, declarations }: Namespace): boolean =>
    origin === "unresolved" || (kind === "class" && origin !== "core" && declarations[0]?.file.role === "library");
  return visibility === "public" && ancestorsOf(owner).some(isLibraryBase);
}

/** Whether anything but the helpers themselves may call one of them on an instance, or override it. */
export function servesInstances(program: Program, method: Method, helpers: readonly Method[]): boolean {
  const { name, owner } = method;
  const isRelated = (other: Method): boolean =>
    hasAncestor(other.owner, owner) || (hasAncestor(owner, other.owner) && other.visibility === "public");
  if (program.graph.methodsNamed(name).some((other) => other !== method && isRelated(other))) return true;
  if (mayBeCalledByLibrary(method) || isNamedAsData(program, method)) return true;
  if (blindCalls(program, method).some(inProject)) return true;
  return callersOf(program, method).some(
    ({ region, onSelf }) => !onSelf || !region.methods.some((caller) => helpers.includes(caller)),
  );
}
