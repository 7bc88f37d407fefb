import type { Method } from "../../graph/method";
import { SEND_METHODS } from "../../syntax/reshaping";
import { codeOf } from "./method-code";
import type { CallUse } from "./uses";

/** Whether the arguments of a call fit the parameters of a method, as far as both are known. */
export function acceptsArguments(method: Method, { args, symbol, node }: CallUse): boolean {
  const parameters = codeOf(method)?.node.parameters;
  const isSpread = args.some(({ kind }) => kind === "splat");
  if (!parameters || isSpread || (symbol && !SEND_METHODS.has(node.name))) return true;
  const count = (...roles: readonly string[]): number => parameters.filter(({ role }) => roles.includes(role)).length;
  const keywords = count("keyword", "keyword-rest") > 0 && args.at(-1)?.kind === "hash" ? 1 : 0;
  const required = count("required", "destructured");
  return args.length >= required && (count("rest") > 0 || args.length - keywords <= required + count("optional"));
}
