// An edit puts some `texts`, one a line, in the place of `length` lines from `line` on.

export const replaceLines = (line, length, texts) => ({ line, length, texts });
export const replaceIn = (line, from, to) => replaceLines(line, 1, [line.text.replace(from, to)]);
export const remove = (line, length = 1) => replaceLines(line, length, []);
export const insertBefore = (line, texts) => replaceLines(line, 0, texts);

export const addSelf = (def) => replaceIn(def, "def ", "def self.");
export const dropSelf = (def) => replaceIn(def, "def self.", "def ");

export const dedent = (text) => text.replace(/^ {2}/, "");

export function applyEdits(source, edits) {
  const lines = source.split("\n");
  const fromTheEnd = edits.toSorted((a, b) => b.line.index - a.line.index);
  for (const { line, length, texts } of fromTheEnd) lines.splice(line.index, length, ...texts);
  return lines.join("\n");
}
