import { hasAncestor } from "../graph/ancestors";
import { classVariableBase } from "../graph/context";
import type { Graph } from "../graph/graph";
import type { Method } from "../graph/method";
import { findMethod } from "../graph/method-lookup";
import { attachedNamespace, type Mixing, type Namespace } from "../graph/namespace";
import type { MacroCall } from "../graph/trace";
import { namesCallback } from "../libraries/rails/callbacks/run-order";
import { forwardingBaseOf } from "../semantics/calls/forwarding-bases";
import { concreteClasses, type Selves } from "../semantics/code/selves";
import { type CallUse, regionAt, type UnitUses } from "../semantics/code/uses";
import type { Program } from "../semantics/program";
import { likelyReceivers } from "../semantics/records/model-values";
import {
  type CallNode,
  type ConstantNode,
  type NamespaceNode,
  nameSpan,
  type Node,
  type Span,
  type TextNode,
} from "../syntax/nodes";
import type { SourceFile } from "../syntax/source-file";
import { MOST_CHAINS } from "./overrides";
import { headOf } from "./places";

/** A place in a file, with the program that it belongs to. */
export interface Cursor {
  readonly program: Program;
  readonly file: SourceFile;
  readonly offset: number;
}

/** What the word at a cursor means. */
export type Subject = { readonly span: Span } &
  /** `mixings` are those that this mention makes, as the argument of an `include` or its kin. */
  (
    | { readonly kind: "namespace"; readonly namespace: Namespace; readonly mixings: readonly Mixing[] }
    | { readonly kind: "mixing"; readonly mixings: readonly Mixing[] }
    /** `receivers` are where the lookup may start. `onClass` is the class or module that it is certainly called on. */
    | {
        readonly kind: "call";
        readonly node: CallNode;
        readonly name: string;
        readonly receivers: readonly Namespace[];
        readonly onClass: Namespace | undefined;
      }
    /** The symbol in `before_save :x` and its kin, with the macro's call for each host. */
    | { readonly kind: "callback"; readonly name: string; readonly calls: readonly MacroCall[] }
    | { readonly kind: "definition" | "super"; readonly methods: readonly Method[] }
    /** `base` is where the lookup starts. The top level has none. */
    | { readonly kind: "class-variable"; readonly name: string; readonly base: Namespace | undefined }
    /** `self`, or an `@x` of it. */
    | { readonly kind: "object"; readonly name: string; readonly selves: Selves | undefined }
  );

function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

function mixingsAt(graph: Graph, call: Node | undefined): Mixing[] {
  return call?.kind === "call" && graph.trace.followed.has(call)
    ? graph.namespaces.flatMap(({ hosts }) => hosts.filter(({ site }) => site?.node === call))
    : [];
}

/** What a `class` or `module` keyword opened. For `class << x`, that `x`. */
function opened({ graph }: Program, node: Node | undefined): Namespace | undefined {
  const self = node && graph.trace.contexts.get(node)?.[0]?.self;
  return self?.type === "namespace" ? (attachedNamespace(self) ?? self) : undefined;
}

function constantSubject({ program, file }: Cursor, node: ConstantNode, parent: Node | undefined): Subject | undefined {
  const isDeclared = (parent?.kind === "class" || parent?.kind === "module") && parent.subject === node;
  const value = (isDeclared ? opened(program, parent) : undefined) ?? program.constantAt(file, node);
  if (value?.type !== "namespace") return undefined;
  const mixings =
    parent?.kind === "call" && parent.args.includes(node)
      ? mixingsAt(program.graph, parent).filter(({ mixin }) => mixin === value)
      : [];
  return {
    kind: "namespace",
    span: { start: Math.max(node.start, node.end - node.name.length), end: node.end },
    namespace: value,
    mixings,
  };
}

/** `CardMailer.closed` runs the instance method. */
function forwardedLookup(lookup: Namespace, name: string): Namespace {
  const instances = findMethod(lookup, name) || !forwardingBaseOf(lookup) ? undefined : attachedNamespace(lookup);
  return instances && findMethod(instances, name) ? instances : lookup;
}

/** A module's hosts stand in for it. A method that only descendants have, as in a template method, is looked up in them. */
function receiversOf(graph: Graph, selves: Selves, name: string): readonly Namespace[] {
  const concrete = concreteClasses(selves)
    .slice(0, MOST_CHAINS)
    .map((lookup) => forwardedLookup(lookup, name));
  const receivers = concrete.length > 0 ? concrete : selves.classes;
  if (selves.exact || receivers.some((receiver) => findMethod(receiver, name))) return receivers;
  const below = graph
    .methodsNamed(name)
    .map(({ owner }) => owner)
    .filter((owner) => selves.classes.some((each) => hasAncestor(owner, each)));
  return below.length > 0 ? below : receivers;
}

