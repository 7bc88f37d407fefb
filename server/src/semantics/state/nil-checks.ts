import { findMethod } from "../../graph/method-lookup";
import { literalName, type Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import type { Program } from "../program";
import { parentOf, type Place } from "./surroundings";

/** What `nil` answers without raising, and what a test does with a value that it expects to be missing. */
const NIL_SAFE = /^(nil\?|!|blank\?|present\?|presence|try!?|to_a|to_h|to_i|is_a\?|kind_of\?|respond_to\?)$/;
const TAKES_NIL = /^(Array|wrap|assert|assert_nil|assert_not|refute|expect)$/;
const COMPARES = /^(==|!=|equal\?|assert_equal)$/;

function isNilOrBoolean(node: Node | undefined): boolean {
  return node?.kind === "nil" || node?.kind === "true" || node?.kind === "false";
}

function isTestedForNil(program: Program, place: Place, node: Node): boolean {
  const parent = parentOf(program, place, node);
  switch (parent?.kind) {
    case "sequence":
      return isTestedForNil(program, place, parent);
    case "not":
    case "defined":
    case "splat":
      return true;
    case "if":
      return parent.test === node;
    case "loop":
      return parent.tests.includes(node);
    case "and":
    case "or":
      return parent.left === node || isTestedForNil(program, place, parent);
    case "call":
      if (COMPARES.test(parent.name) && [parent.receiver, ...parent.args].some(isNilOrBoolean)) return true;
      if (parent.receiver !== node) return TAKES_NIL.test(parent.name);
      return parent.style === "safe" || NIL_SAFE.test(parent.name);
    default:
      return false;
  }
}

function isSameValue(a: Node, b: Node): boolean {
  if (a.kind !== "call" || b.kind !== "call")
    return a.kind === b.kind && "name" in a && "name" in b && a.name === b.name;
  if (a.receiver?.kind === "constant") return a === b;
  return (
    a.name === b.name && a.receiver?.kind === b.receiver?.kind && literalName(a.args[0]) === literalName(b.args[0])
  );
}

/** The `options` of `options = self.class.options`. */
function localKeeping(program: Program, place: Place): Node | undefined {
  const parent = parentOf(program, place, place.node);
  const isAssigned = parent?.kind === "assign" && parent.value === place.node;
  return isAssigned && parent.target.kind === "local" ? parent.target : undefined;
}

/**
 * Whether the code is ready for a value to be nil: it tests it, there or elsewhere in its method, or has a fallback.
 */
export function expectsNil(program: Program, place: Place): boolean {
  const { file, unit, node } = place;
  if (isTestedForNil(program, place, node)) return true;
  const copies = [unit > 0 ? node : undefined, localKeeping(program, place)].filter((each) => each !== undefined);
  return copies.some((copy) =>
    contains(file.unit(unit), (other) => isSameValue(copy, other) && isTestedForNil(program, place, other)),
  );
}

/**
 * Whether the code raises if a value is nil: it tests nothing, and calls on it, or on its local, a method that nil
 * lacks.
 */
export function raisesOnNil(program: Program, place: Place): boolean {
  const { file, unit, node } = place;
  const local = localKeeping(program, place);
  const isValue = (each: Node | undefined): boolean =>
    each === node || (each !== undefined && local !== undefined && isSameValue(local, each));
  const failsOnNil = (each: Node): boolean =>
    each.kind === "call" && isValue(each.receiver) && !findMethod(program.graph.core("NilClass"), each.name);
  return contains(file.unit(unit), failsOnNil) && !expectsNil(program, place);
}

function isEmptyCollection(node: Node | undefined): boolean {
  return (node?.kind === "array" || node?.kind === "hash") && node.items.length === 0;
}

/** Whether it is the `@fields` of a method that ends with `@fields || []`. */
export function fallsBackToEmpty({ file, unit, node }: Place): boolean {
  const result = unit > 0 ? file.unit(unit).body.at(-1) : undefined;
  return result?.kind === "or" && result.left === node && isEmptyCollection(result.right);
}

/** `list.empty?`, `list == []` */
export function expectsEmpty(program: Program, place: Place): boolean {
  const call = parentOf(program, place, place.node);
  if (call?.kind !== "call") return false;
  if (call.receiver === place.node && /^(empty|none|any)\?$/.test(call.name)) return true;
  return call.name === "assert_empty" || [call.receiver, ...call.args].some(isEmptyCollection);
}
