import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { imaginedLandingsOf } from "../chains/imagined-hosts";
import { isClassSide } from "../chains/sides";
import { concreteClasses } from "../code/selves";
import type { Program } from "../program";
import type { InPlace } from "./in-place-changes";
import { type Code, type Source, sourcesOf } from "./value-sources";

/**
 * What a change stores, which tells whether sharing it can be meant.
 *
 * - `given`: what the caller passed, as in `@@limit = value`.
 * - `derived`: something worked out from `self`, as in `@@table ||= name.downcase`.
 * - `fetched`: the answer of an object that `self` holds, as in `@@version ||= connection.version`.
 * - `fixed`: a literal, as in `@@strict = true`.
 * - `count`: a step that is the same for everyone, as in `@@count += 1`.
 * - `self`: the object or class itself, as in `@@all << self` and `@@formats[key] = self`.
 * - `keyed`: an entry under the class or object that it is for, as in `@@options[self] = value`.
 * - `common`: the same for everyone: a reset, one memoised client, a cache whose key decides its value.
 */
export type Stored = "given" | "derived" | "fetched" | "fixed" | "count" | "self" | "keyed" | "common";

/** Ruby's methods that change a collection and put nothing into it. */
const REMOVES =
  /^(delete|delete_at|delete_if|keep_if|reject!|select!|clear|pop|shift|uniq!|compact!|sort!|sort_by!|flatten!)$/;
const LOOKS_UP = /^(\[\]|fetch|key\?|has_key\?|include\?)$/;

function isLiteral(node: Node): boolean {
  if (node.kind === "array" || node.kind === "hash") return node.items.length > 0;
  if (node.kind === "number") return node.text !== "0";
  return node.kind === "true" || node.kind === "false" || node.kind === "string" || node.kind === "symbol";
}

function takenFromSelf(sources: ReadonlySet<Source>): Stored | undefined {
  if (sources.has("identity") || sources.has("self")) return "derived";
  return sources.has("collaborator") ? "fetched" : undefined;
}

/** In a class body, the class's own name is as good as `self`. */
function namesItsClass({ region, unit }: Code, nodes: readonly Node[]): boolean {
  const own = region.scopes[0]?.namespace.simpleName;
  return unit === 0 && nodes.some((root) => contains(root, (node) => node.kind === "constant" && node.name === own));
}

function runsOnClasses(program: Program, { region: { selves } }: Code): boolean {
  const classes = selves ? concreteClasses(selves) : [];
  if (classes.length > 0) return classes.every(isClassSide);
  const landings = selves?.classes.flatMap((module) => imaginedLandingsOf(program, module)) ?? [];
  return landings.some(({ side }) => side === "class");
}

/** Whatever a class says of itself, such as its `table_name`, stands for that class. An instance's `id` does not. */
function isKeyedByClass(program: Program, code: Code, keys: readonly Node[]): boolean {
  const sources = sourcesOf(program, code, keys);
  if (sources.has("identity") || namesItsClass(code, keys)) return true;
  return takenFromSelf(sources) !== undefined && runsOnClasses(program, code);
}

/** `@@cache[key] = compute(key) unless @@cache.key?(key)` */
function looksUpFirst({ file, unit, node: table }: Code): boolean {
  const isTable = (node: Node | undefined): boolean =>
    node !== undefined && node !== table && file.slice(node) === file.slice(table);
  const looksUp = (node: Node): boolean => node.kind === "call" && LOOKS_UP.test(node.name) && isTable(node.receiver);
  return unit > 0 && contains(file.unit(unit), looksUp);
}

function isParameter({ file, unit }: Code, node: Node | undefined): boolean {
  return node?.kind === "local" && file.unit(unit).parameters.some(({ name }) => name === node.name);
}

/** Whether it fills an entry only where there is none, with something that it works out. */
function isCache(code: Code, { keys, values, memoises, nested }: InPlace): boolean {
  if (isParameter(code, values[0])) return false;
  return memoises || (keys.length > 0 && !nested && looksUpFirst(code));
}

/** `self` or a hook's host: alone, in an array or hash, or as in `self.class`, `name` and `new`. */
function isSelfItself(program: Program, code: Code, values: readonly Node[]): boolean {
  const isPlain = (node: Node): boolean =>
    node.kind === "call" ? /^(class|name|new)$/.test(node.name) : node.kind !== "template";
  const parts = values.flatMap((value) => (value.kind === "array" || value.kind === "hash" ? value.items : value));
  return namesItsClass(code, values) || sourcesOf(program, code, parts.filter(isPlain)).has("identity");
}

export function storedInPlace(program: Program, code: Code, change: InPlace): Stored {
  const { statement, keys, values } = change;
  if (isKeyedByClass(program, code, keys)) return "keyed";
  if (statement.kind === "call" && REMOVES.test(statement.name)) return "common";
  const [key, value] = [sourcesOf(program, code, keys), sourcesOf(program, code, values)];
  const fromSelf = takenFromSelf(value);
  if (isCache(code, change)) return fromSelf ?? (value.has("caller") && !key.has("caller") ? "given" : "common");
  if (takenFromSelf(key)) return "derived";
  if (isSelfItself(program, code, values)) return "self";
  if (statement.kind === "assign" && statement.value.kind === "number") return "count";
  if (key.has("caller") || value.has("caller")) return "given";
  return fromSelf ?? (values.length > 0 ? "fixed" : "common");
}

/** `@@total += amount` and `@@list = @@list + [item]` build on what was there. `operator` is that of the assignment. */
export function accumulates(name: string, operator: string, value: Node): boolean {
  return (
    (operator !== "" && operator !== "||") || contains(value, (node) => node.kind === "cvar" && node.name === name)
  );
}

/** What an assignment to the variable `name` stores. */
export function storedBy(
  program: Program,
  code: Code,
  name: string,
  operator: string,
  value: Node | undefined,
): Stored {
  if (!value) return "common";
  const sources = sourcesOf(program, code, [value]);
  const addsOn = accumulates(name, operator, value);
  if (addsOn && isSelfItself(program, code, [value])) return "self";
  if (sources.has("caller")) return "given";
  const fromSelf = takenFromSelf(sources);
  if (fromSelf) return fromSelf;
  if (addsOn) return value.kind === "array" ? "fixed" : "count";
  return operator === "" && isLiteral(value) ? "fixed" : "common";
}
