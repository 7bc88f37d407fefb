import type { Fix } from "../../evidence/finding";
import { ancestorsOf } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { definitionsInChain } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { codeOf } from "../../semantics/code/method-code";
import type { CutOff } from "../../semantics/hooks/missing-super/cut-off";
import type { ParameterNode } from "../../syntax/nodes";
import { descendants } from "../../syntax/walk";
import { type Body, bodyOf } from "../editing/body";
import { insert, makeFix } from "../editing/edits";
import { insertAtStart } from "../editing/statements";
import { UNSAFE } from "../safety/proof";

/** The classes of Ruby's own whose `initialize` can be called with nothing. */
const NEEDS_NO_ARGUMENTS = /^(BasicObject|Object|Array|Hash|String|Struct|Module|Exception|\w+Error)$/;

function bodyOfMethod({ body }: Method): Body | undefined {
  if (body.kind === "def") return bodyOf(body.site);
  return body.kind === "block" ? bodyOf(body.closure.site) : undefined;
}

function parametersOf(method: Method): ParameterNode[] {
  return codeOf(method)?.node.parameters.filter(({ role }) => role !== "block") ?? [];
}

function isPositional({ role }: ParameterNode): boolean {
  return role === "required" || role === "optional";
}

function asArgument({ name, role }: ParameterNode): string {
  if (role === "keyword") return `${name}: ${name}`;
  if (role === "rest" && name !== "*") return `*${name}`;
  return role === "keyword-rest" && name !== "**" ? `**${name}` : name;
}

/** A bare `super` passes on all that the method was given, but Ruby refuses it inside `define_method`. */
function superWith(method: Method, args: readonly string[]): string {
  return method.body.kind === "def" && args.join() === parametersOf(method).map(asArgument).join()
    ? "super"
    : `super(${args.join(", ")})`;
}

export function hookSuperFixes(method: Method, cut: CutOff): Fix[] {
  const body = bodyOfMethod(method);
  const [host, ...others] = parametersOf(method);
  const call = superWith(method, parametersOf(method).map(asArgument));
  if (!body || !host) return [];
  if (cut.kind !== "block") return makeFix("Call `super` first", UNSAFE, insertAtStart(body, [call]));
  if (others.length > 0 || call !== "super") return [];
  const optional = host.role === "required" ? [insert(body.file, host.end, " = nil")] : [];
  const guard = host.role === "rest" ? `return super if ${host.name}.empty?` : `return super unless ${host.name}`;
  return host.name === "*"
    ? []
    : makeFix("Pass the block on to the Concern", UNSAFE, optional, insertAtStart(body, [guard]));
}

/** The parameters of the first `initialize` below that does more with its arguments than hand them all on. */
function wantedBelow(host: Namespace, method: Method): ParameterNode[] | undefined {
  const chain = definitionsInChain(host, "initialize");
  const hasUnknownBase = ancestorsOf(host).some(({ kind, origin }) => kind === "class" && origin === "unresolved");
  for (const next of chain.slice(chain.indexOf(method) + 1)) {
    const code = codeOf(next);
    if (!code) return !hasUnknownBase && NEEDS_NO_ARGUMENTS.test(next.owner.name ?? "") ? [] : undefined;
    const parameters = parametersOf(next);
    const forwards = descendants(code.node).some(
      (node) =>
        node.kind === "super" && (!node.args || node.args.some(({ kind }) => kind === "splat" || kind === "opaque")),
    );
    if (!forwards || !parameters.some(({ role }) => role === "rest") || parameters.some(isPositional))
      return parameters;
  }
  return [];
}

function hasNamesake(own: readonly ParameterNode[], { name }: ParameterNode): boolean {
  return own.some((each) => each.name === name && (isPositional(each) || each.role === "keyword"));
}

/** The positional arguments for `wanted`: the parameters of the same names, or else all of them in their order. */
function positionalArguments(own: readonly ParameterNode[], wanted: readonly ParameterNode[]): string[] | undefined {
  const positional = wanted.filter(isPositional);
  const required = positional.filter(({ role }) => role === "required");
  const firstMissing = positional.findIndex((each) => !hasNamesake(own, each));
  const byName = firstMissing < 0 ? positional : positional.slice(0, firstMissing);
  if (required.every((each) => byName.includes(each))) return byName.map(({ name }) => name);
  const inOrder = own.filter((each) => isPositional(each) || each.role === "rest");
  const fitsByPlace = inOrder.length === required.length && !positional.some((each) => hasNamesake(own, each));
  return fitsByPlace || inOrder.some(({ role }) => role === "rest") ? inOrder.map(asArgument) : undefined;
}

/** Which of its own parameters a method must pass, so that each of `wanted` gets what it needs. */
function matchParameters(own: readonly ParameterNode[], wanted: readonly ParameterNode[]): string[] | undefined {
  const leading = positionalArguments(own, wanted);
  const keywords = wanted.filter(({ role }) => role === "keyword");
  const named = keywords.filter((each) => hasNamesake(own, each));
  if (!leading) return undefined;
  if (keywords.every((each) => each.value ?? named.includes(each))) return [...leading, ...named.map(asArgument)];
  const rest = own.find(({ role }) => role === "keyword-rest");
  return rest && [...leading, ...named.map(asArgument), asArgument(rest)];
}

/** `super` with the arguments that the next `initialize` takes for instances of `host`. */
export function initializeSuperFixes(method: Method, host: Namespace): Fix[] {
  const body = bodyOfMethod(method);
  const wanted = wantedBelow(host, method);
  const passed = wanted && matchParameters(parametersOf(method), wanted);
  if (!body || !passed) return [];
  const call = superWith(method, passed);
  return makeFix(`Call \`${call}\` first`, UNSAFE, insertAtStart(body, [call]));
}
