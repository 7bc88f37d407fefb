import { HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { CallNode, Node, VariableNode } from "../../syntax/nodes";
import { contains, descendants, forEachChild } from "../../syntax/walk";
import { concreteClasses, distinct, type Selves } from "../code/selves";
import type { Region } from "../code/uses";
import type { Program } from "../program";
import type { InPlace } from "./in-place-changes";
import { parentOf, type Place } from "./surroundings";

/**
 * What a change stores, which tells whether sharing it can be meant.
 *
 * - `given`: what the caller passed, as in `@@limit = value`.
 * - `derived`: something worked out from `self`, as in `@@table ||= name.downcase`.
 * - `fixed`: a literal, as in `@@strict = true`.
 * - `tally`: a count or a list of those who came by: `@@count += 1`, `@@all << self`.
 * - `filed`: an entry that says whose it is: `@@options[self] = value`, `@@formats[key] = self`.
 * - `common`: the same for everyone: a cache, a reset, one memoised client.
 */
export type Stored = "given" | "derived" | "fixed" | "tally" | "filed" | "common";

type Code = Place & { readonly region: Region };

interface Sources {
  caller: boolean;
  self: boolean;
}

const ABOUT_SELF =
  /^(name|class|to_s|inspect|new|superclass|ancestors|singleton_class|object_id|hash|send|public_send|const_get|instance_variable_get|(public_)?(instance_)?methods?)$/;
const REMOVES =
  /^(delete|delete_at|delete_if|keep_if|reject!|select!|clear|pop|shift|uniq!|compact!|sort!|sort_by!|flatten!)$/;
const INFLECTIONS =
  /^(name|dup|underscore|pluralize|singularize|demodulize|humanize|titleize|camelize|tableize|parameterize|constantize)$/;
const MAX_DEPTH = 2;

/** Whether a call on `self` may answer differently for different hosts and subclasses. */
function variesWithSelf(
  program: Program,
  selves: Selves | undefined,
  { name, args }: CallNode,
  depth: number,
): boolean {
  const lookups = selves ? concreteClasses(selves) : [];
  const methods = distinct(
    [...lookups, ...lookups.flatMap(({ subclasses }) => subclasses)].map((each) => findMethod(each, name)),
  );
  const [method] = methods;
  // A method that we cannot find may be the host's own data, as `table_name` is. One that a helper gives arguments to does work: `run("uname")`.
  if (methods.length === 1 && !method) return depth === 0 || args.length === 0 || ABOUT_SELF.test(name);
  if (methods.length !== 1 || !method) return methods.length > 0 || ABOUT_SELF.test(name);
  const { body } = method;
  if (body.kind === "builtin") return ABOUT_SELF.test(name);
  if (body.kind !== "def") return body.kind !== "class-variable";
  return (
    depth < MAX_DEPTH &&
    contains(
      body.site.file.unit(body.site.node.unit),
      (node) =>
        node.kind === "ivar" ||
        (node.kind === "call" &&
          (!node.receiver || node.receiver.kind === "self") &&
          variesWithSelf(program, selves, node, depth + 1)),
    )
  );
}

/** In `connection.server_version`, each host may well have its own way to one and the same answer. In `table.upcase` it has its own data. */
function isAskedToWork(program: Program, code: Code, node: Node): boolean {
  const call = parentOf(program, code, node);
  if (call?.kind !== "call" || call.receiver !== node || INFLECTIONS.test(call.name)) return false;
  return !["String", "Array", "Hash", "Integer", "Enumerable"].some((name) =>
    program.graph.core(name).methods.has(call.name),
  );
}

/** Whether an assignment to a target puts something into a variable. In `table[key] = value`, it does for `table`, and not for `key`. */
function fills(target: Node | undefined, name: string): boolean {
  return target?.kind === "call"
    ? fills(target.receiver, name)
    : target !== undefined &&
        contains(target, (each) => (each.kind === "local" || each.kind === "ivar") && each.name === name);
}

/** An `@x` that the method has just set anew holds nothing of its object's own, and is as good as a local. */
function isSetBefore({ file, unit }: Code, { name, start }: VariableNode): boolean {
  return (
    unit > 0 &&
    file
      .unit(unit)
      .body.some(
        (node) =>
          node.kind === "assign" &&
          node.operator === "" &&
          node.end <= start &&
          node.target.kind === "ivar" &&
          node.target.name === name &&
          !contains(node.value, (each) => each.kind === "ivar" && each.name === name),
      )
  );
}

function sourcesOf(program: Program, code: Code, roots: readonly Node[]): Sources {
  const sources = { caller: false, self: false };
  const unit = code.file.unit(code.unit);
  const isHook = HOOKS.has(code.file.defOf(code.unit)?.name ?? "");
  const seen = new Set<string>();
  const visitLocal = (name: string): void => {
    seen.add(name);
    for (const node of descendants(unit)) {
      if (node.kind === "assign" && fills(node.target, name)) visit(node.value);
      if (node.kind !== "parameter" || node.name !== name) continue;
      if (node.value) visit(node.value);
      const block = parentOf(program, code, node);
      const call = block && parentOf(program, code, block);
      // A hook's parameter is the host, and a block's comes from what it iterates over.
      if (call?.kind === "call" && call.receiver && block !== code.region.node) visit(call.receiver);
      else if (block === unit || block === code.region.node)
        sources[isHook && block === unit ? "self" : "caller"] = true;
    }
  };
  const visit = (node: Node): void => {
    if (node.kind === "local" && !seen.has(node.name)) visitLocal(node.name);
    else if (node.kind === "yield") sources.caller = true;
    else if (node.kind === "self") sources.self = true;
    else if (node.kind === "ivar" && !isSetBefore(code, node)) sources.self ||= !isAskedToWork(program, code, node);
    else if (node.kind === "ivar" && !seen.has(node.name)) visitLocal(node.name);
    else if (node.kind === "call" && !node.receiver)
      sources.self ||=
        variesWithSelf(program, code.region.selves, node, 0) &&
        (ABOUT_SELF.test(node.name) || !isAskedToWork(program, code, node));
    forEachChild(node, visit);
  };
  roots.forEach(visit);
  return sources;
}

function isLiteral(node: Node): boolean {
  if (node.kind === "array" || node.kind === "hash") return node.items.length > 0;
  return (
    node.kind === "true" ||
    node.kind === "false" ||
    node.kind === "string" ||
    node.kind === "symbol" ||
    (node.kind === "number" && node.text !== "0")
  );
}

/** `self`, or the class whose body the code stands in, by its name. */
function namesItsClass({ region }: Code, nodes: readonly Node[]): boolean {
  const own = region.scopes[0]?.namespace.simpleName;
  return nodes.some((root) => contains(root, (node) => node.kind === "constant" && node.name === own));
}

/** `@@cache[key] = compute(key) unless @@cache.key?(key)` */
function looksUpFirst({ file, unit, node: table }: Code): boolean {
  return (
    unit > 0 &&
    contains(
      file.unit(unit),
      (node) =>
        node.kind === "call" &&
        /^(\[\]|fetch|key\?|has_key\?|include\?)$/.test(node.name) &&
        node.receiver !== undefined &&
        node.receiver !== table &&
        file.slice(node.receiver) === file.slice(table),
    )
  );
}

/** Whether a value takes in the name of the class, or the answer of a method that the classes each define for themselves. */
function differsByClass(program: Program, code: Code, values: readonly Node[]): boolean {
  const lookups = code.region.selves ? concreteClasses(code.region.selves) : [];
  return values.some((value) =>
    contains(value, (node) => {
      if (node.kind !== "call" || (node.receiver && node.receiver.kind !== "self")) return false;
      const methods = distinct(
        [...lookups, ...lookups.flatMap(({ subclasses }) => subclasses)].flatMap(
          (each) => findMethod(each, node.name) ?? [],
        ),
      );
      return methods.length > 1
        ? !isAskedToWork(program, code, node)
        : methods[0]?.body.kind === "builtin" && /^(name|new)$/.test(node.name);
    }),
  );
}

export function storedInPlace(
  program: Program,
  code: Code,
  { statement, keys, values, memoises, nested }: InPlace,
): Stored {
  const [key, value] = [sourcesOf(program, code, keys), sourcesOf(program, code, values)];
  if (key.self || (code.unit === 0 && namesItsClass(code, [...keys, ...values]))) return "filed";
  const isArgument = code.file
    .unit(code.unit)
    .parameters.some(({ name }) => values[0]?.kind === "local" && values[0].name === name);
  if (memoises && isArgument) return "given";
  if (memoises || (keys.length > 0 && !isArgument && !nested && looksUpFirst(code)))
    return value.self && (!key.caller || differsByClass(program, code, values)) ? "derived" : "common";
  if (statement.kind === "call" && REMOVES.test(statement.name)) return "common";
  if (value.self) return keys.length > 0 || value.caller ? "filed" : "tally";
  if (statement.kind === "assign" && statement.value.kind === "number") return "tally";
  return key.caller || value.caller ? "given" : values.length > 0 ? "fixed" : "common";
}

/** `operator` is that of the assignment, and `name` the variable's. */
export function storedBy(
  program: Program,
  code: Code,
  name: string,
  operator: string,
  value: Node | undefined,
): Stored {
  if (!value) return "common";
  const { caller, self } = sourcesOf(program, code, [value]);
  const accumulates =
    (operator !== "" && operator !== "||") || contains(value, (node) => node.kind === "cvar" && node.name === name);
  if (accumulates) return caller && !self ? "given" : value.kind === "array" && !self ? "fixed" : "tally";
  // `@@visitor ||= Visitor.new(self)` builds one helper for all, from whichever instance comes first.
  const helper =
    operator === "||" &&
    value.kind === "call" &&
    value.name === "new" &&
    value.args[0]?.kind === "self" &&
    code.region.methods.some((method) => method.name === "initialize");
  return caller ? "given" : self && !helper ? "derived" : operator === "" && isLiteral(value) ? "fixed" : "common";
}
