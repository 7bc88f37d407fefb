import { diffLines } from "diff";
import type { Span } from "./nodes";

/** A stretch of one version of a text, and what stands for it in the next. */
export interface TextChange {
  readonly before: Span;
  readonly after: Span;
}

/** Texts that differ in more lines than this are taken to differ in one stretch. */
const MAX_CHANGED_LINES = 200;

/** Comparing whole stretches is far faster than comparing their characters. */
const STRIDES = [1024, 32, 1];

function narrow(before: string, after: string, change: TextChange): TextChange {
  const [old, next] = [{ ...change.before }, { ...change.after }];
  const agree = (here: number, there: number, length: number): boolean =>
    length <= Math.min(old.end - old.start, next.end - next.start) &&
    before.slice(here, here + length) === after.slice(there, there + length);
  for (const stride of STRIDES) {
    while (agree(old.start, next.start, stride)) {
      old.start += stride;
      next.start += stride;
    }
  }
  for (const stride of STRIDES) {
    while (agree(old.end - stride, next.end - stride, stride)) {
      old.end -= stride;
      next.end -= stride;
    }
  }
  return { before: old, after: next };
}

/** The one replacement that turns `before` into `after`. */
export function changeBetween(before: string, after: string): TextChange {
  return narrow(before, after, { before: { start: 0, end: before.length }, after: { start: 0, end: after.length } });
}

export function textOf(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

/** The same as several replacements in text order, if whole lines between them are as they were. */
export function changesBetween(before: string, after: string): TextChange[] {
  const whole = changeBetween(before, after);
  const [removed, added] = [textOf(before, whole.before), textOf(after, whole.after)];
  const parts = removed.includes("\n") ? diffLines(removed, added, { maxEditLength: MAX_CHANGED_LINES }) : undefined;
  if (!parts) return [whole];
  const changes: TextChange[] = [];
  let [from, to] = [whole.before.start, whole.after.start];
  for (const part of parts) {
    const [oldEnd, newEnd] = [from + (part.added ? 0 : part.value.length), to + (part.removed ? 0 : part.value.length)];
    if (part.added || part.removed) {
      const open = changes.at(-1)?.before.end === from ? changes.pop() : undefined;
      changes.push({
        before: { start: open?.before.start ?? from, end: oldEnd },
        after: { start: open?.after.start ?? to, end: newEnd },
      });
    }
    [from, to] = [oldEnd, newEnd];
  }
  return changes.map((change) => narrow(before, after, change));
}

/** Where an offset in `text` is after some changes to it. One inside a change stays inside it. */
export function offsetAfter(text: string, changes: readonly TextChange[], offset: number): number {
  const change = changes.findLast(({ before }) => before.start <= offset);
  if (!change) return offset;
  const { before, after } = change;
  // Code starts at no blank, so such an offset is where something ends, and it ends before what was put there.
  const endsHere = offset === before.start && (offset === 0 || /^\s?$/.test(text.charAt(offset)));
  if (offset >= before.end && !endsHere) return after.end + offset - before.end;
  return Math.min(after.start + offset - before.start, after.end);
}

export function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}
