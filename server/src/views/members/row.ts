import type { Site } from "../../syntax/source-file";
import { joined, type Phrase, text } from "../prose";

/** `inactive` is a method or callback that does not run: it is overridden, skipped or replaced. */
export type RowKind =
  "section" | "class" | "module" | "method" | "private-method" | "macro" | "event" | "callback" | "inactive" | "gap";

/** A line of the tree of members, which the command line prints and the editor shows. */
export interface Row {
  readonly kind: RowKind;
  readonly label: string;
  readonly note: Phrase;
  readonly site: Site | undefined;
  readonly children: readonly Row[];
}

/** A heading over some rows. An empty section is left out. */
export function section(label: string, note: string, children: readonly Row[]): Row[] {
  return children.length > 0 ? [{ kind: "section", label, note: text(note), site: undefined, children }] : [];
}

/** Some remarks in one line, without those that are empty. */
export function remarks(...phrases: readonly Phrase[]): Phrase {
  return joined(
    phrases.filter((phrase) => phrase.length > 0),
    "; ",
  );
}
