import { hasAncestor } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { mixingOf } from "../../../semantics/chains/sides";
import { callsSuper, codeOf, onlyRaises, survivesAsAlias } from "../../../semantics/code/method-code";
import type { Hiding } from "../../../semantics/collisions/hidden-methods";
import { buildsOn, libraryOf, ownCallsOf, ownUsesOf } from "../../../semantics/collisions/related-mixins";
import type { Program } from "../../../semantics/program";
import type { Node } from "../../../syntax/nodes";
import { sameButForParameterNames } from "../../../syntax/same-code";

const PLACEHOLDERS: ReadonlySet<string> = new Set([
  "nil",
  "true",
  "false",
  "self",
  "string",
  "symbol",
  "number",
  "local",
]);

function isPlain(node: Node): boolean {
  if (node.kind === "array" || node.kind === "hash") return node.items.every(isPlain);
  return PLACEHOLDERS.has(node.kind);
}

/** `def prefix = ""`, `def filter(rows) = rows` and `def options = {}` wait to be overridden. */
function isPlaceholder(method: Method): boolean {
  return codeOf(method)?.node.body.every(isPlain) === true;
}

function doesNothing(method: Method): boolean {
  return codeOf(method)?.node.body.every(({ kind }) => kind === "nil") === true;
}

function doTheSame(a: Method, b: Method): boolean {
  const [first, second] = [codeOf(a), codeOf(b)];
  if (first && second) return sameButForParameterNames(first.node, second.node);
  // An attribute or a delegation gives the same answer, whoever declares it.
  return !first && !second;
}

/** Whether a module has no other job than to override the methods of another. */
function onlyOverrides(program: Program, module: Namespace, other: Namespace): boolean {
  const isOverride = (method: Method): boolean => other.methods.has(method.name) || callsSuper(method);
  const isHelper = (method: Method): boolean => ownUsesOf(program, method).length > 0;
  return [...module.methods.values()].every((method) => isOverride(method) || isHelper(method));
}

/** Whether a module wraps a method of another with `super`, or calls one that only the other has. */
function uses(program: Program, module: Namespace, other: Namespace): boolean {
  return [...other.methods.keys()].some((name) => {
    const own = module.methods.get(name);
    if (own) return name !== "initialize" && callsSuper(own);
    return !findMethod(program.graph.object, name) && ownCallsOf(program, module, name).length > 0;
  });
}

/** Whether a class overrides the method too, which shows that it is there to be overridden. */
function isOverriddenByClass({ graph }: Program, { name, owner }: Method): boolean {
  return graph.methodsNamed(name).some((each) => each.owner.kind !== "module" && hasAncestor(each.owner, owner));
}

function isPrepended({ winner, host }: Hiding): boolean {
  return host !== undefined && mixingOf(host, winner.owner)?.verb === "prepend";
}

/** Whether nothing is lost, or the winner's author had the loser in view. */
export function isKnownOverride(program: Program, { winner, loser, host }: Hiding): boolean {
  if (doTheSame(winner, loser) || onlyRaises(loser)) return true;
  if (buildsOn(program, winner.owner, loser.owner)) return true;
  return host !== undefined && survivesAsAlias(loser, host);
}

/** Whether the loser is a default, and the winner is there to supply that step of the loser's module. */
export function suppliesStep(program: Program, hiding: Hiding): boolean {
  const { winner, loser } = hiding;
  if (doesNothing(loser) || isPrepended(hiding) || isOverriddenByClass(program, loser)) return true;
  // What every object has is a default for each class.
  if (hasAncestor(program.graph.object, loser.owner)) return true;
  if (uses(program, winner.owner, loser.owner)) return true;
  if (ownUsesOf(program, winner).length > 0) return false;
  // A private method that its own module never calls can only be meant for another's.
  if (winner.visibility !== "public" || isPlaceholder(loser)) return true;
  // A library is extended by overriding its methods.
  if (libraryOf(loser.owner) !== undefined) return true;
  return loser.visibility === "public" && onlyOverrides(program, winner.owner, loser.owner);
}
