import type { Span } from "./nodes";
import { indexIn } from "./roles";

/** A comment from its `# mixin-lens:` to the end of the line. */
export interface DirectiveComment extends Span {
  readonly text: string;
}

/**
 * All that is known of one file from its text alone, as plain data that can be cached or sent between threads.
 *
 * The code is split into units: unit 0 is the file without its method bodies, and each `def` has one more.
 * Positions are kept apart from the code, so an edit in one method leaves the code of every other unit equal.
 */
export interface Outline {
  readonly strings: readonly string[];
  /** The nodes of every unit, parents first. A negative number stands for one of the strings: see `roles.ts`. */
  readonly code: Int32Array;
  /** The offsets of those nodes, in the same order. */
  readonly spans: Int32Array;
  /** `UNIT_FIELDS` numbers a unit: see `UnitField`. */
  readonly units: Int32Array;
  readonly directives: readonly DirectiveComment[];
  /** Heredoc bodies, multi-line literals and `=begin` comments: text whose indentation matters. In text order. */
  readonly verbatim: readonly Span[];
  /** Regions that did not parse. */
  readonly damage: readonly Span[];
  /** In an unsaved buffer: stretches that do not parse, for which the outline has the code that last did (`last-good.ts`). */
  readonly unfinished?: readonly Span[];
}

/** Whether all of the text parses. */
export function isWhole({ damage, unfinished }: Outline): boolean {
  return damage.length === 0 && !unfinished;
}

export const UnitField = { code: 0, spans: 1, parent: 2, traits: 3 } as const;
export const UNIT_FIELDS = 4;

/** What a unit holds, one bit each. */
export const Trait = {
  /** It defines methods, mixes in modules or evaluates code. */
  reshapes: 1,
  /** `class`, `module` or `class <<` */
  opensBody: 2,
  callsSuper: 4,
  yields: 8,
  /** It has a `&block` parameter. */
  takesBlock: 16,
} as const;

export function unitCount(outline: Outline): number {
  return outline.units.length / UNIT_FIELDS;
}

export function unitField(outline: Outline, unit: number, field: number): number {
  return outline.units[unit * UNIT_FIELDS + field] ?? 0;
}

export function hasTrait(outline: Outline, unit: number, traits: number): boolean {
  return (unitField(outline, unit, UnitField.traits) & traits) !== 0;
}

export function unitCode(outline: Outline, unit: number): Int32Array {
  const end = unit + 1 < unitCount(outline) ? unitField(outline, unit + 1, UnitField.code) : outline.code.length;
  return outline.code.subarray(unitField(outline, unit, UnitField.code), end);
}

export function unitSpans(outline: Outline, unit: number): Int32Array {
  const end = unit + 1 < unitCount(outline) ? unitField(outline, unit + 1, UnitField.spans) : outline.spans.length;
  return outline.spans.subarray(unitField(outline, unit, UnitField.spans), end);
}

/** For a method, from the end of its name to the end of its `def`. */
export function unitSpan(outline: Outline, unit: number): Span {
  const at = unitField(outline, unit, UnitField.spans);
  return { start: outline.spans[at] ?? 0, end: outline.spans[at + 1] ?? 0 };
}

/** The strings that a unit holds, with repeats. */
export function stringsIn(outline: Outline, unit: number): string[] {
  const strings: string[] = [];
  for (const word of unitCode(outline, unit)) if (word < 0) strings.push(outline.strings[indexIn(word)] ?? "");
  return strings;
}

/** Whether a unit holds the same code in both outlines, wherever it stands in the text. In `b`, it may have another number. */
export function sameUnit(a: Outline, b: Outline, unit: number, unitInB: number = unit): boolean {
  const left = unitCode(a, unit);
  const right = unitCode(b, unitInB);
  if (left.length !== right.length) return false;
  for (let at = 0; at < left.length; at++) {
    const word = left[at] as number;
    const other = right[at] as number;
    if (word < 0 && other < 0 ? a.strings[indexIn(word)] !== b.strings[indexIn(other)] : word !== other) return false;
  }
  return true;
}

/** The innermost unit around an offset. A unit comes after the one that it stands in. */
export function unitAt(outline: Outline, offset: number): number {
  const { spans } = outline;
  for (let unit = unitCount(outline) - 1; unit > 0; unit--) {
    const at = unitField(outline, unit, UnitField.spans);
    if ((spans[at] as number) <= offset && offset < (spans[at + 1] as number)) return unit;
  }
  return 0;
}
