import { type Method, originalOf } from "../../graph/method";
import type { ParameterNode } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import type { Code } from "../editing/code";

const SETTER = /^[\p{L}_][\p{L}\p{N}_]*=$/u;
const SIGILS = { required: "", rest: "*", "keyword-rest": "**", block: "&" } as const;
/** `def f(if:)` is legal, but `if` cannot be read as a local. */
const RESERVED =
  /^(if|unless|end|class|module|in|for|while|until|do|then|else|case|when|next|not|and|or|begin|retry|return|break|alias|self|def)$/;

/** A parameter as it is declared and as it is passed on. A default must stay with the method that has it. */
function passing({ name, role, value }: ParameterNode): readonly [string, string] | undefined {
  if (value || !/^\p{L}/u.test(name) || RESERVED.test(name) || role === "optional" || role === "destructured")
    return undefined;
  return role === "keyword" ? [`${name}:`, `${name}: ${name}`] : [SIGILS[role] + name, SIGILS[role] + name];
}

function signatureOf({ body }: Method): readonly (readonly [string, string])[] {
  if (body.kind === "attribute" || body.kind === "class-variable") return body.writes ? [["value", "value"]] : [];
  const code =
    body.kind === "def"
      ? body.site.file.unit(body.site.node.unit)
      : body.kind === "block"
        ? body.closure.site.node
        : undefined;
  const pairs = code?.parameters.map(passing);
  if (!code || !pairs?.every((pair) => pair !== undefined)) return [["...", "..."]];
  const yields =
    code.parameters.every(({ role }) => role !== "block") &&
    contains(code, (node) => node.kind === "yield" || (node.kind === "call" && node.name === "block_given?"));
  return yields ? [...pairs, ["&block", "&block"]] : pairs;
}

/** A method of the same name that passes its arguments on to `receiver`. */
export function forwarder(method: Method, receiver: string): Code {
  const { name } = method;
  if (SETTER.test(name)) return [`def ${name}(value)`, [`${receiver}.${name.slice(0, -1)} = value`], "end"];
  const pairs = signatureOf(originalOf(method));
  const list = (side: 0 | 1): string => (pairs.length > 0 ? `(${pairs.map((pair) => pair[side]).join(", ")})` : "");
  return [
    `def ${name}${list(0)}`,
    [
      name === "[]" && pairs[0]?.[0] !== "..."
        ? `${receiver}[${list(1).slice(1, -1)}]`
        : `${receiver}.${name}${list(1)}`,
    ],
    "end",
  ];
}
