import type { Scope } from "../../graph/context";
import type { Method } from "../../graph/method";
import type { CallNode, Node, SuperNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import type { Selves } from "./selves";

/** What is known of a stretch of code over all the times that it may run. */
export interface Region {
  /** The file, class body, method body or block. */
  readonly node: Node;
  /** Undefined where `self` may be anything, as in a block that is given to a macro which we cannot see. */
  readonly selves: Selves | undefined;
  /** Its lexical scope. There are several if, say, it stands in `class << base` in a hook with several hosts. */
  readonly scopes: readonly Scope[];
  /** The methods that it is the body of, or a plain block in. One `def` makes several if it runs for several hosts. */
  readonly methods: readonly Method[];
  /** The region around it in the same unit. */
  readonly outer: Region | undefined;
  /** Set in the body of a scope, where `self` is a relation that passes most calls on to the class in `selves`. */
  readonly onRelation?: boolean;
  /** Set in a block that we only take to keep its `self`, with the call that it is given to. A lambda has none. */
  readonly assumed?: { readonly call: CallNode | undefined };
}

interface Use<T extends Node> extends Site<T> {
  readonly unit: number;
  readonly region: Region;
  /** Whether it stands in a branch or block, or after an early `return`, of its method or body. */
  readonly conditional: boolean;
}

/** A call. `x.send(:name, a)` counts as a call of `name` with `a`, and `x.y ||= v` as calls of `y` and of `y=`. */
export interface CallUse extends Use<CallNode> {
  readonly name: string;
  readonly args: readonly Node[];
  /** The argument that names the method, if `node` is another call: `send`, `method`, a macro, or one with `&:name`. */
  readonly symbol: Node | undefined;
  readonly receivers: Selves | undefined;
  /** Whether it has no receiver, or `self`. */
  readonly onSelf: boolean;
  /** Whether the code is prepared for it to fail, or has first tested what kind of object it deals with. */
  readonly guarded: boolean;
}

/**
 * `write` is `=`, `default` is `||=`, `update` is `+=` and the like, `mutate` is a change in place such as `<<`,
 * and `test` is `defined?`.
 */
export type AccessKind = "read" | "write" | "default" | "update" | "mutate" | "test";

/** An `@x` or `@@x`. The node is the variable, or a call such as `instance_variable_get(:@x)`. */
export interface VariableUse extends Use<Node> {
  readonly name: string;
  readonly access: AccessKind;
  /** For `@x`, whose variable it is. For `class_variable_get` and its kin, their receiver. */
  readonly holders: Selves | undefined;
  /** The assignment or the mutating call, if it is one. */
  readonly statement: Node | undefined;
}

export type SuperUse = Use<SuperNode>;

/** One unit of a file, resolved against the graph. */
export interface UnitUses {
  /** Outermost first. */
  readonly regions: readonly Region[];
  readonly calls: readonly CallUse[];
  readonly variables: readonly VariableUse[];
  readonly supers: readonly SuperUse[];
}

/** The innermost region of a unit around an offset. */
export function regionAt({ regions }: UnitUses, offset: number): Region | undefined {
  return regions.findLast(({ node }) => offset >= bodyStart(node) && offset < node.end) ?? regions[0];
}

/** The name and the superclass in `class A < B` belong to the code around it. */
function bodyStart(node: Node): number {
  return node.kind === "class" || node.kind === "module" || node.kind === "singleton-class"
    ? (node.superclass ?? node.subject).end
    : node.start;
}

/** `self.class.rate` */
export function isOnOwnClass({ node: { receiver } }: Pick<CallUse, "node">): boolean {
  return receiver?.kind === "call" && receiver.name === "class" && receiver.receiver?.kind === "self";
}
