import type { TextEdit } from "../../evidence/finding";
import type { Span } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { indentationAt, indentUnitOf, isVerbatimLine, lineEndOf } from "./layout";
import { withinColumns } from "./long-lines";

/** A line taken from a file. One that is `verbatim` is never indented. */
export interface LiftedLine {
  readonly text: string;
  readonly verbatim: boolean;
}

/**
 * Ruby to write, a line an entry, in no particular layout. A nested list is one level deeper, and "" is a blank line:
 *
 *     ["def self.included(base)", ["base.extend(ClassMethods)"], "end"]
 *
 * A string is a whole statement, or opens or closes a body, so that the lines can also be joined with `;`.
 */
export type Code = readonly (string | LiftedLine | Code)[];

function isNested(entry: Code[number]): entry is Code {
  return Array.isArray(entry);
}

/** Pieces of code with a blank line between them. */
export function paragraphs(pieces: readonly Code[]): Code {
  return pieces.filter((piece) => piece.length > 0).flatMap((piece, index) => (index > 0 ? ["", ...piece] : piece));
}

/** A stretch of a file as code that can be written elsewhere, at any depth. `edits` within it are made on the way. */
export function liftCode(file: SourceFile, span: Span, edits: readonly TextEdit[] = []): Code {
  const [first, last] = [file.lines.position(span.start).line, file.lines.position(span.end).line];
  let firstIndented = first;
  while (firstIndented < last && isVerbatimLine(file, firstIndented)) firstIndented++;
  const margin = indentationAt(file, file.lines.start(firstIndented));
  const lines: (string | LiftedLine)[] = [];
  for (let line = first; line <= last; line++) {
    const [from, to] = [Math.max(span.start, file.lines.start(line)), Math.min(span.end, file.lines.end(line))];
    const within = edits
      .filter((edit) => edit.file === file && edit.start >= from && edit.end <= to)
      .sort((a, b) => b.start - a.start);
    const text = within.reduce(
      (result, edit) => result.slice(0, edit.start - from) + edit.text + result.slice(edit.end - from),
      file.text.slice(from, to),
    );
    const verbatim = isVerbatimLine(file, line);
    if (verbatim) lines.push({ text, verbatim });
    else if (first === last && !text.includes("#")) lines.push(text);
    else lines.push({ text: text.startsWith(margin) ? text.slice(margin.length) : text.trimStart(), verbatim });
  }
  return lines;
}

function linesOf(code: Code, indentation: string, unit: string): string[] {
  return code.flatMap((entry) => {
    if (isNested(entry)) return linesOf(entry, indentation + unit, unit);
    if (entry === "") return entry;
    if (typeof entry === "string") return withinColumns(entry, indentation, indentation + unit);
    return entry.verbatim || entry.text === "" ? entry.text : indentation + entry.text;
  });
}

/** Code as lines in a file's own layout, each with its indentation, without a line end after the last. */
export function renderCode(file: SourceFile, code: Code, indentation: string): string {
  return linesOf(code, indentation, indentUnitOf(file)).join(lineEndOf(file));
}

/** Code on one line, or undefined if it holds comments or lifted lines. */
export function inlineCode(code: Code): string | undefined {
  const parts = code.map((entry) => {
    if (isNested(entry)) return inlineCode(entry);
    return typeof entry === "string" && !entry.startsWith("#") ? entry : undefined;
  });
  return parts.includes(undefined) ? undefined : parts.filter((part) => part !== "").join("; ");
}
