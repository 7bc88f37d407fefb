import type { Site } from "../syntax/source-file";

/**
 * A piece of a sentence. Descriptions are built from these and not from markup, so that no name or path from the
 * user's code can be taken for markup: each output format escapes every part in its own way.
 */
export type Part =
  | { readonly kind: "text" | "strong"; readonly text: string }
  /** A name, which links to `site` if there is one. A `link` is set as text, which takes less room than `code`. */
  | { readonly kind: "code" | "link"; readonly text: string; readonly site: Site | undefined }
  /** Shown as `billing.rb:3`. */
  | { readonly kind: "place"; readonly site: Site };

export type Phrase = readonly Part[];

export type Block =
  | { readonly kind: "paragraph"; readonly phrase: Phrase }
  /** A paragraph with line breaks. It is lower than a list. */
  | { readonly kind: "lines"; readonly lines: readonly Phrase[] }
  /** With a `firstNumber`, its items are numbered from there. */
  | { readonly kind: "list"; readonly title: Phrase; readonly items: readonly Phrase[]; readonly firstNumber?: number };

export function text(content: string): Phrase {
  return content ? [{ kind: "text", text: content }] : [];
}

export function strong(content: string): Phrase {
  return [{ kind: "strong", text: content }];
}

export function code(content: string, site?: Site): Phrase {
  return [{ kind: "code", text: content, site }];
}

export function linkTo(content: string, site: Site | undefined): Phrase {
  return [{ kind: "link", text: content, site }];
}

/** ", billing.rb:3", or nothing for what has no source. */
export function at(site: Site | undefined): Phrase {
  return site ? [...text(", "), { kind: "place", site }] : [];
}

/** A template tag that joins phrases and plain text. */
export function say(literals: TemplateStringsArray, ...values: readonly (Phrase | string | number)[]): Phrase {
  return literals.flatMap((literal, index) => {
    const value = values[index] ?? "";
    return [...text(literal), ...(typeof value === "object" ? value : text(String(value)))];
  });
}

/** A sentence that has its names in backticks. */
export function fromBackticks(sentence: string): Phrase {
  return sentence.split("`").flatMap((piece, index) => (index % 2 === 1 ? code(piece) : text(piece)));
}

export function joined(phrases: readonly Phrase[], separator: string): Phrase {
  return phrases.flatMap((phrase, index) => (index === 0 ? phrase : [...text(separator), ...phrase]));
}

/** "A, B and C", or past `limit`, "A, B and 5 more". */
export function series(phrases: readonly Phrase[], limit = Infinity): Phrase {
  const shown =
    phrases.length > limit + 1 ? [...phrases.slice(0, limit), text(`${phrases.length - limit} more`)] : phrases;
  const last = shown.at(-1) ?? [];
  return shown.length > 1 ? say`${joined(shown.slice(0, -1), ", ")} and ${last}` : last;
}

export function count(number: number, noun: string): string {
  const ending = noun.endsWith("s") ? "es" : "s";
  return `${number} ${noun}${number === 1 ? "" : ending}`;
}

/** "1st", "12th", "22nd" */
export function ordinal(number: number): string {
  const suffixes: Partial<Record<Intl.LDMLPluralRule, string>> = { one: "st", two: "nd", few: "rd" };
  return `${number}${suffixes[new Intl.PluralRules("en", { type: "ordinal" }).select(number)] ?? "th"}`;
}

export function paragraph(phrase: Phrase): Block {
  return { kind: "paragraph", phrase };
}

/** A titled list, cut short past `limit`. An empty list is left out. */
export function list(title: Phrase, items: readonly Phrase[], limit = Infinity): Block[] {
  if (items.length === 0) return [];
  return [
    {
      kind: "list",
      title,
      items: items.length > limit + 1 ? [...items.slice(0, limit), text(`and ${items.length - limit} more`)] : items,
    },
  ];
}
