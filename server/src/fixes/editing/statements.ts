import type { TextEdit } from "../../evidence/finding";
import type { Node, Span } from "../../syntax/nodes";
import { type Body, type Piece, piecesOf } from "./body";
import { type Code, inlineCode, renderCode } from "./code";
import { type Edits, narrowed, replace } from "./edits";
import {
  endWithTrailers,
  hasLineBreak,
  indentationAt,
  indentUnitOf,
  lineEndOf,
  opensHeredoc,
  startsLine,
} from "./layout";

/** One change to the statements of a body. A statement counts with its comments and its `sig`. */
export type Change =
  | { readonly kind: "start" | "end"; readonly code: Code }
  | { readonly kind: "before" | "after" | "replace"; readonly statement: Node; readonly code: Code }
  | { readonly kind: "remove"; readonly statement: Node };

/** What lies between two pieces that stay. Without `before` or `after`, it borders on the body's header or its `end`. */
interface Stretch extends Span {
  readonly before: Piece | undefined;
  readonly after: Piece | undefined;
  readonly removed: readonly Piece[];
  readonly added: readonly Code[];
}

function stretchesOf(body: Body, changes: readonly Change[]): Stretch[] {
  const { file } = body;
  const codeFor = (kind: Change["kind"], statement?: Node): Code[] =>
    changes.flatMap((change) =>
      change.kind === kind &&
      "code" in change &&
      change.code.length > 0 &&
      (!("statement" in change) || change.statement === statement)
        ? [change.code]
        : [],
    );
  const pieces = piecesOf(body);
  const stretches: Stretch[] = [];
  let open = {
    start: endWithTrailers(file, body.start),
    before: undefined as Piece | undefined,
    removed: [] as Piece[],
    added: codeFor("start"),
  };
  for (const piece of pieces) {
    const { statement } = piece;
    open.added.push(...codeFor("before", statement), ...codeFor("replace", statement));
    if (
      changes.some(
        (change) => (change.kind === "remove" || change.kind === "replace") && change.statement === statement,
      )
    )
      open.removed.push(piece);
    else {
      stretches.push({ ...open, end: piece.start, after: piece });
      open = { start: piece.end, before: piece, removed: [], added: [] };
    }
    open.added.push(...codeFor("after", statement));
  }
  return [
    ...stretches,
    {
      ...open,
      added: [...open.added, ...codeFor("end")],
      end: body.end ?? pieces.at(-1)?.end ?? body.owner.end,
      after: undefined,
    },
  ];
}

/** Whether people set such code off with blank lines in a class or module. */
function standsApart(text: string): boolean {
  return /[\r\n]|^#|^\s*(def|class|module|private|protected|public)\b/.test(text);
}

function inlineText({ file, owner, end }: Body, { before, after, added }: Stretch): string | undefined {
  const code = inlineCode(added.flat());
  if (code === undefined || end === undefined) return undefined;
  const opening = before || (owner.kind !== "block" && owner.kind !== "lambda") ? "; " : " ";
  const closing = after || file.text[end] !== "}" ? "; " : " ";
  return code === "" ? (opening === " " ? opening : closing) : opening + code + closing;
}

function brokenText(body: Body, stretch: Stretch): string {
  const { file, owner, statements } = body;
  const { start, end, before, after, removed, added } = stretch;
  const lineEnd = lineEndOf(file);
  const outer = indentationAt(file, owner.start);
  const model = statements.find((statement) => startsLine(file, statement.start));
  const inner = model ? indentationAt(file, model.start) : outer + indentUnitOf(file);
  const texts = added.map((code) => renderCode(file, code, inner));
  const blanksIn = (from: number, to: number): string => /(?<=\n)[^]*\n/.exec(file.text.slice(from, to))?.[0] ?? "";
  const [above, below] = [blanksIn(start, removed[0]?.start ?? end), blanksIn(removed.at(-1)?.end ?? start, end)];
  const apart = (a = "", b = ""): string => (owner.kind !== "def" && (standsApart(a) || standsApart(b)) ? lineEnd : "");
  const textOf = (piece: Piece): string => file.slice(piece.statement ?? piece);
  let middle: string;
  if (texts.length === 0) middle = !before ? (after ? above : "") : !after ? below : above || below;
  else {
    // A new statement clings to the one above it, so a blank line that was there stays below it.
    const first = before ? (removed.length > 0 && above) || apart(textOf(before), texts[0]) : above;
    const last = after
      ? ((before ?? removed[0]) && below) || apart(texts.at(-1), textOf(after))
      : before || removed.length > 0
        ? below
        : "";
    middle =
      first +
      texts.map((text, index) => (index > 0 ? apart(texts[index - 1], text) : "") + text + lineEnd).join("") +
      last;
  }
  const next = body.end !== undefined && startsLine(file, end) ? indentationAt(file, end) : after ? inner : outer;
  const restOfLine = /^[ \t;]*(?=[\r\n])/.exec(file.slice(stretch))?.[0] ?? "";
  return restOfLine + lineEnd + middle + next + (body.end === undefined && !after ? "end" : "");
}

/**
 * Makes several changes to one body, in its own layout: `module A; b; end` stays on one line where it can, and
 * an endless `def` gets an `end`. Changes at one place are made in the order given.
 */
export function editBody(body: Body, changes: readonly Change[]): Edits {
  const { file, owner, statements } = body;
  if (
    changes.some(
      (change) => "statement" in change && !piecesOf(body).some(({ statement }) => statement === change.statement),
    )
  )
    return undefined;
  const stretches = stretchesOf(body, changes);
  const changed = stretches.filter(({ removed, added }) => removed.length + added.length > 0);
  const inline = (stretch: Stretch): string | undefined =>
    hasLineBreak(file, stretch) ? undefined : inlineText(body, stretch);
  const oneLine =
    body.end === undefined || !hasLineBreak(file, { start: body.start, end: statements[0]?.start ?? owner.end });
  const unfolds = oneLine && changed.some((stretch) => inline(stretch) === undefined);
  const edits: TextEdit[] = [];
  for (const stretch of unfolds ? stretches : changed) {
    const text = unfolds ? undefined : inline(stretch);
    const midLine = body.end !== undefined && !startsLine(file, stretch.end);
    if (midLine && (text === undefined || stretch.removed.length > 0) && opensHeredoc(file, stretch.end))
      return undefined;
    edits.push(narrowed(replace(file, stretch, text ?? brokenText(body, stretch))));
  }
  return edits.filter(({ start, end, text }) => start < end || text !== "");
}

export function insertAtStart(body: Body, code: Code): Edits {
  return editBody(body, [{ kind: "start", code }]);
}

/** In a method, the code becomes its result. It goes above any `rescue` or `ensure`. */
export function insertAtEnd(body: Body, code: Code): Edits {
  return editBody(body, [{ kind: "end", code }]);
}

export function insertBefore(body: Body, statement: Node, code: Code): Edits {
  return editBody(body, [{ kind: "before", statement, code }]);
}

export function insertAfter(body: Body, statement: Node, code: Code): Edits {
  return editBody(body, [{ kind: "after", statement, code }]);
}

/** Removes statements with their comments and `sig`s. */
export function removeStatements(body: Body, statements: readonly Node[]): Edits {
  return editBody(
    body,
    statements.map((statement) => ({ kind: "remove", statement })),
  );
}
