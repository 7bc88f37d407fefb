import { literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains, descendants, forEachChild } from "../../syntax/walk";
import { expectsError, testsSelf } from "../code/guards";
import type { Program } from "../program";

/** A node, with the unit of its file that holds it. */
export interface Place extends Site {
  readonly unit: number;
}

/** What `nil` answers without raising, and what a test does with a value that it expects to be missing. */
const NIL_SAFE = /^(nil\?|!|blank\?|present\?|presence|try!?|to_a|to_h|to_i|is_a\?|kind_of\?|respond_to\?)$/;
const TAKES_NIL = /^(Array|wrap|assert|assert_nil|assert_not|refute|expect)$/;

function parentsIn(_: Program, root: Node): Map<Node, Node> {
  const parents = new Map<Node, Node>();
  for (const node of descendants(root)) forEachChild(node, (child) => parents.set(child, node));
  return parents;
}

export function parentOf(program: Program, { file, unit }: Place, node: Node): Node | undefined {
  return program.memo(parentsIn, file.unit(unit)).get(node);
}

/** The nodes around one, innermost first, up to the root of its unit. */
export function enclosing(program: Program, place: Place): Node[] {
  const nodes: Node[] = [];
  for (let node = parentOf(program, place, place.node); node; node = parentOf(program, place, node)) nodes.push(node);
  return nodes;
}

/** Whether nothing takes the value of a node: it is a statement of a class body, or one that another follows. */
export function isDiscarded(program: Program, place: Place): boolean {
  const parent = parentOf(program, place, place.node);
  return (
    parent !== undefined &&
    "body" in parent &&
    parent.body.includes(place.node) &&
    ("subject" in parent || parent.body.at(-1) !== place.node)
  );
}

function comparesWithNothing(name: string, operands: readonly (Node | undefined)[]): boolean {
  return (
    (name === "==" || name === "!=" || name === "equal?" || name === "assert_equal") &&
    operands.some((each) => each?.kind === "nil" || each?.kind === "true" || each?.kind === "false")
  );
}

function asksForNil(program: Program, place: Place, node: Node): boolean {
  const parent = parentOf(program, place, node);
  switch (parent?.kind) {
    case "sequence":
      return asksForNil(program, place, parent);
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
      return parent.left === node || asksForNil(program, place, parent);
    case "call":
      if (comparesWithNothing(parent.name, [parent.receiver, ...parent.args])) return true;
      return parent.receiver === node
        ? parent.style === "safe" || NIL_SAFE.test(parent.name)
        : TAKES_NIL.test(parent.name);
    default:
      return false;
  }
}

function sameValue(a: Node, b: Node): boolean {
  if (a.kind === "call")
    return (
      b.kind === "call" &&
      a.name === b.name &&
      literalName(a.args[0]) === literalName(b.args[0]) &&
      a.receiver?.kind === b.receiver?.kind &&
      (a.receiver?.kind !== "constant" || a === b)
    );
  return a.kind === b.kind && "name" in a && "name" in b && a.name === b.name;
}

/** Whether the code is ready for a value to be nil: it tests it, there or elsewhere in the same method, or has a fallback. */
export function expectsNil(program: Program, place: Place): boolean {
  const { file, unit, node } = place;
  const parent = parentOf(program, place, node);
  const local =
    parent?.kind === "assign" && parent.value === node && parent.target.kind === "local" ? parent.target : undefined;
  if (asksForNil(program, place, node)) return true;
  return (
    (unit > 0 || local !== undefined) &&
    contains(
      file.unit(unit),
      (other) =>
        ((unit > 0 && sameValue(node, other)) || (local !== undefined && sameValue(local, other))) &&
        asksForNil(program, place, other),
    )
  );
}

/** The `[]` in a method that ends with `@fields || []`. */
export function emptyFallback(program: Program, place: Place): Node | undefined {
  const parent = parentOf(program, place, place.node);
  const isResult =
    parent?.kind === "or" &&
    parent.left === place.node &&
    place.unit > 0 &&
    place.file.unit(place.unit).body.at(-1) === parent;
  return isResult && (parent.right.kind === "array" || parent.right.kind === "hash") && parent.right.items.length === 0
    ? parent.right
    : undefined;
}

/** `list.empty?`, `list == []` */
export function expectsEmpty(program: Program, place: Place): boolean {
  const parent = parentOf(program, place, place.node);
  return (
    parent?.kind === "call" &&
    ((parent.receiver === place.node && /^(empty|none|any)\?$/.test(parent.name)) ||
      parent.name === "assert_empty" ||
      [parent.receiver, ...parent.args].some(
        (each) => (each?.kind === "array" || each?.kind === "hash") && each.items.length === 0,
      ))
  );
}

/** Whether a method minds which class of a family it runs for: it asks about `self`, or goes up to the superclass. */
export function mindsHierarchy({ file, unit }: Place): boolean {
  return (
    unit > 0 &&
    contains(
      file.unit(unit),
      (node) =>
        (node.kind === "call" &&
          /^(superclass|ancestors|base_class|equal\?|instance_variable_defined\?)$/.test(node.name)) ||
        (node.kind === "if" && testsSelf(node.test)),
    )
  );
}

/** Whether the code around a place is there to catch what it raises. */
export function expectsFailure(program: Program, place: Place): boolean {
  const { start } = place.node;
  return enclosing(program, place).some((node) => {
    if (node.kind === "call")
      return (
        node.block !== undefined &&
        node.block.start <= start &&
        expectsError(node.name) &&
        !/^(lambda|proc)$/.test(node.name)
      );
    return (
      node.kind === "begin" &&
      node.rescues.some(
        (clause) =>
          start < clause.start &&
          (clause.body[0]?.start === clause.start ||
            clause.tests.some((test) => test.kind === "constant" && /^(NameError|RuntimeError)$/.test(test.name))),
      )
    );
  });
}
