import type { Diagnostic, Position } from "vscode-languageserver";
import { append } from "../../graph/trace";
import { Lines } from "../../syntax/lines";
import { changeBetween, type TextChange, textOf } from "../../syntax/text-changes";

/** Longer than the gap between two keys of a word. */
const PAUSE_MS = 800;
/** A client may send a few keys as one change. More is a completion or a paste, and whole. */
const MOST_KEYS_AT_ONCE = 4;
/** A name, with its sigil or the dot before it, may go on after one of these. */
const IN_WORD = /[\p{L}\p{N}_@$.:]/u;

/** Whether a change may leave a word half typed. */
function endsInWord(before: string, after: string, change: TextChange): boolean {
  const [removed, added] = [textOf(before, change.before), textOf(after, change.after)];
  const keys = (added || removed).length;
  if (keys === 0 || keys > MOST_KEYS_AT_ONCE || /[\r\n]/.test(removed + added)) return false;
  return IN_WORD.test(after.charAt(change.after.end - 1));
}

/** The lines below `last` have moved by `distance`. */
interface Shift {
  readonly last: number;
  readonly distance: number;
}

function shifted(diagnostics: readonly Diagnostic[], { last, distance }: Shift): Diagnostic[] {
  const move = ({ line, character }: Position): Position => ({ line: line > last ? line + distance : line, character });
  return diagnostics.map((each) => ({ ...each, range: { start: move(each.range.start), end: move(each.range.end) } }));
}

function isSameFinding(a: Diagnostic, b: Diagnostic): boolean {
  const [here, there] = [a.range.start, b.range.start];
  return (
    a.code === b.code && (a.message === b.message || (here.line === there.line && here.character === there.character))
  );
}

/** The word that is being typed. Half of it means something else than the whole, so what it causes is not shown yet. */
export class Typing {
  private word: { readonly path: string; readonly line: number; pauseEnds?: number } | undefined;
  /** For each document, the edits that no report has covered yet. */
  private readonly shifts = new Map<string, Shift[]>();

  /** A document changed. One that was opened or closed has no text on one side. */
  follow(path: string, before: string | undefined, after: string | undefined): void {
    this.word = undefined;
    if (before === undefined || after === undefined) return;
    const change = changeBetween(before, after);
    const { line } = new Lines(after).position(change.after.end);
    if (endsInWord(before, after, change)) this.word = { path, line };
    else {
      const { line: last } = new Lines(before).position(change.before.end);
      append(this.shifts, path, { last, distance: line - last });
    }
  }

  /** Takes the word for whole, as its file was saved. */
  finish(): void {
    if (this.word) this.word.pauseEnds = 0;
  }

  /** Holds nothing back from now on, and tells whether it did. */
  end(): boolean {
    const wasTyping = this.word !== undefined;
    this.word = undefined;
    return wasTyping;
  }

  /** How many milliseconds are left until the typing counts as paused. The first call after a key starts the clock. */
  timeLeft(): number {
    if (!this.word) return 0;
    this.word.pauseEnds ??= performance.now() + PAUSE_MS;
    return Math.max(0, this.word.pauseEnds - performance.now());
  }

  /** What to show for a file, of the diagnostics that it has now and those that it shows. */
  steady(path: string, fresh: Diagnostic[], reported: Diagnostic[]): Diagnostic[] {
    const { word } = this;
    const shifts = this.shifts.get(path) ?? [];
    this.shifts.delete(path);
    if (!word) return fresh;
    const shown = shifts.reduce(shifted, reported);
    if (word.path !== path) return shown;
    const isOnLine = ({ range }: Diagnostic): boolean => range.start.line <= word.line && word.line <= range.end.line;
    return [
      ...shown.filter((each) => !isOnLine(each)),
      ...fresh.filter((each) => isOnLine(each) && shown.some((other) => isSameFinding(each, other))),
    ].sort((a, b) => a.range.start.line - b.range.start.line);
  }
}
