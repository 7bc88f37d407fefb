import type { BlankedRegions } from "../blanked-regions";
import { type FlatTree, NONE } from "../flat-tree";
import { IMPLICIT_PARAMETER } from "../implicit-parameters";
import type { BlockNode, KeywordNode, ListNode, Node, Span } from "../nodes";

interface Locals {
  readonly names: Set<string>;
  /** A block sees the locals around it; `def`, `class` and `module` start afresh. */
  readonly outer: Locals | undefined;
  /** Set in a block that lists no parameters: the implicit ones that it has used so far. */
  readonly implicit?: Set<string>;
}

/** The state of one file's translation from the grammar's nodes to ours. */
export class Lowering {
  readonly units: BlockNode[] = [];
  readonly verbatim: Span[] = [];
  /** The bodies that no heredoc has claimed yet, the last in the text first. */
  readonly heredocBodies: number[];
  private locals: Locals = { names: new Set(), outer: undefined };

  constructor(
    readonly tree: FlatTree,
    readonly source: string,
    readonly blanked: BlankedRegions,
    private readonly translate: (lowering: Lowering, node: number) => Node,
  ) {
    this.heredocBodies = tree.heredocBodies.toReversed();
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

  /** Takes `it` or `_1` for a parameter of the current block. False where it is the call of a method. */
  useImplicitParameter(name: string): boolean {
    return IMPLICIT_PARAMETER.test(name) && this.locals.implicit?.add(name) !== undefined;
  }

  /** @param implicit Gathers the implicit parameters, if this is a block that can have them. */
  inScope<T>(sight: "open" | "closed", run: () => T, implicit?: Set<string>): T {
    const saved = this.locals;
    this.locals = { names: new Set(), outer: sight === "open" ? saved : undefined, implicit };
    const result = run();
    this.locals = saved;
    return result;
  }
}
