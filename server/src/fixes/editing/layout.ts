import type { Lines } from "../../syntax/lines";
import type { Span } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";

const OPENER = /^([ \t]*)(?:class|module|def)\s/;

/** The line end that a file uses. */
export function lineEndOf(file: SourceFile): string {
  return /\r\n?|\n/.exec(file.text)?.[0] ?? "\n";
}

/** Whether a line starts inside a heredoc, a multi-line literal or an `=begin` comment, so that indenting it would change it. */
export function isVerbatimLine(file: SourceFile, line: number): boolean {
  const offset = file.lines.start(line);
  return file.outline.verbatim.some(
    ({ start, end }) => offset < end && (start < offset || (start === offset && file.text[start] === "=")),
  );
}

/** The indentation of the line that holds an offset. */
export function indentationAt(file: SourceFile, offset: number): string {
  return /^[ \t]*/.exec(file.lines.content(file.lines.position(offset).line))?.[0] ?? "";
}

/** By the file's lines, which an edit replaces. */
const indentUnits = new WeakMap<Lines, string>();

/** One level of a file's indentation: the step that most of its definitions take, or else two spaces. */
export function indentUnitOf(file: SourceFile): string {
  const unit = indentUnits.get(file.lines) ?? commonestStep(file);
  indentUnits.set(file.lines, unit);
  return unit;
}

function commonestStep(file: SourceFile): string {
  const votes = new Map<string, number>();
  for (let line = 0; line + 1 < file.lines.count; line++) {
    const outer = OPENER.exec(file.lines.content(line))?.[1];
    const inner =
      outer === undefined
        ? undefined
        : /^[ \t]*(?=\S)/.exec(file.lines.content(line + 1) || file.lines.content(line + 2))?.[0];
    if (outer === undefined || !inner?.startsWith(outer) || inner === outer || isVerbatimLine(file, line + 1)) continue;
    const step = inner.slice(outer.length);
    votes.set(step, (votes.get(step) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "  ";
}

export function hasLineBreak(file: SourceFile, span: Span): boolean {
  return /[\r\n]/.test(file.slice(span));
}

/** Whether only indentation precedes an offset on its line. */
export function startsLine(file: SourceFile, offset: number): boolean {
  return file.lines.position(offset).character === indentationAt(file, offset).length;
}

/** Where the heredoc body or `=begin` comment that starts at an offset ends. A heredoc's body starts with the line break before it. */
function endOfFloatingText(file: SourceFile, offset: number): number | undefined {
  return /[\s=]/.test(file.text[offset] ?? "")
    ? file.outline.verbatim.find(({ start }) => start === offset)?.end
    : undefined;
}

/** The comments and heredoc bodies from an offset on, and where the next code starts. */
export function scanTrivia(file: SourceFile, from: number): { comments: Span[]; heredocs: Span[]; end: number } {
  const comments: Span[] = [];
  const heredocs: Span[] = [];
  let at = from;
  for (;;) {
    const character = file.text[at] ?? "";
    const end = character === "#" ? file.lines.end(file.lines.position(at).line) : endOfFloatingText(file, at);
    if (end !== undefined) (character === "#" || character === "=" ? comments : heredocs).push({ start: at, end });
    else if (!/[\s;]/.test(character)) return { comments, heredocs, end: at };
    at = end ?? at + 1;
  }
}

/** Where code that ends at an offset really ends: after the comment on its line, and after the bodies of its heredocs. */
export function endWithTrailers(file: SourceFile, offset: number): number {
  const {
    comments: [comment],
    heredocs,
  } = scanTrivia(file, offset);
  return (
    heredocs.at(-1)?.end ??
    (comment && !hasLineBreak(file, { start: offset, end: comment.start }) ? comment.end : offset)
  );
}

/** Whether a heredoc opens on the line of an offset. Its body must follow that line, so the line cannot be split. */
export function opensHeredoc(file: SourceFile, offset: number): boolean {
  const { line } = file.lines.position(offset);
  return file.outline.verbatim.some(
    ({ start }) => start >= offset && start < file.lines.start(line + 1) && /\s/.test(file.text[start] ?? ""),
  );
}
