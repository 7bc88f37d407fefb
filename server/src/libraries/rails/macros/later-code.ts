import type { Graph } from "../../../graph/graph";
import type { Namespace } from "../../../graph/namespace";
import type { MacroCall } from "../../../graph/trace";
import type { Value } from "../../../graph/value";
import { option } from "../../../loader/call";
import { type BlockNode, literalName, type Node, type TextNode } from "../../../syntax/nodes";
import { sentName } from "../../../syntax/receivers";
import { associatedClass } from "../associated-class";
import type { BlockSelf, Macro } from "./macro";
import { macroOf } from "./table";

// The code that a macro is handed for Rails to run later: methods that symbols name, blocks and lambdas.

/** A symbol in a macro's call that names an instance method of the macro's host. */
export interface NamedMethod {
  readonly symbol: TextNode;
  /** False for one that is only referred to, as in `skip_before_action :authenticate`. */
  readonly isCalled: boolean;
}

/** What a block's `self` is, as the class in which its calls are looked up. */
export interface RailsSelf {
  readonly lookup: Namespace;
  /** A relation answers its own methods, and passes the others on to its class. */
  readonly isRelation: boolean;
}

const KINDS_OF_CALLBACK = /^(before|around|after)$/;

function symbolsIn(node: Node): TextNode[] {
  if (node.kind === "array") return node.items.flatMap(symbolsIn);
  return node.kind === "symbol" ? [node] : [];
}

/** `presence: { if: :paid? }` counts as `if: :paid?` does. */
function symbolsOfOptions(hash: Node | undefined, options: readonly string[]): TextNode[] {
  return (hash?.kind === "hash" ? hash.items : []).flatMap((pair) => {
    if (pair.kind !== "pair") return [];
    if (options.includes(literalName(pair.left) ?? "")) return symbolsIn(pair.right);
    return symbolsOfOptions(pair.right, options);
  });
}

/** The validators that take a method for a bound. One of the application's own may mean anything by `in:`. */
const BOUNDED_VALIDATORS = /^(inclusion|exclusion|length|numericality|comparison)$/;

function symbolsOfValues(hash: Node | undefined, options: readonly string[]): TextNode[] {
  return (hash?.kind === "hash" ? hash.items : []).flatMap((pair) => {
    if (pair.kind !== "pair") return [];
    const key = literalName(pair.left) ?? "";
    if (options.includes(key)) return pair.right.kind === "symbol" ? [pair.right] : [];
    return BOUNDED_VALIDATORS.test(key) ? symbolsOfValues(pair.right, options) : [];
  });
}

function symbolsOfArguments({ callsArguments }: Macro, args: readonly Node[]): TextNode[] {
  if (callsArguments === undefined) return [];
  const symbols = args.flatMap(symbolsIn);
  return callsArguments === true ? symbols : symbols.slice(1).filter(({ text }) => !KINDS_OF_CALLBACK.test(text));
}

/** The symbols in the text of a macro's call that name methods. */
export function methodsNamedIn(macroCall: MacroCall): NamedMethod[] {
  const { node } = macroCall.site;
  if (node.kind !== "call") return [];
  const macro = macroOf(macroCall);
  const args = sentName(node) === undefined ? node.args : node.args.slice(1);
  const options = [...(macro.callsOptions ?? []), ...(macro.namingOptions ?? [])];
  const isCalled = !macroCall.name.startsWith("skip_");
  const ofOptions = [
    ...symbolsOfOptions(args.at(-1), options),
    ...symbolsOfValues(args.at(-1), macro.valueOptions ?? []),
  ];
  return [
    ...symbolsOfArguments(macro, args).map((symbol) => ({ symbol, isCalled })),
    ...ofOptions.map((symbol) => ({ symbol, isCalled: true })),
  ];
}

function blocksIn(value: Value | undefined): BlockNode[] {
  if (value?.type === "array") return value.items.flatMap((item) => (item.type === "closure" ? item.site.node : []));
  return value?.type === "closure" ? [value.site.node] : [];
}

function valuesOfOptions({ args }: MacroCall): Value[] {
  const last = args.at(-1);
  return last?.type === "hash" ? [...last.entries.values()].map(([, value]) => value) : [];
}

function selfFor(graph: Graph, macroCall: MacroCall, self: BlockSelf | undefined): RailsSelf | undefined {
  const { host } = macroCall;
  if (self === undefined) return undefined;
  if (self === "instance") return { lookup: host, isRelation: false };
  const model = self === "associated" ? associatedClass(graph, macroCall) : host;
  return model && { lookup: model.singleton, isRelation: self !== "class" };
}

/** The blocks and lambdas that a macro was given, each with the `self` that Rails runs it with, if we know it. */
export function blocksGivenTo(graph: Graph, macroCall: MacroCall): [BlockNode, RailsSelf | undefined][] {
  const { self, callsOptions = [], evaluatesOptions } = macroOf(macroCall);
  // The block of a scope or an association is the body of a module that extends it.
  const extendsIt = self === "associated" || macroCall.name === "scope";
  const own = [...macroCall.args, extendsIt ? undefined : macroCall.block].flatMap(blocksIn);
  const options = evaluatesOptions ? valuesOfOptions(macroCall) : callsOptions.map((name) => option(macroCall, name));
  const conditions = options.flatMap(blocksIn);
  const given = (blocks: BlockNode[], kind: BlockSelf | undefined): [BlockNode, RailsSelf | undefined][] =>
    blocks.map((block) => [block, selfFor(graph, macroCall, kind)]);
  return [...given(own, self), ...given(conditions, "instance")];
}
