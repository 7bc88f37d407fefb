import type { Site } from "../syntax/source-file";
import { placeLabel } from "./places";
import type { Block, Phrase } from "./prose";

/** Spells out control characters, line separators and changes of writing direction, which would act and not show. */
export function printable(content: string): string {
  return content.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function plainPhrase(phrase: Phrase, place: (site: Site) => string = placeLabel): string {
  return printable(phrase.map((part) => (part.kind === "place" ? place(part.site) : part.text)).join(""));
}

export function plainBlocks(blocks: readonly Block[]): string {
  return blocks
    .map((block) =>
      block.kind === "paragraph"
        ? plainPhrase(block.phrase)
        : [block.title, ...block.items].map((line) => plainPhrase(line)).join("\n  "),
    )
    .join("\n\n");
}
