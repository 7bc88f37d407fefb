import type { MemberRow } from "../../../server/src/lsp/protocol";

export function searchWords(query: string): string[] {
  return query.toLowerCase().split(/\s+/).filter(Boolean);
}

/**
 * The rows that have every word, in their own text or in that of the rows above them: "closeable scope" finds the
 * scopes of `Closeable`. A row that has them all keeps all its children.
 */
export function matchingRows(rows: readonly MemberRow[], words: readonly string[]): MemberRow[] {
  return rows.flatMap((row) => {
    const own = (row.kind === "section" ? row.label : `${row.label} ${row.note}`).toLowerCase();
    const missing = words.filter((word) => !own.includes(word));
    if (missing.length === 0) return [row];
    const children = matchingRows(row.children, missing);
    return children.length > 0 ? [{ ...row, children }] : [];
  });
}

/** Where the words stand in a label. */
export function highlightsIn(label: string, words: readonly string[]): [number, number][] {
  return words
    .map((word): [number, number] => {
      const start = label.toLowerCase().indexOf(word);
      return [start, start + word.length];
    })
    .filter(([start]) => start >= 0)
    .sort(([a], [b]) => a - b);
}
