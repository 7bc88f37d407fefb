import type { TextEdit } from "../../evidence/finding";
import type { Method, MethodBody } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { nameSpan, type Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { type Body, enclosingStatement } from "../editing/body";
import { isEditable, replace } from "../editing/edits";
import { bodiesOf, hasLocals, isBareCall } from "../editing/modules";
import { VISIBILITIES } from "../editing/visibility";

export const CLASS_VISIBILITIES = ["private_class_method", "public_class_method"];

/** A statement that defines methods on a module itself, straight in its body or in its `class << self`. */
export interface Member {
  readonly methods: readonly Method[];
  readonly body: Body;
  /** The `def`, `attr_*` or `alias`, with the `private` in front of it, if it has one. */
  readonly statement: Node;
  readonly node: Node;
  /** The module's body, and its statement that is or holds the member. */
  readonly home: Body;
  readonly anchor: Node;
}

const MOVABLE_BODIES: readonly MethodBody["kind"][] = ["def", "attribute", "alias", "block"];

/** `private def x`, or `private_class_method def self.x`. */
function setsVisibilityOf(statement: Node, node: Node): boolean {
  if (statement.kind !== "call" || statement.args.length !== 1 || statement.args[0] !== node) return false;
  return isBareCall(statement, ...VISIBILITIES, ...CLASS_VISIBILITIES);
}

/** In `class << self`, a definition names no receiver. Straight in the module's body, it names the module. */
function isPlainDefinition(node: Node, inSingletonBody: boolean): boolean {
  if (node.kind === "def") return (node.target === undefined) === inSingletonBody;
  if (node.kind === "call" && node.receiver) return false;
  return isBareCall(node, "define_singleton_method") !== inSingletonBody;
}

export function memberOf(program: Program, module: Namespace, method: Method): Member | undefined {
  const { site, body } = method;
  if (!site || !isEditable(site.file) || method.owner !== module.singleton) return undefined;
  if (method.cause || method.replaced || !MOVABLE_BODIES.includes(body.kind)) return undefined;
  const { node, file } = site;
  const inner = enclosingStatement(site);
  if (!inner) return undefined;
  const inSingletonBody = inner.body.owner.kind === "singleton-class";
  const outer = inSingletonBody ? enclosingStatement({ file, node: inner.body.owner }) : inner;
  if (!outer || (inSingletonBody && outer.statement !== inner.body.owner)) return undefined;
  if (!bodiesOf(module).some(({ owner }) => owner === outer.body.owner)) return undefined;

  const { statement } = inner;
  if (!isPlainDefinition(node, inSingletonBody)) return undefined;
  if (statement !== node && (body.kind === "block" || !setsVisibilityOf(statement, node))) return undefined;
  // A block sees the locals of the body around it, and so do the arguments of `attr_*`.
  if (body.kind === "block" && (node.kind !== "call" || node.block?.kind !== "block")) return undefined;
  if (node.kind === "call" && hasLocals(inner.body) && contains(node, ({ kind }) => kind === "local")) return undefined;
  const methods = program.graph.trace.definitions.get(node) ?? [];
  if (methods.some(({ owner }) => owner !== method.owner)) return undefined;
  return { methods, body: inner.body, statement, node, home: outer.body, anchor: outer.statement };
}

/** What turns a member into the definition of an instance method: `private_class_method def self.x` becomes `private def x`. */
export function droppingSelf({ body: { file }, statement, node, methods }: Member): TextEdit[] {
  if (node.kind === "call" && node.name === "define_singleton_method" && statement === node)
    return [replace(file, nameSpan(node), "define_method")];
  const edits: TextEdit[] = [];
  if (statement.kind === "call" && statement !== node)
    edits.push(replace(file, nameSpan(statement), methods[0]?.visibility ?? "public"));
  if (node.kind === "def" && node.target) {
    const keyword = /^def\s*/.exec(file.slice(node))?.[0] ?? "";
    edits.push(replace(file, { start: node.start + keyword.length, end: node.nameStart }, ""));
  }
  return edits;
}
