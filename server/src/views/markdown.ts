import type { Site } from "../syntax/source-file";
import type { PlaceLabeler } from "./place-labels";
import { placeLabel } from "./places";
import { printable } from "./plain-text";
import type { Block, Part, Phrase } from "./prose";

/** The address that opens a site, if it has one. */
export type Linker = (site: Site) => string | undefined;

function escape(content: string): string {
  return printable(content)
    .replace(/[\\`*_[\]<>&~|#$@]/g, "\\$&")
    .replace(/:(?=\/\/)|(?<=www)\./gi, "\\$&");
}

function codeSpan(content: string): string {
  // Renderers disagree on how a code span with a backtick in it ends inside a link.
  return content.includes("`") || content.trim() === "" ? escape(content) : `\`${printable(content)}\``;
}

/** `label` is Markdown already. */
export function markdownLink(label: string, address: string | undefined): string {
  const encode = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return address ? `[${label}](${address.replace(/[()<>"'\\` \t\r\n]/g, encode)})` : label;
}

function markdownPart(part: Part, link: Linker, label: PlaceLabeler): string {
  switch (part.kind) {
    case "text":
      return escape(part.text);
    case "strong":
      return `**${escape(part.text)}**`;
    case "code":
      return markdownLink(codeSpan(part.text), part.site && link(part.site));
    case "link":
      return markdownLink(escape(part.text), part.site && link(part.site));
    case "place":
      return markdownLink(escape(label(part.site)), link(part.site));
  }
}

export function markdownBlocks(blocks: readonly Block[], link: Linker, label: PlaceLabeler = placeLabel): string {
  const line = (phrase: Phrase): string => phrase.map((part) => markdownPart(part, link, label)).join("");
  const render = (block: Block): string => {
    if (block.kind === "paragraph") return line(block.phrase);
    if (block.kind === "lines") return block.lines.map(line).join("  \n");
    const { title, items, firstNumber } = block;
    const marker = (index: number): string => (firstNumber === undefined ? "-" : `${firstNumber + index}.`);
    return `${line(title)}\n\n${items.map((item, index) => `${marker(index)} ${line(item)}`).join("\n")}`;
  };
  return blocks.map(render).join("\n\n");
}
