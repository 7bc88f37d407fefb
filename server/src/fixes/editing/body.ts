import type { BlockNode, DefNode, NamespaceNode, Node, Span } from "../../syntax/nodes";
import type { Site, SourceFile } from "../../syntax/source-file";
import { closesRegion } from "./comments";
import { endWithTrailers, scanTrivia, startsLine } from "./layout";

export type BodyOwner = NamespaceNode | DefNode | BlockNode;

/** The statements of a class, module, `class <<`, method or block, and the text around them. */
export interface Body {
  readonly file: SourceFile;
  readonly owner: BodyOwner;
  /** Without those of `rescue`, `else` and `ensure` clauses. */
  readonly statements: readonly Node[];
  /** Where the header ends: after `module A`, `def a(b)` or `do |a|`. */
  readonly start: number;
  /** Where the closing `end`, `}` or `rescue` starts. An endless `def` has none. */
  readonly end: number | undefined;
}

/** A statement with its comments and its `sig`, or a comment that stands by itself. */
export interface Piece extends Span {
  readonly statement: Node | undefined;
}

/** The offset after the first `closer` that is not in a comment. */
function after(file: SourceFile, from: number, closer: RegExp): number {
  let at = from;
  while (at < file.text.length && !closer.test(file.text[(at = scanTrivia(file, at).end)] ?? "")) at++;
  return at + 1;
}

function headerEnd(file: SourceFile, owner: BodyOwner): number {
  if ("subject" in owner) return (owner.superclass ?? owner.subject).end;
  const { start, parameters } = owner.kind === "def" ? file.unit(owner.unit) : owner;
  const last = parameters.at(-1)?.end;
  if (owner.kind === "def")
    return /^[ \t]*\(/.test(file.text.slice(start, owner.end)) ? after(file, last ?? start, /\)/) : (last ?? start);
  const opener = /\{|\bdo\b/g;
  opener.lastIndex = owner.kind === "lambda" ? (last ?? start) : start;
  const opened = opener.test(file.text) ? opener.lastIndex : start;
  const next = scanTrivia(file, opened).end;
  return file.text[next] === "|" ? after(file, last ?? next + 1, /\|/) : opened;
}

/** A body with `rescue` or `ensure` clauses is one `begin` node, and so is the statement `a rescue b`. */
function mainStatements(file: SourceFile, nodes: readonly Node[]): readonly Node[] {
  const [only] = nodes;
  const rescue = only?.kind === "begin" ? only.rescues[0] : undefined;
  if (nodes.length !== 1 || only?.kind !== "begin" || (rescue && !/^rescue\b/.test(file.slice(rescue)))) return nodes;
  return only.body.filter(({ start }) => !rescue || start < rescue.start);
}

export function bodyOf({ file, node: owner }: Site<BodyOwner>): Body {
  const statements = mainStatements(file, owner.kind === "def" ? file.unit(owner.unit).body : owner.body);
  const start = headerEnd(file, owner);
  const endless = owner.kind === "def" && file.text[scanTrivia(file, start).end] === "=";
  return {
    file,
    owner,
    statements,
    start,
    end: endless ? undefined : scanTrivia(file, statements.at(-1)?.end ?? start).end,
  };
}

function ownsBody(node: Node): node is BodyOwner {
  return "subject" in node
    ? node.kind !== "case"
    : node.kind === "def" || node.kind === "block" || node.kind === "lambda";
}

/** The innermost body around a node, and that body's statement which is or holds the node. Undefined at the top level of a file. */
export function enclosingStatement({ file, node }: Site): { body: Body; statement: Node } | undefined {
  const nodes = file.nodesAt(node.start);
  const outer = nodes.slice(1, nodes.includes(node) ? nodes.indexOf(node) : undefined);
  // The block that follows a `def` is the root of its unit.
  const owner = outer.findLast((each, index): each is BodyOwner => ownsBody(each) && outer[index - 1]?.kind !== "def");
  const body = owner && bodyOf({ file, node: owner });
  const statement = body?.statements.find(({ start, end }) => start <= node.start && node.end <= end);
  return body && statement && { body, statement };
}

/** Sorbet's `sig { ... }`, which applies to the next method that is defined. */
export function isSignature(node: Node): boolean {
  return node.kind === "call" && node.name === "sig" && node.block !== undefined;
}

function onNextLine(file: SourceFile, above: Span, below: number): boolean {
  return file.lines.position(above.end).line + 1 >= file.lines.position(below).line;
}

/** How many of the comments above a statement belong to it: those that reach down to it without a blank line. */
function attachedComments(file: SourceFile, comments: readonly Span[], statement: Node): number {
  let count = 0;
  let below = statement.start;
  for (const comment of comments.toReversed()) {
    if (!startsLine(file, comment.start) || !onNextLine(file, comment, below) || closesRegion(file, comment)) break;
    below = comment.start;
    count++;
  }
  return count;
}

/** All the text of a body, in order. Only spaces, line ends and `;` lie between the pieces. */
export function piecesOf({ file, statements, start }: Body): Piece[] {
  const pieces: Piece[] = [];
  const alone = (comment: Span): Piece => ({ ...comment, statement: undefined });
  let at = endWithTrailers(file, start);
  for (const statement of statements) {
    const { comments } = scanTrivia(file, at);
    const attached = comments.splice(comments.length - attachedComments(file, comments, statement));
    const previous = pieces.at(-1)?.statement;
    const signature = previous && isSignature(previous) ? pieces.pop() : undefined;
    if (!signature) pieces.push(...comments.map(alone));
    at = endWithTrailers(file, statement.end);
    pieces.push({ start: (signature ?? attached[0] ?? statement).start, end: at, statement });
  }
  return [...pieces, ...scanTrivia(file, at).comments.map(alone)];
}

/** A statement with the comments above and after it, its `sig`, and the bodies of its heredocs. */
export function extentOf(body: Body, statement: Node): Span {
  return piecesOf(body).find((piece) => piece.statement === statement) ?? statement;
}
