import type { Method } from "../../graph/method";
import { type AssignNode, type CallNode, literalName, type Node } from "../../syntax/nodes";
import { contains, descendants } from "../../syntax/walk";
import { codeOf } from "../code/method-code";
import { isMutator } from "../code/mutators";
import type { Program } from "../program";
import { parentOf, type Place } from "./surroundings";

/** A change in place: `list << value`, `table[key] = value`, `table[key] << value`. */
export interface InPlace {
  readonly statement: CallNode | AssignNode;
  readonly keys: readonly Node[];
  readonly values: readonly Node[];
  /** Whether it changes an element, which even a `dup` of the whole would share. */
  readonly nested: boolean;
  /** `table[key] ||= value` */
  readonly memoises: boolean;
}

function isSet(node: Node | undefined): boolean {
  if (node?.kind === "hash") return node.items.some((pair) => pair.kind === "pair" && isSet(pair.right));
  if (node?.kind !== "call") return false;
  return node.name === "to_set" || (node.receiver?.kind === "constant" && node.receiver.name === "Set");
}

/** The name of a variable, an attribute or its writer, without `@` and `=`. */
function stemOf(node: Node): string | undefined {
  return "name" in node ? node.name.replace(/^@+|=$/g, "") : literalName(node);
}

/** Whether the file gives a variable or attribute of this name a Set, whose `merge` works in place. A Hash's copies. */
function holdsSet({ file, node }: Place): boolean {
  if (!/Set\b|to_set/.test(file.text)) return false;
  const isNamed = (each: Node): boolean => stemOf(each) === stemOf(node);
  const givesSet = (each: Node): boolean => {
    if (each.kind === "assign") return isNamed(each.target) && isSet(each.value);
    return each.kind === "call" && [each, ...each.args].some(isNamed) && each.args.some(isSet);
  };
  return Array.from({ length: file.unitCount }, (_, unit) => file.unit(unit)).some((unit) => contains(unit, givesSet));
}

/** `table[key] = value` with an operator, or `(list ||= []) << value`. */
function throughAssignment(
  program: Program,
  place: Place,
  statement: AssignNode,
  keys: readonly Node[],
): InPlace | undefined {
  const memoises = statement.operator === "||";
  const further = memoises ? climb(program, place, statement, keys) : undefined;
  if (further || keys.length === 0) return further;
  return { statement, keys, values: [statement.value], nested: keys.length > 1, memoises };
}

function throughCall(program: Program, place: Place, statement: CallNode, keys: readonly Node[]): InPlace | undefined {
  const { name, args, block } = statement;
  if (name === "[]" || name === "fetch") return climb(program, place, statement, [...keys, ...args.slice(0, 1)]);
  if (!isMutator(name) && !(name === "merge" && holdsSet(place))) return undefined;
  const keyCount = /^(\[\]=|store|delete)$/.test(name) ? 1 : 0;
  return {
    statement,
    keys: [...keys, ...args.slice(0, keyCount)],
    values: [...args.slice(keyCount), ...(block ? [block] : [])],
    nested: keys.length > 0,
    memoises: false,
  };
}

/** Follows the object that `node` gives outwards through its statement. `keys` led to it from the variable. */
function climb(program: Program, place: Place, node: Node, keys: readonly Node[]): InPlace | undefined {
  const parent = parentOf(program, place, node);
  switch (parent?.kind) {
    case "sequence":
      return parent.items.at(-1) === node ? climb(program, place, parent, keys) : undefined;
    case "assign":
      if (parent.target === node) return throughAssignment(program, place, parent, keys);
      return parent.target.kind === "local" ? throughLocal(program, place, parent.target.name, keys) : undefined;
    case "call":
      return parent.receiver === node ? throughCall(program, place, parent, keys) : undefined;
    default:
      return undefined;
  }
}

/** `list = steps; list << step` */
function throughLocal(program: Program, place: Place, name: string, keys: readonly Node[]): InPlace | undefined {
  const locals = descendants(place.file.unit(place.unit)).filter((node) => node.kind === "local" && node.name === name);
  const reads = locals.filter((node) => parentOf(program, place, node)?.kind !== "assign");
  if (locals.length - reads.length > 1) return undefined;
  return reads
    .map((node) => (parentOf(program, place, node)?.kind === "call" ? climb(program, place, node, keys) : undefined))
    .find((change) => change !== undefined);
}

/** How the object that a variable or call gives is changed in place, if it is. */
export function changeInPlace(program: Program, place: Place): InPlace | undefined {
  return climb(program, place, place.node, []);
}

/** `yield config`, and a caller's `{ |config| config.level = 1 }`. */
export function isYielded(program: Program, place: Place): boolean {
  const parent = parentOf(program, place, place.node);
  return parent?.kind === "yield" && parent.items[0] === place.node;
}

/** How the block of a call changes in place what is yielded to it, if it does. */
export function changeInBlock(program: Program, call: Place & { readonly node: CallNode }): InPlace | undefined {
  const { block } = call.node;
  const name = block?.kind === "block" ? block.parameters[0]?.name : undefined;
  const uses =
    block && name !== undefined ? descendants(block).filter((node) => node.kind === "local" && node.name === name) : [];
  return uses.map((node) => climb(program, call, node, [])).find((change) => change !== undefined);
}

function resultOf(node: Node | undefined): Node | undefined {
  if (node?.kind === "sequence") return resultOf(node.items.at(-1));
  if (node?.kind === "return") return resultOf(node.value);
  return node?.kind === "assign" && node.operator === "||" ? node.target : node;
}

/** Whether a method hands out the very object in a variable: it ends with `@x` or `@x ||= ...`. */
export function returnsVariable(method: Method, variable: Node): boolean {
  return resultOf(codeOf(method)?.node.body.at(-1)) === variable;
}
