/** Rewrites of valid Ruby that the grammar rejects. They feed the parser alone: names are read from the real text. */
export interface Repaired {
  readonly text: string;
  /** Offsets in `text` of the characters that the original lacks, in order. */
  readonly insertions: readonly number[];
}

const NON_ASCII = /[\u0080-\uffff]/;
const NON_ASCII_CAPITAL = /(?<![\p{L}\p{N}_@$?])(?![A-Z])[\p{Lu}\p{Lt}]/gu;
/** Replacements of equal length. */
const SUBSTITUTIONS: readonly (readonly [RegExp, string])[] = [
  // An anonymous `&` that ends a line.
  [/([,(]\s*|\w )&(?=[ \t]*(?:#.*)?\r?\n\s*(?:\)|\}|end\b|else\b|ensure\b|rescue\b))/g, "$1_"],
  // `call(& block)`
  [/([,(] *)&( +)(?=[\w@:])/g, "$1$2&"],
  // `:$;` and other symbols of special globals.
  [/(?<![\w:]):\$[^\w\s{-]/g, ":$$_"],
  // `def super` and `def self`
  [/\b(def +)s(?=(?:uper|elf)[\s(;])/g, "$1_"],
  // `{ defined?: 1 }`
  [/\bd(?=efined\?:\s)/g, "_"],
];
const ENDLESS_COMMAND =
  /\bdef +[^\s(]+(?:\(.*?\) *| +)= *(?!(?:if|unless|case|while|until|begin|not)\b)[\w@.:&]+[?!]? (?=[\w"'`@$[]|:\S|[*&-]+[^\s*&]|%[wiWIq]|<<[~-])(?!(?:if|unless|and|or|rescue|do|in)\b)/g;
/** The start of an array of plain numbers: at least 200 characters of them, up to the last comma. */
const NUMBER_TABLE = /\[[-\d\s,nil]{200,},/g;
/** Stands for any number of elements that we do not know. */
const ELEMENTS = "*0..0,";
const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/y;

/** Generated parsers hold hundreds of thousands of numbers, which would take seconds and 150 MB to parse, and tell us nothing. */
function withoutNumberTables(code: string): string {
  return code.replace(NUMBER_TABLE, (match) => {
    const table = match.slice(1);
    const at = table.search(/[^\r\n]{6}/);
    if (at < 0 || /[\dl]\s+[\dn]|,\s*,/.test(table)) return match;
    const blank = table.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
    return `[${blank.slice(0, at)}${ELEMENTS}${blank.slice(at + ELEMENTS.length)}`;
  });
}

/** What the parser should see of any file: the code before `__END__`, less its tables, with constants such as `Été` in ASCII. */
export function codeOf(source: string): string {
  const data = source.includes("__END__") ? /^__END__\r?$/m.exec(source) : null;
  const code = withoutNumberTables(data ? source.slice(0, data.index) : source);
  return NON_ASCII.test(code) ? code.replace(NON_ASCII_CAPITAL, (capital) => "X".repeat(capital.length)) : code;
}

/** Where the arguments that start at `from` end: at a line break, `;` or comment outside brackets and strings. */
function endOfArguments(text: string, from: number): number {
  let depth = 0;
  let end = from;
  for (let at = from; at < text.length; at++) {
    const char = text.charAt(at);
    QUOTED.lastIndex = at;
    if (QUOTED.test(text)) at = QUOTED.lastIndex - 1;
    else if ("([{".includes(char)) depth++;
    else if (")]}".includes(char) && --depth < 0) break;
    else if (depth === 0 && (char === "#" || char === ";" || (char === "\n" && !",\\".includes(text.charAt(end - 1)))))
      break;
    if (!/\s/.test(char)) end = at + 1;
  }
  return end;
}

/** For a file that did not parse: makes the substitutions, and gives `def m = raise "x"` parentheses. */
export function repair(code: string): Repaired {
  const base = SUBSTITUTIONS.reduce((text, [pattern, substitute]) => text.replace(pattern, substitute), code);
  const insertions: number[] = [];
  let text = "";
  let copied = 0;
  for (const match of base.matchAll(ENDLESS_COMMAND)) {
    if (match.index < copied) continue;
    const from = match.index + match[0].length;
    const end = endOfArguments(base, from);
    text += `${base.slice(copied, from - 1)}(${base.slice(from, end)})`;
    insertions.push(text.length - 1);
    copied = end;
  }
  return { text: text + base.slice(copied), insertions };
}

/** The offset in the original text of an offset in the repaired one. */
export function originalOffset({ insertions }: Repaired, offset: number): number {
  let before = 0;
  for (let high = insertions.length; before < high;) {
    const middle = (before + high) >> 1;
    if ((insertions[middle] as number) < offset) before = middle + 1;
    else high = middle;
  }
  return offset - before;
}
