import type { TextEdit } from "../../evidence/finding";
import type { Lines } from "../../syntax/lines";
import type { Node, Span } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { isVerbatimLine } from "./layout";

const LITERAL_KINDS: readonly Node["kind"][] = ["string", "symbol", "regexp", "template", "symbol-template"];
/** A comment on a line of its own that switches a tool off, or on again. */
const SWITCH =
  /^[ \t]*(#\s*(rubocop|standard|mixin-lens)\s*:\s*(disable|todo|enable)(?![\w-])[ \t]*(.*?)(\s+--.*)?)\s*$/;
const NO_COVERAGE = /^[ \t]*(#\s*:nocov:)\s*$/;

/** Whether an offset lies in a string, a heredoc or their like. */
export function isInLiteral(file: SourceFile, offset: number): boolean {
  if (file.outline.verbatim.some(({ start, end }) => start < offset && offset < end)) return true;
  return file.nodesAt(offset).some(({ kind }) => LITERAL_KINDS.includes(kind));
}

/** The `#` comments that start in a stretch of a file. */
export function commentsIn(file: SourceFile, { start, end }: Span): Span[] {
  const comments: Span[] = [];
  for (let at = file.text.indexOf("#", start); at >= 0 && at < end; at = file.text.indexOf("#", at + 1)) {
    if (file.text[at + 1] === "{" || isInLiteral(file, at)) continue;
    const lineEnd = file.lines.end(file.lines.position(at).line);
    comments.push({ start: at, end: lineEnd });
    at = lineEnd;
  }
  return comments;
}

/** The lines from a comment such as `# rubocop:disable X` to the one that ends its effect. */
export interface SwitchedRegion {
  readonly opener: Span;
  /** Without one, the region goes on to the end of the file. */
  readonly closer: Span | undefined;
  /** A comment that ends it. */
  readonly closing: string;
}

const regionsByText = new WeakMap<Lines, readonly SwitchedRegion[]>();

function findRegions(file: SourceFile): SwitchedRegion[] {
  const regions: { opener: Span; closer: Span | undefined; closing: string; tool: string; rules: string[] }[] = [];
  for (let line = 0; line < file.lines.count; line++) {
    const content = file.lines.content(line);
    const [, comment, tool = "nocov", action, list = ""] = SWITCH.exec(content) ?? NO_COVERAGE.exec(content) ?? [];
    if (!comment || isVerbatimLine(file, line)) continue;
    const span = { start: file.lines.start(line) + content.indexOf("#"), end: file.lines.end(line) };
    const rules = list.split(/[\s,]+/).filter((rule) => rule !== "" && rule !== "all");
    const ended = regions
      .filter((region) => !region.closer && region.tool === tool)
      .filter((region) => rules.length === 0 || region.rules.some((rule) => rules.includes(rule)));
    if (action === "enable" || (!action && ended.length > 0)) for (const region of ended) region.closer = span;
    else {
      const closing = action ? `# ${tool}:enable ${list}`.trimEnd() : comment;
      regions.push({ opener: span, closer: undefined, closing, tool, rules });
    }
  }
  return regions;
}

export function switchedRegions(file: SourceFile): readonly SwitchedRegion[] {
  const regions = regionsByText.get(file.lines) ?? findRegions(file);
  regionsByText.set(file.lines, regions);
  return regions;
}

export function covers({ opener, closer }: SwitchedRegion, offset: number): boolean {
  return opener.end <= offset && offset <= (closer?.start ?? Infinity);
}

/** Such a comment belongs to the code above it, and never to the statement below. */
export function closesRegion(file: SourceFile, comment: Span): boolean {
  return switchedRegions(file).some(({ closer }) => closer?.start === comment.start);
}

export function opensRegion(file: SourceFile, comment: Span): boolean {
  return switchedRegions(file).some(({ opener }) => opener.start === comment.start);
}

/** Whether some edits delete a comment that none of them writes again. */
export function losesComment(edits: readonly TextEdit[]): boolean {
  const written = edits.map(({ text }) => text).join("\n");
  return edits.some(({ file, ...span }) =>
    commentsIn(file, span)
      .filter((comment) => !opensRegion(file, comment) && !closesRegion(file, comment))
      .some((comment) => !written.includes(file.slice(comment).trimEnd())),
  );
}
