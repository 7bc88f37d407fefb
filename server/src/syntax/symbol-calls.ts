import { type CallNode, literalName, type Node, type TextNode } from "./nodes";
import { Role } from "./roles";

/** A call that is written as a symbol, and that another call makes on the author's behalf. */
export interface SymbolCall {
  readonly symbol: TextNode;
  /**
   * `receiver`: that of the call that holds it, as in `order.method(:total)`. `unknown`: as in `map(&:total)`.
   * `instances`: those of `self`, as `:order` in `delegate :total, to: :order`. `delegate`: its `to:`, as `:total` there.
   */
  readonly on: "receiver" | "unknown" | "instances" | "delegate";
}

const NONE: readonly SymbolCall[] = [];

function isSymbol(node: Node | undefined): node is TextNode {
  return node?.kind === "symbol";
}

/** The value of `to:` in `delegate :total, to: :order`. */
export function delegateOf({ name, args }: CallNode): Node | undefined {
  const options = name === "delegate" ? args.at(-1) : undefined;
  if (options?.kind !== "hash") return undefined;
  const pair = options.items.find((item) => item.kind === "pair" && literalName(item.left) === "to");
  return pair?.kind === "pair" ? pair.right : undefined;
}

export function symbolCallsIn(node: CallNode): readonly SymbolCall[] {
  const { name, args, block } = node;
  if (block?.kind === "block-pass" && isSymbol(block.value)) return [{ symbol: block.value, on: "unknown" }];
  if (name === "method" && args.length === 1 && isSymbol(args[0])) return [{ symbol: args[0], on: "receiver" }];
  const target = delegateOf(node);
  if (!target) return NONE;
  const delegated = args.filter(isSymbol).map((symbol): SymbolCall => ({ symbol, on: "delegate" }));
  return isSymbol(target) && /^[a-z_]/.test(target.text)
    ? [...delegated, { symbol: target, on: "instances" }]
    : delegated;
}

/** `outer` is the role of the call that holds the symbol. */
export function roleOfSymbolCall(on: SymbolCall["on"], outer: Role): Role {
  if (on === "receiver") return outer;
  return on === "unknown" ? Role.blindCall : Role.shownCall;
}
