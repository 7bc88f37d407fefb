import picocolors from "picocolors";
import type { RulePage } from "../../engine/rule-pages";
import { wantsColour } from "../terminal";

const MAX_WIDTH = 100;
const INDENT = "  ";

/** Breaks at spaces, but never inside `code`. */
function wrap(paragraph: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of paragraph.match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const last = lines.at(-1);
    if (last === undefined || last.length + 1 + word.length > width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.length > 0 ? lines : [""];
}

export function formatRulePage({ id, summary, sections }: RulePage): string {
  const colours = picocolors.createColors(wantsColour(process.stdout));
  const width = Math.min(process.stdout.columns || MAX_WIDTH, MAX_WIDTH) - INDENT.length;
  const blocks = sections.map(({ title, kind, text }) => {
    const lines = text.split("\n").flatMap((line) => (kind === "ruby" ? line : wrap(line, width)));
    return [
      colours.bold(title),
      ...lines.map((line) => line && INDENT + (kind === "ruby" ? colours.cyan(line) : line)),
    ].join("\n");
  });
  return `${[`${colours.bold(id)}: ${summary}.`, ...blocks].join("\n\n")}\n`;
}

/** One line a rule, so that it can be searched with `grep`. */
export function formatRuleList(pages: readonly RulePage[]): string {
  const colours = picocolors.createColors(wantsColour(process.stdout));
  const width = Math.max(...pages.map(({ id }) => id.length));
  return pages
    .map(
      ({ id, summary, hasFix }) =>
        `${colours.bold(id.padEnd(width))}  ${summary}${hasFix ? colours.dim(" [fix]") : ""}\n`,
    )
    .join("");
}
