import type { Namespace } from "../graph/namespace";
import { visibleSite } from "../syntax/source-file";
import type { Row } from "../views/members/row";
import { declarationOf, lineOf } from "../views/places";
import { plainPhrase, printable } from "../views/plain-text";
import { shortPlace } from "./shown-places";

/** A longer label pushes its own place to the right, and not everybody's. */
const WIDEST_LABEL_COLUMN = 48;
const LINE_WIDTH = 116;

export function headingOf(subject: Namespace): string {
  const declaration = declarationOf(subject);
  return `${subject.kind} ${subject.label}${declaration ? `, ${shortPlace(declaration)}` : ""}`;
}

/** Words in lines that start with `indent`. */
function wrapped(words: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < LINE_WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

/** Below a heading that names its file, a row needs only its line. */
function placeOf({ site }: Row, heading: Row | undefined): string {
  if (!site) return "";
  const isSameFile = heading?.site && visibleSite(heading.site).file === visibleSite(site).file;
  return isSameFile ? `:${lineOf(site)}` : shortPlace(site);
}

function rowLines(rows: readonly Row[], heading: Row | undefined, indent: string): string[] {
  const widest = (texts: string[]): number => Math.max(0, ...texts.map(({ length }) => length));
  const leaves = rows.filter(({ kind }) => kind !== "class" && kind !== "module" && kind !== "event");
  const labelWidth = Math.min(WIDEST_LABEL_COLUMN, widest(leaves.map(({ label }) => label)));
  const places = leaves.map((row) => placeOf(row, heading));
  const lineNumbers = places.filter((place) => place.startsWith(":"));
  const placeWidth = Math.min(WIDEST_LABEL_COLUMN, widest(lineNumbers.length > 0 ? lineNumbers : places));
  return rows.flatMap((row) => {
    const columns = [row.label.padEnd(labelWidth), row.site ? placeOf(row, heading).padEnd(placeWidth) : ""];
    const line = [...columns, plainPhrase(row.note, shortPlace)].filter(Boolean).join("  ");
    // The many methods of a macro share lines, unless there is something to say of one.
    const bare = row.kind === "macro" ? row.children.filter(({ note }) => note.length === 0) : [];
    const rest = row.children.filter((child) => !bare.includes(child));
    const labels = bare.map(({ label }) => label);
    return [(indent + line).trimEnd(), ...wrapped(labels, `${indent}  `), ...rowLines(rest, row, `${indent}  `)];
  });
}

export function treeAsText(heading: string, sections: readonly Row[]): string {
  const body = sections.flatMap(({ label, note, children }) => [
    "",
    [label, plainPhrase(note)].filter(Boolean).join(", "),
    ...rowLines(children, undefined, "  "),
  ]);
  const lines = [heading, ...(body.length > 0 ? body : ["", "The project gives it no methods and no callbacks."])];
  return `${lines.map(printable).join("\n")}\n`;
}
