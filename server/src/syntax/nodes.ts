/** A stretch of a file's text, in UTF-16 code units. */
export interface Span {
  start: number;
  end: number;
}

/** `root` is the empty scope of `::X`, `file` is `__FILE__`, and `unparsed` stands for text that did not parse. */
export interface KeywordNode extends Span {
  readonly kind: "nil" | "true" | "false" | "self" | "root" | "file" | "unparsed";
}

export interface TextNode extends Span {
  readonly kind: "string" | "symbol" | "number" | "regexp";
  readonly text: string;
}

export interface VariableNode extends Span {
  readonly kind: "local" | "ivar" | "cvar" | "global";
  /** With its sigil: `@x`, `@@x`. */
  readonly name: string;
}

/**
 * `template` and `symbol-template` are interpolated literals, `targets` is the left of `a, b = ...`, and
 * `opaque` is any expression whose parts run but whose value we do not model.
 */
export interface ListNode extends Span {
  readonly kind:
    "array" | "hash" | "template" | "symbol-template" | "sequence" | "opaque" | "targets" | "undef" | "yield";
  readonly items: readonly Node[];
}

export interface UnaryNode extends Span {
  readonly kind: "splat" | "double-splat" | "block-pass" | "not" | "defined" | "return" | "next" | "break";
  readonly value: Node;
}

/** For `alias`, `left` is the new name. */
export interface BinaryNode extends Span {
  readonly kind: "pair" | "and" | "or" | "alias";
  readonly left: Node;
  readonly right: Node;
}

export interface ConstantNode extends Span {
  readonly kind: "constant";
  readonly name: string;
  readonly scope: Node | undefined;
}

/** `x.y = v` and `x[k] = v` are calls of `y=` and `[]=`. In `x.y ||= v`, the target is the call of the reader. */
export interface AssignNode extends Span {
  readonly kind: "assign";
  readonly target: Node;
  /** Empty for `=`, else what precedes it: `||`, `+` ... */
  readonly operator: string;
  readonly value: Node;
}

export interface CallNode extends Span {
  readonly kind: "call";
  readonly receiver: Node | undefined;
  readonly name: string;
  nameStart: number;
  /** Keyword arguments are one trailing `hash`. */
  readonly args: readonly Node[];
  readonly block: BlockNode | UnaryNode | undefined;
  /** `bare` is a lone identifier, which could have been a local. `safe` is `&.`. */
  readonly style: "plain" | "bare" | "safe";
}

export interface SuperNode extends Span {
  readonly kind: "super";
  /** Undefined for a bare `super`, which passes on the method's own arguments. */
  readonly args: readonly Node[] | undefined;
  readonly block: BlockNode | UnaryNode | undefined;
}

export const PARAMETER_ROLES = [
  "required",
  "optional",
  "rest",
  "keyword",
  "keyword-rest",
  "block",
  "destructured",
] as const;

/** An anonymous parameter is named by its sigil: `*`, `**` or `&`. */
export interface ParameterNode extends Span {
  readonly kind: "parameter";
  readonly name: string;
  readonly role: (typeof PARAMETER_ROLES)[number];
  /** The default, or the `targets` of a destructured parameter. */
  readonly value: Node | undefined;
}

/** A block, a `->` literal, the body of a method, or a whole file. */
export interface BlockNode extends Span {
  readonly kind: "block" | "lambda";
  readonly parameters: readonly ParameterNode[];
  /** Only `SourceFile.revise` and `SourceFile.amend` replace it. */
  body: readonly Node[];
}

export interface DefNode extends Span {
  readonly kind: "def";
  readonly name: string;
  nameStart: number;
  /** The `x` of `def x.name`. */
  readonly target: Node | undefined;
  /** Which unit of the file holds the parameters and the body: see `SourceFile.unit`. `SourceFile.amend` may renumber it. */
  unit: number;
}

/** `class subject < superclass`, `module subject` or `class << subject`. */
export interface NamespaceNode extends Span {
  readonly kind: "class" | "module" | "singleton-class";
  readonly subject: Node;
  readonly superclass: Node | undefined;
  /** Only `SourceFile.amend` replaces it. */
  body: readonly Node[];
}

/** Every two-way branch: `unless` and the modifiers too. */
export interface IfNode extends Span {
  readonly kind: "if";
  readonly test: Node;
  readonly then: readonly Node[];
  readonly otherwise: readonly Node[];
}

/** A `when`, `in` or `rescue` clause, or a loop. */
export interface ClauseNode extends Span {
  readonly kind: "clause" | "loop";
  readonly tests: readonly Node[];
  readonly body: readonly Node[];
}

export interface CaseNode extends Span {
  readonly kind: "case";
  readonly subject: Node | undefined;
  readonly clauses: readonly ClauseNode[];
  readonly otherwise: readonly Node[];
}

/** Code with `rescue` or `ensure` clauses. An `else` clause is the tail of `body`. */
export interface BeginNode extends Span {
  readonly kind: "begin";
  readonly body: readonly Node[];
  readonly rescues: readonly ClauseNode[];
  readonly ensure: readonly Node[];
}

export type Node =
  | KeywordNode
  | TextNode
  | VariableNode
  | ListNode
  | UnaryNode
  | BinaryNode
  | ConstantNode
  | AssignNode
  | CallNode
  | SuperNode
  | ParameterNode
  | BlockNode
  | DefNode
  | NamespaceNode
  | IfNode
  | ClauseNode
  | CaseNode
  | BeginNode;

/** Where the method's name is written. The `=` of `x.y = v` is not part of it. */
export function nameSpan(node: CallNode | DefNode): Span {
  const written = node.kind === "call" && /[\p{L}\p{N}_]=$/u.test(node.name) ? node.name.length - 1 : node.name.length;
  return { start: node.nameStart, end: Math.min(node.nameStart + written, node.end) };
}

/** The text of a symbol or of a string without interpolation. */
export function literalName(node: Node | undefined): string | undefined {
  return node?.kind === "symbol" || node?.kind === "string" ? node.text : undefined;
}

/** `A::B` or `::A` as written, if the path consists of constants alone. */
export function constantPath(node: Node): string | undefined {
  if (node.kind === "root") return "";
  if (node.kind !== "constant") return undefined;
  if (!node.scope) return node.name;
  const scope = constantPath(node.scope);
  return scope === undefined ? undefined : `${scope}::${node.name}`;
}
