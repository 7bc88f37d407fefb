import type { Method } from "../../graph/method";
import type { ParameterNode } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import { codeOf } from "./method-code";
import type { CallUse } from "./uses";

/** How many arguments a method takes. All of its keywords count as one. */
export interface Arity {
  readonly least: number;
  readonly most: number;
}

export function arityFrom(parameters: readonly ParameterNode[]): Arity {
  const count = (...roles: readonly string[]): number => parameters.filter(({ role }) => roles.includes(role)).length;
  const required = count("required", "destructured");
  const needsKeyword = parameters.some(({ role, value }) => role === "keyword" && !value);
  return {
    least: required + Number(needsKeyword),
    most: count("rest") > 0 ? Infinity : required + count("optional") + Math.min(count("keyword", "keyword-rest"), 1),
  };
}

/** Undefined for a method whose parameters we cannot see. */
export function arityOf(method: Method): Arity | undefined {
  const { body } = method;
  if (body.kind === "attribute") return { least: Number(body.writes), most: Number(body.writes) };
  const code = codeOf(method);
  return code && arityFrom(code.node.parameters);
}

/** Undefined if the call does not show how many arguments it passes. */
export function argumentCount({ args, symbol, node }: CallUse): number | undefined {
  const spreads = args.some((each) =>
    each.kind === "hash" ? each.items.some(({ kind }) => kind === "double-splat") : each.kind === "splat",
  );
  return spreads || (symbol && !SEND_METHODS.has(node.name)) ? undefined : args.length;
}

/** Whether a call surely raises ArgumentError for the number of its arguments. */
export function rejects(arity: Arity | undefined, call: CallUse): boolean {
  const count = argumentCount(call);
  return arity !== undefined && count !== undefined && (count < arity.least || count > arity.most);
}
