import { dependOn } from "../dependencies";
import type { BlockNode, NamespaceNode, Node, ParameterNode } from "./nodes";

// The two kinds of node whose statements an edit replaces in place. The node is the key of its body.

export class Block implements BlockNode {
  constructor(
    readonly kind: BlockNode["kind"],
    public start: number,
    public end: number,
    readonly parameters: readonly ParameterNode[],
    private statements: readonly Node[],
  ) {}

  get body(): readonly Node[] {
    dependOn(this);
    return this.statements;
  }

  set body(statements: readonly Node[]) {
    this.statements = statements;
  }
}

export class Declaration implements NamespaceNode {
  constructor(
    readonly kind: NamespaceNode["kind"],
    public start: number,
    public end: number,
    readonly subject: Node,
    readonly superclass: Node | undefined,
    private statements: readonly Node[],
  ) {}

  get body(): readonly Node[] {
    dependOn(this);
    return this.statements;
  }

  set body(statements: readonly Node[]) {
    this.statements = statements;
  }
}
