import { HOOKS, type Method } from "../../graph/method";
import { findMethod, findSuperMethod } from "../../graph/method-lookup";
import { railsHas } from "../../libraries/rails/names";
import { callsSuper } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type DefNode, literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";

/** Which class methods stand below a bare `private` or `protected`, and stay public against their author's wish. */

export interface ExposedMethod {
  readonly def: Site<DefNode>;
  readonly method: Method;
}

const SETS_VISIBILITY = /^(private|protected|public|module_function)$/;

function setsVisibility(node: Node): boolean {
  return node.kind === "call" && SETS_VISIBILITY.test(node.name);
}

function endsSection(node: Node): boolean {
  if (node.kind === "unparsed") return true;
  return node.kind === "call" && setsVisibility(node) && !node.receiver && node.args.length === 0;
}

/** The statements that a bare `private` governs. */
export function sectionOf({ node, region }: CallUse): readonly Node[] {
  const body = "body" in region.node && region.node.body.includes(node) ? region.node.body : [];
  const rest = body.slice(body.indexOf(node) + 1);
  const end = rest.findIndex(endsSection);
  return end < 0 ? rest : rest.slice(0, end);
}

/** A `class << self` counts only if it is all that the section holds, and says nothing of visibility itself. */
function classMethodsIn(section: readonly Node[]): DefNode[] {
  const [only] = section;
  if (section.length === 1 && only?.kind === "singleton-class" && !contains(only, setsVisibility))
    return only.body.filter((node) => node.kind === "def");
  return section.filter((node): node is DefNode => node.kind === "def" && node.target !== undefined);
}

/** `public_class_method :x` shows that it is meant to be public, and `private_class_method(*names)` may hide it. */
function settlesVisibility(node: Node, name: string): boolean {
  if (node.kind !== "call" || !/^(private|public)_class_method$/.test(node.name)) return false;
  return node.args.some((argument) => argument.kind !== "def" && (literalName(argument) ?? name) === name);
}

/**
 * Whoever calls the ancestor's public method on a subclass gets this one, so it has to stay public. If no ancestor that
 * was read has one, `super` or what we know of Rails shows that another has.
 */
function overridesPublicMethod(method: Method): boolean {
  const { owner, name } = method;
  const overridden = findSuperMethod(owner, owner, name);
  if (overridden) return overridden.visibility === "public";
  return callsSuper(method) || railsHas(owner, name) !== undefined;
}

function isMeantToBePublic(method: Method, body: Node): boolean {
  if (HOOKS.has(method.name) || overridesPublicMethod(method)) return true;
  return contains(body, (node) => settlesVisibility(node, method.name));
}

export function exposedBelow({ graph }: Program, modifier: CallUse): ExposedMethod[] {
  const { file, region } = modifier;
  return classMethodsIn(sectionOf(modifier)).flatMap((node) => {
    const methods = graph.trace.definitions.get(node) ?? [];
    const method = methods.find(
      ({ owner, visibility }) => visibility === "public" && region.selves?.classes.includes(owner),
    );
    if (!method || findMethod(method.owner, node.name) !== method || isMeantToBePublic(method, region.node)) return [];
    return { def: { file, node }, method };
  });
}
