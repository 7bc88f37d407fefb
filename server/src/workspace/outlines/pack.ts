import type { Outline } from "../../syntax/outline";

/** An outline in one buffer of its own: four lengths, the three arrays, and the rest as JSON. */
export type PackedOutline = Int32Array<ArrayBuffer>;

const HEADER_WORDS = 4;

export function pack({ code, spans, units, ...rest }: Outline): PackedOutline {
  const json = JSON.stringify(rest);
  const jsonBytes = Buffer.byteLength(json);
  const words = new Int32Array(HEADER_WORDS + code.length + spans.length + units.length + Math.ceil(jsonBytes / 4));
  let at = 0;
  for (const part of [[code.length, spans.length, units.length, jsonBytes], code, spans, units]) {
    words.set(part, at);
    at += part.length;
  }
  Buffer.from(words.buffer).write(json, at * 4);
  return words;
}

/** The arrays are views of the packed buffer, not copies. */
export function unpack(words: PackedOutline): Outline {
  let at = HEADER_WORDS;
  const next = (field: number): Int32Array => words.subarray(at, (at += words[field] ?? 0));
  const arrays = { code: next(0), spans: next(1), units: next(2) };
  return Object.assign(JSON.parse(Buffer.from(words.buffer, at * 4, words[3]).toString()) as Outline, arrays);
}

/** JSON, padded with spaces to whole words. */
export function packNote(note: unknown): PackedOutline {
  const json = JSON.stringify(note);
  const words = new Int32Array(Math.ceil(Buffer.byteLength(json) / 4));
  Buffer.from(words.buffer).fill(" ").write(json);
  return words;
}

export function unpackNote(words: PackedOutline): unknown {
  return JSON.parse(Buffer.from(words.buffer).toString());
}

/** Tells damaged bytes from sound ones. A change to any one word always changes it. */
export function checksum(words: PackedOutline): number {
  let sum = words.length;
  for (let index = 0; index < words.length; index++)
    sum = Math.imul(((sum << 5) | (sum >>> 27)) ^ (words[index] as number), 0x9e3779b1);
  return sum;
}
