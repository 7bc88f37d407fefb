import type { Method } from "../../graph/method";
import { type AssignNode, type CallNode, literalName, type Node } from "../../syntax/nodes";
import { contains, descendants } from "../../syntax/walk";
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

/** Whether the file gives a variable or attribute of this name a Set, whose `merge` works in place. That of a Hash makes a copy. */
function holdsSet({ file, node }: Place): boolean {
  const stem = "name" in node && /Set\b|to_set/.test(file.text) ? node.name.replace(/^@+/, "") : undefined;
  const isNamed = (each: Node | undefined): boolean =>
    (each && "name" in each ? each.name.replace(/^@+|=$/g, "") : literalName(each)) === stem;
  const isSet = (each: Node | undefined): boolean =>
    each?.kind === "call" &&
    (each.name === "to_set" || (each.receiver?.kind === "constant" && each.receiver.name === "Set"));
  const givesSet = (each: Node): boolean =>
    each.kind === "assign"
      ? isNamed(each.target) && isSet(each.value)
      : each.kind === "call" &&
        [each, ...each.args].some(isNamed) &&
        each.args.some(
          (argument) =>
            isSet(argument) ||
            (argument.kind === "hash" && argument.items.some((pair) => pair.kind === "pair" && isSet(pair.right))),
        );
  return (
    stem !== undefined &&
    Array.from({ length: file.unitCount }, (_, unit) => file.unit(unit)).some((unit) => contains(unit, givesSet))
  );
}

function climb(program: Program, place: Place, node: Node, keys: readonly Node[]): InPlace | undefined {
  const parent = parentOf(program, place, node);
  if (parent?.kind === "sequence")
    return parent.items.at(-1) === node ? climb(program, place, parent, keys) : undefined;
  if (parent?.kind === "assign" && parent.target === node) {
    const further = parent.operator === "||" ? climb(program, place, parent, keys) : undefined;
    return (
      further ??
      (keys.length > 0
        ? {
            statement: parent,
            keys,
            values: [parent.value],
            nested: keys.length > 1,
            memoises: parent.operator === "||",
          }
        : undefined)
    );
  }
  if (parent?.kind === "assign" && parent.target.kind === "local")
    return throughLocal(program, place, parent.target.name, keys);
  if (parent?.kind !== "call" || parent.receiver !== node) return undefined;
  const { name, args, block } = parent;
  if (name === "[]" || name === "fetch") return climb(program, place, parent, [...keys, ...args.slice(0, 1)]);
  if (!isMutator(name) && !(name === "merge" && holdsSet(place))) return undefined;
  const keyed = name === "[]=" || name === "store" ? 1 : 0;
  return {
    statement: parent,
    keys: [...keys, ...args.slice(0, keyed)],
    values: [...args.slice(keyed), ...(block ? [block] : [])],
    nested: keys.length > 0,
    memoises: false,
  };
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
export function returnsVariable({ body }: Method, variable: Node): boolean {
  const code =
    body.kind === "def"
      ? body.site.file.unit(body.site.node.unit)
      : body.kind === "block"
        ? body.closure.site.node
        : undefined;
  return resultOf(code?.body.at(-1)) === variable;
}
