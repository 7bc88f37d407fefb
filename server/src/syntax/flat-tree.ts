import type { Language, Tree } from "web-tree-sitter";
import { LimitError, LIMITS } from "../limits";

/** Types that never have a named child, so the cursor need not try to enter them. */
const LEAVES = new Set([
  "identifier", "constant", "instance_variable", "class_variable", "global_variable", "simple_symbol", "hash_key_symbol",
  "string_content", "escape_sequence", "heredoc_content", "heredoc_beginning", "heredoc_end", "comment", "integer", "float",
  "self", "nil", "true", "false", "super", "operator", "character",
]);

export const NONE = -1;

/**
 * The named nodes of a syntax tree, copied out of WebAssembly in one pass. Every question put to the parser's own
 * nodes crosses that boundary, and costs more than all that we do with the answer. A node is its index; 0 is the root.
 */
export class FlatTree {
  readonly types: string[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** The first anonymous child: the operator of a `binary`, the dot of a `call`. */
  readonly tokens: (string | undefined)[] = [];
  private readonly firsts: number[] = [];
  private readonly nexts: number[] = [];
  /** Comments and heredoc bodies float between tokens, so they are nobody's child here. */
  readonly comments: number[] = [];
  readonly heredocBodies: number[] = [];

  constructor(tree: Tree, grammar: NodeTypes) {
    const cursor = tree.walk();
    const parents: number[] = [];
    const lastChildren: number[] = [];
    try {
      for (;;) {
        const id = cursor.nodeTypeId;
        const type = grammar.names[id] ?? "ERROR";
        if (grammar.anonymous[id]) {
          this.tokens[parents[parents.length - 1] ?? 0] ??= type;
        } else {
          const node = this.add(type, cursor.startIndex, cursor.endIndex);
          if (type === "comment") this.comments.push(node);
          else if (type === "heredoc_body") this.heredocBodies.push(node);
          else this.link(node, parents, lastChildren);
          if (!grammar.leaf[id] && cursor.gotoFirstChild()) {
            if (parents.push(node) > LIMITS.nestingDepth) throw new LimitError(`it nests deeper than the limit of ${LIMITS.nestingDepth} levels`);
            lastChildren.push(NONE);
            continue;
          }
        }
        while (!cursor.gotoNextSibling()) {
          if (parents.pop() === undefined) return;
          lastChildren.pop();
          cursor.gotoParent();
        }
      }
    } finally {
      cursor.delete();
    }
  }

  private add(type: string, start: number, end: number): number {
    this.starts.push(start);
    this.ends.push(end);
    this.tokens.push(undefined);
    this.firsts.push(NONE);
    this.nexts.push(NONE);
    return this.types.push(type) - 1;
  }

  private link(node: number, parents: readonly number[], lastChildren: number[]): void {
    const depth = parents.length - 1;
    if (depth < 0) return;
    const previous = lastChildren[depth] ?? NONE;
    if (previous === NONE) this.firsts[parents[depth] ?? 0] = node;
    else this.nexts[previous] = node;
    lastChildren[depth] = node;
  }

  type(node: number): string {
    return node === NONE ? "" : (this.types[node] ?? "");
  }

  start(node: number): number {
    return this.starts[node] ?? 0;
  }

  end(node: number): number {
    return this.ends[node] ?? 0;
  }

  first(node: number): number {
    return node === NONE ? NONE : (this.firsts[node] ?? NONE);
  }

  next(node: number): number {
    return node === NONE ? NONE : (this.nexts[node] ?? NONE);
  }

  children(node: number): number[] {
    const found: number[] = [];
    for (let child = this.first(node); child !== NONE; child = this.next(child)) found.push(child);
    return found;
  }
}

/** Facts about each node type of the grammar, by its number. */
export interface NodeTypes {
  readonly names: readonly string[];
  readonly anonymous: readonly boolean[];
  readonly leaf: readonly boolean[];
}

export function nodeTypesOf(language: Language): NodeTypes {
  // Used as a property name, a string is interned, and comparing it with a literal is then one pointer check.
  const names = Array.from(language.types, (name) => Object.keys({ [name ?? ""]: true })[0] ?? "");
  return { names, anonymous: names.map((_, id) => !language.nodeTypeIsNamed(id)), leaf: names.map((name) => LEAVES.has(name)) };
}
