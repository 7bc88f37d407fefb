import { eastAsianWidth } from "get-east-asian-width";
import type { Location } from "../../evidence/finding";
import { plain } from "../terminal";

/** The first line of a location, ready to print, with the terminal cells before its range and in it. */
export interface Excerpt {
  readonly text: string;
  readonly indent: number;
  readonly width: number;
}

/** How much of a long line is shown before, in and after the range. */
const REACH = 100;

function cells(text: string): number {
  let width = 0;
  for (const character of text.replace(/[\p{M}\p{Cf}]/gu, "")) width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}

function printable(text: string): string {
  return plain(text.replaceAll("\t", "  "));
}

export function excerptOf({ file, start, end }: Location): Excerpt {
  const { line } = file.lines.position(start);
  const [lineStart, lineEnd] = [file.lines.start(line), file.lines.end(line)];
  const from = Math.max(lineStart, start - REACH);
  const markEnd = Math.max(start, Math.min(end, lineEnd, start + REACH));
  const to = Math.min(lineEnd, markEnd + REACH);
  const before = (from > lineStart ? "..." : "") + printable(file.text.slice(from, start));
  const marked = printable(file.text.slice(start, markEnd));
  const after = printable(file.text.slice(markEnd, to)) + (to < lineEnd ? "..." : "");
  return { text: (before + marked + after).trimEnd(), indent: cells(before), width: Math.max(cells(marked), 1) };
}
