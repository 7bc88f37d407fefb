import type { TextEdit } from "../../evidence/finding";
import type { Node } from "../../syntax/nodes";
import { type Body, type Piece, piecesOf } from "./body";
import { type Code, inlineCode, renderCode } from "./code";
import { type Edits, narrowed, replace } from "./edits";
import { hasLineBreak, indentationAt, indentUnitOf, lineEndOf, opensHeredoc, startsLine } from "./layout";
import { MAX_COLUMNS } from "./long-lines";
import { type Change, type Stretch, stretchesOf } from "./stretches";

/** Whether people set such code off with blank lines in a class or module. */
function standsApart(text: string): boolean {
  return /[\r\n]|^#|^\s*(def|class|module|private|protected|public)\b/.test(text);
}

/** The text of a stretch in a body that stands on one line. Undefined if the code needs lines of its own. */
function inlineText({ file, owner, end }: Body, { before, after, added }: Stretch): string | undefined {
  const code = inlineCode(added.flat());
  if (code === undefined || end === undefined) return undefined;
  const isBlock = owner.kind === "block" || owner.kind === "lambda";
  const opening = before || !isBlock ? "; " : " ";
  const closing = after || file.text[end] !== "}" ? "; " : " ";
  if (code !== "") return opening + code + closing;
  return opening === " " ? opening : closing;
}

/** The lines of a stretch: its new code, and the blank lines around that. */
function linesBetween({ file, owner }: Body, stretch: Stretch, texts: readonly string[]): string {
  const { start, end, before, after, removed } = stretch;
  const lineEnd = lineEndOf(file);
  const blanksIn = (from: number, to: number): string => /(?<=\n)[^]*\n/.exec(file.text.slice(from, to))?.[0] ?? "";
  const above = blanksIn(start, removed[0]?.start ?? end);
  const below = blanksIn(removed.at(-1)?.end ?? start, end);
  if (texts.length === 0) {
    if (!before) return after ? above : "";
    return after ? above || below : below;
  }
  const apart = (a = "", b = ""): string => (owner.kind !== "def" && (standsApart(a) || standsApart(b)) ? lineEnd : "");
  const textOf = (piece: Piece): string => file.slice(piece.statement ?? piece);
  // A new statement clings to the one above it, so a blank line that was there stays below it.
  const first = before ? (removed.length > 0 && above) || apart(textOf(before), texts[0]) : above;
  const keptBelow = before || removed.length > 0 ? below : "";
  const last = keptBelow || (after ? apart(texts.at(-1), textOf(after)) : "");
  const lines = texts.map((text, index) => (index > 0 ? apart(texts[index - 1], text) : "") + text + lineEnd);
  return first + lines.join("") + last;
}

/** The text of a stretch in a body that has a line for each statement. */
function brokenText(body: Body, stretch: Stretch): string {
  const { file, owner, statements } = body;
  const outer = indentationAt(file, owner.start);
  const model = statements.find((statement) => startsLine(file, statement.start));
  const inner = model ? indentationAt(file, model.start) : outer + indentUnitOf(file);
  const texts = stretch.added.map((code) => renderCode(file, code, inner));
  const keepsIndentation = body.end !== undefined && startsLine(file, stretch.end);
  const newIndentation = stretch.after ? inner : outer;
  const next = keepsIndentation ? indentationAt(file, stretch.end) : newIndentation;
  const restOfLine = /^[ \t;]*(?=[\r\n])/.exec(file.slice(stretch))?.[0] ?? "";
  const closing = body.end === undefined && !stretch.after ? "end" : "";
  return restOfLine + lineEndOf(file) + linesBetween(body, stretch, texts) + next + closing;
}

/** Whether a body that stands on one line must be given a line for each statement. */
function unfolds(body: Body, changed: readonly Stretch[]): boolean {
  const { file, owner, statements } = body;
  const header = { start: body.start, end: statements[0]?.start ?? owner.end };
  if (body.end !== undefined && hasLineBreak(file, header)) return false;
  let width = file.lines.content(file.lines.position(body.start).line).length;
  for (const stretch of changed) {
    const text = hasLineBreak(file, stretch) ? undefined : inlineText(body, stretch);
    if (text === undefined) return true;
    width += text.length - (stretch.end - stretch.start);
  }
  return width > MAX_COLUMNS && changed.some(({ added }) => added.length > 0);
}

/**
 * Makes several changes to one body, in its own layout: `module A; b; end` stays on one line where it fits, and
 * an endless `def` gets an `end`. Changes at one place are made in the order given.
 */
export function editBody(body: Body, changes: readonly Change[]): Edits {
  const { file } = body;
  const statements = piecesOf(body).map(({ statement }) => statement);
  if (changes.some((change) => "statement" in change && !statements.includes(change.statement))) return undefined;
  const stretches = stretchesOf(body, changes);
  const changed = stretches.filter(({ removed, added }) => removed.length + added.length > 0);
  const isUnfolded = unfolds(body, changed);
  const edits: TextEdit[] = [];
  for (const stretch of isUnfolded ? stretches : changed) {
    const inline = isUnfolded || hasLineBreak(file, stretch) ? undefined : inlineText(body, stretch);
    const endsMidLine = body.end !== undefined && !startsLine(file, stretch.end);
    const changesLine = inline === undefined || stretch.removed.length > 0;
    if (endsMidLine && changesLine && opensHeredoc(file, stretch.end)) return undefined;
    edits.push(narrowed(replace(file, stretch, inline ?? brokenText(body, stretch))));
  }
  return edits.filter(({ start, end, text }) => start < end || text !== "");
}

export function insertAtStart(body: Body, code: Code): Edits {
  return editBody(body, [{ kind: "start", code }]);
}

export function insertBefore(body: Body, statement: Node, code: Code): Edits {
  return editBody(body, [{ kind: "before", statement, code }]);
}

export function insertAfter(body: Body, statement: Node, code: Code): Edits {
  return editBody(body, [{ kind: "after", statement, code }]);
}
