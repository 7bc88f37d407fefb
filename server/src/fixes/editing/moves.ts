import type { Location, TextEdit } from "../../evidence/finding";
import type { Node, Span } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { type Body, enclosingStatement, extentOf, isSignature } from "./body";
import type { BodyChange } from "./changes";
import { type Code, liftCode } from "./code";
import { closesRegion, commentsIn, covers, opensRegion, switchedRegions } from "./comments";
import { emptiedHeadings, isSectionHeading } from "./visibility";

/** The lines of a stretch, less the comments that open a region such as `rubocop:disable`. */
function withoutOpeners(file: SourceFile, span: Span, edits: readonly TextEdit[]): Code {
  const openers = switchedRegions(file)
    .filter(({ opener }) => span.start <= opener.start && opener.end <= span.end)
    .map(({ opener }) => file.slice(opener).trim());
  return liftCode(file, span, edits).filter((line) => !openers.includes(textOfLine(line).trim()));
}

function textOfLine(line: Code[number]): string {
  if (typeof line === "string") return line;
  return "text" in line ? line.text : "";
}

/** The lines above a statement that belong to it. `extent` is from `extentOf`. */
export function liftComments(file: SourceFile, extent: Span, statement: Span): Code {
  const { line } = file.lines.position(statement.start);
  if (file.lines.position(extent.start).line === line) return [];
  return withoutOpeners(file, { start: extent.start, end: file.lines.end(line - 1) }, []);
}

/** Every comment of a statement, each on a line of its own, for code that takes its place. */
export function commentsOf(body: Body, statement: Node): string[] {
  const { file } = body;
  return commentsIn(file, extentOf(body, statement))
    .filter((comment) => !opensRegion(file, comment))
    .map((comment) => file.slice(comment).trimEnd());
}

/**
 * A statement with its comments and its `sig`, as code for the place `to`. If it leaves a region such as
 * `rubocop:disable`, it gets one of its own.
 */
export function liftStatement(body: Body, statement: Node, to: Location, edits: readonly TextEdit[] = []): Code {
  const { file } = body;
  const extent = extentOf(body, statement);
  const left = switchedRegions(file)
    .filter((region) => covers(region, statement.start) && !(to.file === file && covers(region, to.start)))
    // One that is about the whole file stays with it.
    .filter(({ opener }) => opener.start > body.owner.start || to.file === file);
  const fromAbove = left.filter(({ opener }) => opener.start < extent.start);
  const leavesOwn = left.length > fromAbove.length;
  return [
    ...fromAbove.map(({ opener }) => file.slice(opener).trimEnd()),
    ...(leavesOwn ? liftCode(file, extent, edits) : withoutOpeners(file, extent, edits)),
    ...left.toReversed().map(({ closing }) => closing),
  ];
}

/** The place just above a statement and its comments. */
export function placeBefore(body: Body, statement: Node): Location {
  const { start } = extentOf(body, statement);
  return { file: body.file, start, end: start };
}

export function placeAfter(body: Body, statement: Node): Location {
  const { end } = extentOf(body, statement);
  return { file: body.file, start: end, end };
}

export function placeAtStart({ file, start }: Body): Location {
  return { file, start, end: start };
}

/** What it takes to remove statements from a body. */
export interface Removal {
  readonly steps: readonly BodyChange[];
  /** The comments of a `private` or `class << self` that goes with them. They belong with the statements. */
  readonly orphans: readonly string[];
  /** Whether the body is a `class << self` that has no other statement. */
  readonly isEmptied: boolean;
}

function removing(body: Body, statements: readonly Node[]): BodyChange[] {
  return statements.map((statement) => ({ body, kind: "remove", statement }));
}

/** Takes statements out, with any `private` or `class << self` that they leave empty. */
export function removalFrom(body: Body, statements: readonly Node[]): Removal {
  const { file, owner } = body;
  // A `private` above `def self.x` was never about it, and stays.
  if (owner.kind !== "singleton-class") return { steps: removing(body, statements), orphans: [], isEmptied: false };
  const headings = emptiedHeadings(body, statements);
  const left = body.statements.filter((each) => !statements.includes(each) && !isSignature(each));
  const shell = left.every(isSectionHeading) ? enclosingStatement({ file, node: owner }) : undefined;
  if (shell?.statement !== owner) {
    const orphans = headings.flatMap((heading) => commentsOf(body, heading));
    return { steps: removing(body, [...statements, ...headings]), orphans, isEmptied: false };
  }
  const extents = statements.map((statement) => extentOf(body, statement));
  const orphans = commentsIn(file, extentOf(shell.body, owner))
    .filter(({ start }) => !extents.some((extent) => extent.start <= start && start < extent.end))
    .filter((comment) => !opensRegion(file, comment) && !closesRegion(file, comment))
    .map((comment) => file.slice(comment).trimEnd());
  return { steps: removing(shell.body, [owner]), orphans, isEmptied: true };
}
