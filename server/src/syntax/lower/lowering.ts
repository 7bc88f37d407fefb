import { type FlatTree, NONE } from "../flat-tree";
import type { BlockNode, KeywordNode, ListNode, Node, Span } from "../nodes";

interface Locals {
  readonly names: Set<string>;
  /** A block sees the locals around it; `def`, `class` and `module` start afresh. */
  readonly outer: Locals | undefined;
}

/** The state of one file's translation from the grammar's nodes to ours. */
export class Lowering {
  readonly units: BlockNode[] = [];
  readonly verbatim: Span[] = [];
  /** The bodies that no heredoc has claimed yet, the last in the text first. */
  readonly heredocBodies: number[];
  /** The blanked regions that have no `unparsed` node yet. */
  private readonly unmarked: Set<Span>;
  private locals: Locals = { names: new Set(), outer: undefined };

  constructor(
    readonly tree: FlatTree,
    readonly source: string,
    /** Regions that were blanked to make the rest parse. Each left one identifier at its start. */
    blanked: readonly Span[],
    private readonly translate: (lowering: Lowering, node: number) => Node,
  ) {
    this.unmarked = new Set(blanked);
    this.heredocBodies = tree.heredocBodies.toReversed();
  }

  /** The node for a blanked region that starts in a stretch of the text, once for each region. */
  unparsedIn(start: number, end: number): Node | undefined {
    if (this.unmarked.size === 0) return undefined;
    for (const region of this.unmarked) {
      if (region.start >= start && region.start < end && this.unmarked.delete(region))
        return { kind: "unparsed", start: region.start, end: region.end };
    }
    return undefined;
  }

  lower(node: number): Node {
    return node === NONE ? { kind: "nil", start: 0, end: 0 } : this.translate(this, node);
  }

  lowerChildren(node: number): Node[] {
    const nodes: Node[] = [];
    for (let child = this.tree.first(node); child !== NONE; child = this.tree.next(child)) {
      if (this.tree.type(child) !== "empty_statement") nodes.push(this.lower(child));
    }
    return nodes;
  }

  text(node: number): string {
    return this.source.slice(this.tree.start(node), this.tree.end(node));
  }

  keyword(kind: KeywordNode["kind"], node: number): KeywordNode {
    return { kind, start: this.tree.start(node), end: this.tree.end(node) };
  }

  list(kind: ListNode["kind"], node: number, items: readonly Node[]): ListNode {
    return { kind, start: this.tree.start(node), end: this.tree.end(node), items };
  }

  declare(name: string): void {
    this.locals.names.add(name);
  }

  isLocal(name: string): boolean {
    for (let scope: Locals | undefined = this.locals; scope; scope = scope.outer)
      if (scope.names.has(name)) return true;
    return false;
  }

  inScope<T>(sight: "open" | "closed", run: () => T): T {
    const saved = this.locals;
    this.locals = { names: new Set(), outer: sight === "open" ? saved : undefined };
    const result = run();
    this.locals = saved;
    return result;
  }
}
