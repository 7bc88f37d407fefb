import { hasAncestor } from "../graph/ancestors";
import { type ConstantReader, lookupLexical, lookupScoped } from "../graph/constant-lookup";
import type { Frame } from "../graph/context";
import type { Method } from "../graph/method";
import { classOf, type Mixing, type Namespace } from "../graph/namespace";
import type { MacroCall, MissedCall, Tally } from "../graph/trace";
import { exactText, UNKNOWN } from "../graph/value";
import type { Node } from "../syntax/nodes";
import { SEND_METHODS } from "../syntax/reshaping";
import { builtinFor } from "./builtins/registry";
import type { Call } from "./call";
import type { Loader } from "./loader";
import { mayHaveHad } from "./on-demand";

/**
 * Something that a statement of a class body did, and that `amend` can take back. The statement's effects are listed for
 * as long as it is *contained*: it reads nothing but chains, methods and the constants of classes, and does nothing but
 * these. The lists below say what that allows, so whatever is new to the loader is not contained.
 */
export type Effect = Method | Mixing | MissedCall | MacroCall | { readonly tally: Tally; readonly node: Node };

const CONTAINED_NODES: ReadonlySet<Node["kind"]> = new Set([
  "def",
  "call",
  "super",
  "self",
  "root",
  "nil",
  "true",
  "false",
  "symbol",
  "string",
  "number",
  "regexp",
  "array",
  "hash",
  "block",
  "lambda",
  "splat",
  "block-pass",
  "sequence",
  "if",
  "and",
  "or",
  "not",
  "return",
]);

const CONTAINED_BUILTINS: ReadonlySet<string> = new Set([
  "include",
  "extend",
  "prepend",
  "append_features",
  "extend_object",
  "prepend_features",
  "included",
  "extended",
  "prepended",
  "attr_reader",
  "attr_writer",
  "attr_accessor",
  "singleton_class",
  "==",
  "!=",
  "equal?",
]);

/** The current statement is no longer contained. */
export function overstep({ run }: Loader): void {
  run.effects = undefined;
}

/** Counts a node in one of the trace's tallies. */
export function count({ run }: Loader, tally: Tally, node: Node): void {
  tally.add(node, 1);
  run.effects?.push({ tally, node });
}

/** The class or module that a constant means by now, if finding it runs no file. */
function settledNamespace(loader: Loader, node: Node, frame: Frame): Namespace | undefined {
  const { object } = loader.graph;
  if (node.kind !== "constant") return node.kind === "root" ? object : undefined;
  const within = node.scope && settledNamespace(loader, node.scope, frame);
  if (node.scope && !within) return undefined;
  const read: ConstantReader = (namespace, name) => {
    const constant = namespace.constants.get(name);
    if (constant) return constant.time < loader.run.since && !constant.byScript ? constant.value : UNKNOWN;
    return mayHaveHad(loader, namespace, name) ? UNKNOWN : undefined;
  };
  const value = within
    ? lookupScoped(within, node.name, object, read)
    : lookupLexical(frame.scope, node.name, object, read);
  return value?.type === "namespace" && value.origin !== "unresolved" ? value : undefined;
}

/** Whether evaluating a node keeps a statement contained, its parts and calls aside. The locals of a class body outlast the statement. */
export function isContainedNode(loader: Loader, node: Node, frame: Frame): boolean {
  switch (node.kind) {
    case "constant":
      return settledNamespace(loader, node, frame) !== undefined;
    case "local":
      return frame.activation !== undefined;
    case "assign":
      return frame.activation !== undefined && node.target.kind === "local";
    default:
      return CONTAINED_NODES.has(node.kind);
  }
}

/** The same for looking up a method. One that was removed has left no trace of when it was there. */
export function isContainedLookup({ erased }: Loader, { receiver, name }: Call): boolean {
  return receiver.type === "namespace" && !erased.get(name)?.some((owner) => hasAncestor(classOf(receiver), owner));
}

/** The same for running the method that was found. One of Ruby's own that we have no model of does nothing. */
export function isContainedMethod(loader: Loader, method: Method, { args }: Call): boolean {
  const { body, owner, name } = method;
  if (body.kind !== "builtin") return body.kind === "def";
  if (!builtinFor(loader, method)) return true;
  return (
    owner.origin === "core" &&
    (SEND_METHODS.has(name) ? exactText(args[0]) !== undefined : CONTAINED_BUILTINS.has(name))
  );
}
