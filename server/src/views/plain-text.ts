import type { PlaceLabeler } from "./place-labels";
import { placeLabel } from "./places";
import type { Block, Phrase } from "./prose";

/** Spells out control characters, line separators and changes of writing direction, which would act and not show. */
export function printable(content: string): string {
  return content.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function plainPhrase(phrase: Phrase, place: PlaceLabeler = placeLabel): string {
  return printable(phrase.map((part) => (part.kind === "place" ? place(part.site) : part.text)).join(""));
}

function linesOf(block: Block): readonly Phrase[] {
  if (block.kind === "list") return [block.title, ...block.items];
  return block.kind === "lines" ? block.lines : [block.phrase];
}

export function plainBlocks(blocks: readonly Block[], place: PlaceLabeler = placeLabel): string {
  const render = (block: Block): string =>
    linesOf(block)
      .map((line) => plainPhrase(line, place))
      .join("\n  ");
  return blocks.map(render).join("\n\n");
}
