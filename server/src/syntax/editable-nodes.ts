import { dependOn } from "../dependencies";
import type { BlockNode, NamespaceNode, Node, ParameterNode } from "./nodes";

/** A node whose statements an edit replaces in place. The node is the key of its body. */
abstract class Editable {
  constructor(private statements: readonly Node[]) {}

  get body(): readonly Node[] {
    dependOn(this);
    return this.statements;
  }

  set body(statements: readonly Node[]) {
    this.statements = statements;
  }
}

export class Block extends Editable implements BlockNode {
  constructor(
    readonly kind: BlockNode["kind"],
    public start: number,
    public end: number,
    readonly parameters: readonly ParameterNode[],
    body: readonly Node[],
  ) {
    super(body);
  }
}

export class Declaration extends Editable implements NamespaceNode {
  constructor(
    readonly kind: NamespaceNode["kind"],
    public start: number,
    public end: number,
    readonly subject: Node,
    readonly superclass: Node | undefined,
    body: readonly Node[],
  ) {
    super(body);
  }
}
