import type { Language, Tree } from "web-tree-sitter";
import { LimitError, LIMITS } from "../limits";
import { FlatTree, NONE } from "./flat-tree";

/*
 * Copies a syntax tree straight out of the parser's memory. The public cursor crosses into WebAssembly several times
 * a node, which costs half as much again as the parse; this costs a twentieth. The price is that it knows the layout of
 * tree-sitter's structures, so web-tree-sitter is pinned to one version, and a test holds this reader against the cursor.
 */

/** A subtree is 8 bytes: a small leaf in place (bit 0 is set), or else a pointer to a record that follows its children. */
const SUBTREE_SIZE = 8;
const Inline = { isInline: 1, visible: 2, extra: 8, symbolByte: 1, paddingByte: 6, sizeByte: 7 } as const;
const Heap = {
  padding: 4,
  size: 16,
  childCount: 36,
  symbol: 40,
  flags: 44,
  production: 66,
  visible: 1,
  extra: 4,
} as const;
const Grammar = { aliasRowLength: 36, aliases: 84 } as const;
/** The parser counts bytes of UTF-16. */
const BYTES_PER_UNIT = 2;

/** A subtree whose children are being read. */
interface Level {
  child: number;
  end: number;
  /** Where the production's row of aliases starts; 0 if it has none. Extras, such as comments, take no place in it. */
  alias: number;
  /** Hidden subtrees hand their children to the nearest visible one, which is `owner`. */
  owner: Level | undefined;
  node: number;
  lastChild: number;
  depth: number;
}

export class TreeReader {
  private readonly flat: FlatTree;
  private readonly named: readonly boolean[];
  private readonly levels: Level[] = [];
  private readonly grammarAddress: number;
  private readonly comment: number;
  private readonly heredocBody: number;

  constructor(
    language: Language,
    private readonly memory: WebAssembly.Memory,
  ) {
    // Used as a property name, a string is interned, and comparing it with a literal is then one pointer check.
    const names = Array.from(language.types, (name) => Object.keys({ [name ?? ""]: true })[0] ?? "");
    this.flat = new FlatTree(names);
    this.named = names.map((_, id) => language.nodeTypeIsNamed(id));
    this.grammarAddress = (language as unknown as readonly [number])[0];
    this.comment = names.indexOf("comment");
    this.heredocBody = names.indexOf("heredoc_body");
  }

  /** The result holds until the next call. */
  read(tree: Tree): FlatTree {
    const { flat, named } = this;
    const root = tree.rootNode.id;
    const view = new DataView(this.memory.buffer);
    const aliases = view.getUint32(this.grammarAddress + Grammar.aliases, true);
    const aliasRowSize = view.getUint16(this.grammarAddress + Grammar.aliasRowLength, true) * 2;
    flat.clear();
    let height = 0;
    let level = this.enter(height, root, root + SUBTREE_SIZE, 0, undefined, NONE, 0);
    let offset = 0;
    for (;;) {
      while (level.child === level.end) {
        const outer = this.levels[--height];
        if (!outer) return flat;
        level = outer;
      }
      const at = level.child;
      level.child += SUBTREE_SIZE;
      const word = view.getUint32(at, true);
      const inline = (word & Inline.isInline) !== 0;
      const flags = inline ? word : view.getUint8(word + Heap.flags);
      let alias = 0;
      if (level.alias !== 0 && (flags & (inline ? Inline.extra : Heap.extra)) === 0) {
        alias = view.getUint16(level.alias, true);
        level.alias += 2;
      }
      const start =
        offset + (inline ? view.getUint8(at + Inline.paddingByte) : view.getUint32(word + Heap.padding, true));
      const end = start + (inline ? view.getUint8(at + Inline.sizeByte) : view.getUint32(word + Heap.size, true));
      const owner = level.owner ?? level;
      let node = NONE;
      let children = inline ? 0 : view.getUint32(word + Heap.childCount, true);
      if (alias !== 0 || (flags & (inline ? Inline.visible : Heap.visible)) !== 0) {
        const type =
          alias || (inline ? view.getUint8(at + Inline.symbolByte) : view.getUint16(word + Heap.symbol, true));
        if (named[type] === false) {
          flat.noteToken(owner.node, type);
          children = 0;
        } else {
          node = this.attach(flat.add(type, start / BYTES_PER_UNIT, end / BYTES_PER_UNIT), type, owner);
        }
      }
      if (children === 0) {
        offset = end;
        continue;
      }
      const production = view.getUint16(word + Heap.production, true);
      const depth = owner.depth + Number(node !== NONE);
      if (depth > LIMITS.nestingDepth)
        throw new LimitError(`it nests deeper than the limit of ${LIMITS.nestingDepth} levels`);
      level = this.enter(
        ++height,
        word - children * SUBTREE_SIZE,
        word,
        production && aliases + production * aliasRowSize,
        node === NONE ? owner : undefined,
        node,
        depth,
      );
    }
  }

  private attach(node: number, type: number, parent: Level): number {
    if (type === this.comment) this.flat.comments.push(node);
    else if (type === this.heredocBody) this.flat.heredocBodies.push(node);
    else if (parent.node !== NONE) {
      this.flat.link(node, parent.node, parent.lastChild);
      parent.lastChild = node;
    }
    return node;
  }

  private enter(
    height: number,
    child: number,
    end: number,
    alias: number,
    owner: Level | undefined,
    node: number,
    depth: number,
  ): Level {
    const level = (this.levels[height] ??= { child, end, alias, owner, node, lastChild: NONE, depth });
    level.child = child;
    level.end = end;
    level.alias = alias;
    level.owner = owner;
    level.node = node;
    level.lastChild = NONE;
    level.depth = depth;
    return level;
  }
}
