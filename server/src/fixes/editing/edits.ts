import type { Fix, TextEdit } from "../../evidence/finding";
import type { Span } from "../../syntax/nodes";
import { isWhole } from "../../syntax/outline";
import type { SourceFile } from "../../syntax/source-file";
import { isProven, type Safety } from "../safety/proof";
import { losesComment } from "./comments";

/** Edits, or undefined where a helper could not make the change that was asked of it. */
export type Edits = readonly TextEdit[] | undefined;

export function replace(file: SourceFile, { start, end }: Span, text: string): TextEdit {
  return { file, start, end, text };
}

export function insert(file: SourceFile, offset: number, text: string): TextEdit {
  return { file, start: offset, end: offset, text };
}

/** Gems are never edited, and in a file with a syntax error we cannot be sure where things end. */
export function isEditable(file: SourceFile): boolean {
  return file.role === "project" && isWhole(file.outline);
}

/** By file and position. Insertions at one place keep their order, and come before a replacement that starts there. */
export function inTextOrder(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => {
    if (a.file.path !== b.file.path) return a.file.path < b.file.path ? -1 : 1;
    return a.start - b.start || a.end - b.end;
  });
}

export function anyOverlap(edits: readonly TextEdit[]): boolean {
  return inTextOrder(edits).some(
    (edit, index, sorted) => sorted[index - 1]?.file === edit.file && edit.start < (sorted[index - 1]?.end ?? 0),
  );
}

/** All the parts together, or undefined if one of them is. */
export function allEdits(...parts: readonly (TextEdit | Edits)[]): Edits {
  return parts.includes(undefined) ? undefined : parts.flatMap((part) => part ?? []);
}

/**
 * A list of one fix, which is safe only if `safety` proves it and it loses no comment. The list is empty if a part could
 * not be made, if the parts overlap, or if one lies in a file that must not be edited.
 */
export function makeFix(title: string, safety: Safety, ...parts: readonly (TextEdit | Edits)[]): Fix[] {
  const edits = inTextOrder(allEdits(...parts) ?? []);
  if (edits.length === 0 || !edits.every(({ file }) => isEditable(file)) || anyOverlap(edits)) return [];
  return [{ title, safe: isProven(safety) && !losesComment(edits), edits }];
}

/** The new text of each file that the edits touch. */
export function applyEdits(edits: readonly TextEdit[]): Map<SourceFile, string> {
  const texts = new Map<SourceFile, string>();
  for (const { file, start, end, text } of inTextOrder(edits).reverse()) {
    const current = texts.get(file) ?? file.text;
    texts.set(file, current.slice(0, start) + text + current.slice(end));
  }
  return texts;
}

/** The same change, less the whole lines at either end that it leaves as they are. */
export function narrowed({ file, start, end, text }: TextEdit): TextEdit {
  const split = (each: string): string[] => each.split(/(?<=\n)/);
  const [before, after] = [split(file.text.slice(start, end)), split(text)];
  let [from, to] = [start, end];
  for (; before.length > 0 && before[0] === after[0]; after.shift()) from += before.shift()?.length ?? 0;
  for (; before.length > 0 && before.at(-1) === after.at(-1); after.pop()) to -= before.pop()?.length ?? 0;
  return { file, start: from, end: to, text: after.join("") };
}
