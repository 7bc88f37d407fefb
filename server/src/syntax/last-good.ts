import { codeOf } from "./grammar-input";
import type { Version } from "./hollow-text";
import type { Span } from "./nodes";
import { type Outline, unitCount, unitSpan } from "./outline";
import { runsIntoNextStatement } from "./recover";
import { changeBetween, changesBetween, offsetAfter, type TextChange, textOf, touches } from "./text-changes";

function methodOffsets(outline: Outline): number[] {
  const units = Array.from({ length: unitCount(outline) - 1 }, (_, index) => index + 1);
  return units.map((unit) => unitSpan(outline, unit).start);
}

/** A lone `def` takes the next `def` for its name, and `<<~SQL` runs on to the end of the next such heredoc. */
function swallowsMethod(earlier: Version, { text, outline }: Version, { before, after }: TextChange): boolean {
  const lineEnd = earlier.text.indexOf("\n", before.end);
  const offsets = new Set(methodOffsets(outline));
  return methodOffsets(earlier.outline)
    .filter((offset) => lineEnd >= 0 && offset > lineEnd)
    .map((offset) => offset + after.end - before.end)
    .some((offset) => !offsets.has(offset) && offset < codeOf(text).length);
}

/** Whether an edit has left code unfinished that parses all the same, as it takes in what lies below it. */
function parsesByChance(earlier: Version, next: Version): boolean {
  const change = changeBetween(earlier.text, next.text);
  if (swallowsMethod(earlier, next, change)) return true;
  const last = change.after.start + Math.max(0, textOf(next.text, change.after).trimEnd().length - 1);
  const isProse = next.outline.verbatim.some(({ start, end }) => start <= last && last < end);
  return !isProse && runsIntoNextStatement(next.text, last);
}

/** `text`, with what `before` had in place of some of the changes that led from it. */
function withoutChanges(before: string, text: string, changes: readonly TextChange[]): string {
  return changes.reduceRight(
    (result, change) =>
      result.slice(0, change.after.start) + textOf(before, change.before) + result.slice(change.after.end),
    text,
  );
}

/** The code of a version, at the offsets that it has after some changes. */
function carriedOver({ text, outline }: Version, changes: readonly TextChange[]): Outline {
  const move = (offset: number): number => offsetAfter(text, changes, offset);
  const moved = <T extends Span>(span: T): T => ({ ...span, start: move(span.start), end: move(span.end) });
  return {
    ...outline,
    spans: outline.spans.map(move),
    directives: outline.directives.map(moved),
    verbatim: outline.verbatim.map(moved),
    unfinished: changes.map(({ after }) => after),
  };
}

/** Outlines the versions of a text that is being typed. A stretch that does not parse keeps the meaning that it last had. */
export class LastGood {
  /** The latest text, with the unfinished stretches as they were when they last parsed. */
  private good: Version | undefined;
  /** Where the unfinished stretches are in `good`. */
  private unfinished: readonly Span[] = [];

  /** @param parse Gives no outline for a text with a syntax error. */
  constructor(private readonly parse: (text: string) => Outline | undefined) {}

  /** Undefined if neither this version nor any since the last `forget` parses. */
  outline(text: string): Outline | undefined {
    const outline = this.accept(text);
    if (outline) {
      this.unfinished = [];
      return outline;
    }
    if (this.unfinished.length === 0) this.dropHalfWord(text);
    this.acceptEditsElsewhere(text);
    if (!this.good) return undefined;
    const changes = changesBetween(this.good.text, text);
    this.unfinished = changes.map(({ before }) => before);
    return carriedOver(this.good, changes);
  }

  forget(): void {
    this.good = undefined;
    this.unfinished = [];
  }

  private accept(text: string): Outline | undefined {
    const outline = this.parse(text);
    if (!outline || (this.good && parsesByChance(this.good, { text, outline }))) return undefined;
    this.good = { text, outline };
    return outline;
  }

  /** `d` and `de` parse as calls, and must not be what an unfinished `def` last meant. */
  private dropHalfWord(text: string): void {
    if (!this.good) return;
    const { before, after } = changeBetween(this.good.text, text);
    if (before.start < before.end || !/^\w/.test(textOf(text, after))) return;
    const [head, tail] = [this.good.text.slice(0, before.start), this.good.text.slice(before.end)];
    const [word] = /(?<=^|\s)[a-z]+$/.exec(head.slice(head.lastIndexOf("\n") + 1)) ?? [];
    if (word && /^\s/.test(tail)) this.accept(head.slice(0, -word.length) + tail);
  }

  /** One who leaves a stretch unfinished and goes on elsewhere in the file still gets findings there. */
  private acceptEditsElsewhere(text: string): void {
    if (!this.good) return;
    const changes = changesBetween(this.good.text, text);
    const unfinished = changes.filter(({ before }) => this.unfinished.some((span) => touches(span, before)));
    if (unfinished.length > 0 && unfinished.length < changes.length)
      this.accept(withoutChanges(this.good.text, text, unfinished));
  }
}
