import { type Method, originalOf } from "../../graph/method";
import { codeOf } from "../../semantics/code/method-code";
import type { Node, ParameterNode } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import type { Code } from "../editing/code";
import { isKeyword } from "../editing/keywords";

const SETTER = /^[\p{L}_][\p{L}\p{N}_]*=$/u;
const SIGILS = { required: "", rest: "*", "keyword-rest": "**", block: "&" } as const;
/** A parameter as it is declared, and as it is passed on. */
interface Passing {
  readonly parameter: string;
  readonly argument: string;
}

function same(text: string): Passing {
  return { parameter: text, argument: text };
}

/** A default must stay with the method that has it. `def f(if:)` is legal, but `if` cannot be read as a local. */
function passing({ name, role, value }: ParameterNode): Passing | undefined {
  if (value || role === "optional" || role === "destructured") return undefined;
  if (!/^\p{L}/u.test(name) || isKeyword(name)) return undefined;
  return role === "keyword" ? { parameter: `${name}:`, argument: `${name}: ${name}` } : same(SIGILS[role] + name);
}

function signatureOf(method: Method): readonly Passing[] {
  const { body } = originalOf(method);
  if (body.kind === "attribute" || body.kind === "class-variable") return body.writes ? [same("value")] : [];
  const code = codeOf(method)?.node;
  const passed = code?.parameters.map(passing);
  if (!code || !passed?.every((each) => each !== undefined)) return [same("...")];
  // `ruby2_keywords` makes a method's `*args` carry keywords, which a forwarder's would turn into a hash.
  const mayCarryKeywords = method.site?.file.outline.strings.includes("ruby2_keywords");
  if (mayCarryKeywords && code.parameters.some(({ role }) => role === "rest")) return [same("...")];
  if (code.parameters.some(({ role }) => role === "block")) return passed;
  const usesBlock = (node: Node): boolean =>
    node.kind === "yield" || node.kind === "super" || (node.kind === "call" && node.name === "block_given?");
  if (!contains(code, usesBlock)) return passed;
  return code.parameters.some(({ name }) => name === "block") ? [same("...")] : [...passed, same("&block")];
}

/** A method of the same name that passes its arguments on to `receiver`. */
export function forwarder(method: Method, receiver: string): Code {
  const { name } = method;
  if (SETTER.test(name)) return [`def ${name}(value)`, [`${receiver}.${name.slice(0, -1)} = value`], "end"];
  const signature = signatureOf(method);
  if (signature.length === 0) return [`def ${name}`, [`${receiver}.${name}`], "end"];
  const parameters = signature.map(({ parameter }) => parameter).join(", ");
  const args = signature.map(({ argument }) => argument).join(", ");
  const call = name === "[]" && args !== "..." ? `${receiver}[${args}]` : `${receiver}.${name}(${args})`;
  return [`def ${name}(${parameters})`, [call], "end"];
}
