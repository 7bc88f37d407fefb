import type { Span } from "./nodes";
import { type Outline, unitCode, unitCount, UnitField, unitField, unitSpan, unitSpans } from "./outline";
import { indexIn, nameWord, roleIn } from "./roles";
import { changeBetween } from "./text-changes";
import { Words } from "./words";

// A method's body means the same wherever it stands. So after an edit, the methods far from it are emptied, what is left
// is parsed, and they get their units back from the earlier outline.

export interface Version {
  readonly text: string;
  readonly outline: Outline;
}

/** A unit of the earlier outline, and how far the edit has moved it. */
interface Hole extends Readonly<Span> {
  readonly unit: number;
  readonly shift: number;
}

export interface HollowText {
  /** It has the same length as the full text. */
  readonly text: string;
  readonly holes: readonly Hole[];
}

const END = "end";

/** It needs an `end` on a line of its own, and no `def` inside. A heredoc that opens before it may have its body there. */
function canBeEmptied({ text, outline }: Version, unit: number): boolean {
  const { start, end } = unitSpan(outline, unit);
  const lastLine = text.lastIndexOf("\n", end - 1);
  if (lastLine < start || text.slice(lastLine, end).trimStart() !== END) return false;
  if (unitField(outline, unit + 1, UnitField.parent) === unit) return false;
  return !text.slice(text.lastIndexOf("\n", start - 1) + 1, start).includes("<<");
}

/** The next text of a file, less the methods that the edit leaves alone. The nearest on each side stays, as the edit may continue it. */
export function hollowOut(earlier: Version, text: string): HollowText | undefined {
  const { before, after } = changeBetween(earlier.text, text);
  const all = Array.from({ length: unitCount(earlier.outline) - 1 }, (_, index) => index + 1)
    .filter((unit) => canBeEmptied(earlier, unit))
    .map((unit) => ({ unit, ...unitSpan(earlier.outline, unit) }))
    .sort((a, b) => a.start - b.start);
  const shift = after.end - before.end;
  const above = all.filter(({ end }) => end < before.start).slice(0, -1);
  const below = all.filter(({ start }) => start > before.end).slice(1);
  const holes = [
    ...above.map((each) => ({ ...each, shift: 0 })),
    ...below.map(({ unit, start, end }) => ({ unit, start: start + shift, end: end + shift, shift })),
  ];
  if (holes.length === 0) return undefined;
  const parts: string[] = [];
  let from = 0;
  for (const { start, end } of holes) {
    parts.push(text.slice(from, start), ";".padEnd(end - start - END.length));
    from = end - END.length;
  }
  return { text: parts.join("") + text.slice(from), holes };
}

const code = new Words();
const spans = new Words();

/** Copies units from two outlines into one, whose strings are numbered as they come up. */
class Merger {
  readonly strings = new Map<string, number>();
  readonly units: number[] = [];
  /** For each outline, the new number of each of its strings that has come up. */
  private readonly numbers = new Map<Outline, Int32Array>();

  copy(from: Outline, unit: number, parent: number, shift: number): void {
    let numbers = this.numbers.get(from);
    if (!numbers) this.numbers.set(from, (numbers = new Int32Array(from.strings.length).fill(-1)));
    this.units.push(code.length, spans.length, parent, unitField(from, unit, UnitField.traits));
    const words = unitCode(from, unit);
    for (let at = 0; at < words.length; at++) {
      const word = words[at] as number;
      if (word < 0 && (numbers[indexIn(word)] as number) < 0)
        numbers[indexIn(word)] = this.numberOf(from.strings[indexIn(word)] as string);
      code.push(word < 0 ? nameWord(numbers[indexIn(word)] as number, roleIn(word)) : word);
    }
    const offsets = unitSpans(from, unit);
    for (let at = 0; at < offsets.length; at++) spans.push((offsets[at] as number) + shift);
  }

  private numberOf(string: string): number {
    let number = this.strings.get(string);
    if (number === undefined) this.strings.set(string, (number = this.strings.size));
    return number;
  }
}

/** Those of the hollow text, with the earlier ones that lie in its holes. */
function merged<T extends Span>(own: readonly T[], earlier: readonly T[], holes: readonly Hole[]): T[] {
  const carried = earlier.flatMap((span) => {
    const hole = holes.find(({ start, end, shift }) => start <= span.start + shift && span.start + shift < end);
    return hole ? { ...span, start: span.start + hole.shift, end: span.end + hole.shift } : [];
  });
  return [...own, ...carried].sort((a, b) => a.start - b.start);
}

/** The outline of the full text. Undefined if the edit has made something else of a hole than a method. */
export function fillIn(hollow: Outline, { holes }: HollowText, earlier: Outline): Outline | undefined {
  const unfilled = new Map(holes.map((hole) => [hole.start, hole]));
  const merger = new Merger();
  code.length = spans.length = 0;
  for (let unit = 0; unit < unitCount(hollow); unit++) {
    const { start, end } = unitSpan(hollow, unit);
    const hole = unit > 0 ? unfilled.get(start) : undefined;
    if (hole?.end === end) unfilled.delete(start);
    merger.copy(
      hole ? earlier : hollow,
      hole?.unit ?? unit,
      unitField(hollow, unit, UnitField.parent),
      hole?.shift ?? 0,
    );
  }
  if (unfilled.size > 0) return undefined;
  return {
    strings: [...merger.strings.keys()],
    code: code.toArray(),
    spans: spans.toArray(),
    units: new Int32Array(merger.units),
    directives: merged(hollow.directives, earlier.directives, holes),
    verbatim: merged(hollow.verbatim, earlier.verbatim, holes),
    damage: [],
  };
}