function useSubject(program: Program, use: CallUse | undefined, span: Span): Subject | undefined {
  const receivers = use && likelyReceivers(program, use);
  if (!receivers) return undefined;
  const { node, name, symbol } = use;
  const [first, second] = receivers.classes;
  const onClass = receivers.exact && first && !second && !symbol ? attachedNamespace(first) : undefined;
  return { kind: "call", span, node, name, receivers: receiversOf(program.graph, receivers, name), onClass };
}

function callSubject({ program, offset }: Cursor, { calls }: UnitUses, node: CallNode): Subject | undefined {
  const span = nameSpan(node);
  if (!covers(span, offset)) return undefined;
  const mixings = mixingsAt(program.graph, node);
  if (mixings.length > 0) return { kind: "mixing", span, mixings };
  const use = calls.find((call) => call.node === node);
  return useSubject(program, use, span);
}

/** The `:x` of `before_save :x`, `send(:x)` or `delegate :x`. */
function symbolSubject(
  program: Program,
  uses: UnitUses,
  node: TextNode,
  parent: Node | undefined,
): Subject | undefined {
  const span = { start: node.start, end: node.end };
  const calls = (parent && program.graph.trace.macroCallsAt.get(parent)) ?? [];
  if (calls.some((call) => namesCallback(call, node.text))) return { kind: "callback", span, name: node.text, calls };
  const use = uses.calls.find(({ symbol }) => symbol === node);
  return useSubject(program, use, span);
}

function subjectCovering(cursor: Cursor): Subject | undefined {
  const { program, file, offset } = cursor;
  const nodes = file.nodesAt(offset);
  const unit = file.unitAt(offset);
  const [node, parent] = [nodes.at(-1), nodes.at(-2)];
  const uses = program.uses(file, unit);
  const region = regionAt(uses, offset);
  if (!node || !region) return undefined;
  const span = { start: node.start, end: node.end };
  switch (node.kind) {
    case "constant":
      return constantSubject(cursor, node, parent);
    case "call":
      return callSubject(cursor, uses, node);
    case "symbol":
      return symbolSubject(program, uses, node, parent);
    case "def":
      return covers(nameSpan(node), offset)
        ? { kind: "definition", span: nameSpan(node), methods: program.graph.trace.definitions.get(node) ?? [] }
        : undefined;
    case "super":
      return covers(headOf(node), offset) ? { kind: "super", span: headOf(node), methods: region.methods } : undefined;
    case "cvar":
      return (
        region.scopes[0] && { kind: "class-variable", span, name: node.name, base: classVariableBase(region.scopes[0]) }
      );
    case "ivar":
      return { kind: "object", span, name: node.name, selves: region.selves };
    case "self":
      return { kind: "object", span, name: "self", selves: region.selves };
    default:
      return undefined;
  }
}

/** The word under the cursor, or the one that ends at it. */
export function subjectAt(cursor: Cursor): Subject | undefined {
  const { file, offset } = cursor;
  const endsWord =
    /[\p{L}\p{N}_?!]/u.test(file.text[offset - 1] ?? "") && !/[\p{L}\p{N}_?!]/u.test(file.text[offset] ?? "");
  return subjectCovering(endsWord ? { ...cursor, offset: offset - 1 } : cursor);
}

/** The innermost class or module that the cursor is in. Outside any, the first that the file opens. */
export function enclosingNamespace({ program, file, offset }: Cursor): Namespace | undefined {
  const isKeyword = (node: Node): node is NamespaceNode => node.kind === "class" || node.kind === "module";
  const around = (at: number): NamespaceNode | undefined => file.nodesAt(at).findLast(isKeyword);
  // `module Admin` around nothing but `class UsersController` only gives that class its name.
  const innermost = (node: NamespaceNode | undefined): NamespaceNode | undefined => {
    const [only, second] = node?.body ?? [];
    return only && !second && isKeyword(only) ? innermost(only) : node;
  };
  return opened(program, innermost(around(offset) ?? around(offset - 1) ?? file.unit(0).body.find(isKeyword)));
}

/** The class or module that the cursor is on, or else the one that it is in. */
export function namespaceAround(cursor: Cursor): Namespace | undefined {
  const subject = subjectAt(cursor);
  return subject?.kind === "namespace" ? subject.namespace : enclosingNamespace(cursor);
}
