import { Lines } from "./lines";
import type { Span } from "./nodes";

/** How a text fails to parse. */
export interface Failure {
  /** Where the parser lost its way. */
  readonly offsets: readonly number[];
  /** How many errors it met. */
  readonly count: number;
}

/** Parses a text and says how it fails, if it does. */
export type Probe = (text: string) => Failure | undefined;

/** Recovery reparses, so it stops after this many tries or this many characters in all. */
const MAX_PROBES = 24;
const MAX_PROBED_CHARACTERS = 1_500_000;

const OPENER =
  /^(?:(?:private|protected|public) +)?(?:def|class|module|if|unless|while|until|case|begin|for)\b|\bdo(?: *\|[^|]*\|?)?$|[({[]$/;
const ONE_LINER = /\bend$|^(?:\w+ +)?def +[^\s(]+(?:\(.*\) *| +)=/;
const CLOSER = /^(?:end\b|[)}\]])/;
const CONTINUER = /^(?:else|elsif|when|in|rescue|ensure)\b/;
/** Ruby reads on into the next line after one of these. */
const DANGLING = /(?:[,=([{\\]|\w\.|\w::|=>| (?:&&|\|\||[-+*?:]|<<?|and|or|if|unless))$/;
const CLOSED_STRING = /\\.|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;
const OPEN_HEREDOC_NAME = /<<[~-]?(["'`])(?!.*\1)/;

/** The lines of a text as a tree by indentation, which usually survives a syntax error. */
class Layout {
  readonly lines: Lines;

  constructor(text: string) {
    this.lines = new Lines(text);
  }

  code(line: number): string {
    return this.lines
      .content(line)
      .trim()
      .replace(/(?:^|\s+)#(?!\{).*/, "");
  }

  private indent(line: number): number {
    return this.lines.content(line).search(/\S/);
  }

  /** The last line of what `first` opens, and whether an `end` or bracket closes it there. */
  extent(first: number): { last: number; closed: boolean } {
    const indent = this.indent(first);
    let last = first;
    for (let line = first + 1; line < this.lines.count; line++) {
      const code = this.code(line);
      if (code === "") continue;
      const depth = this.indent(line);
      if (depth === indent && CLOSER.test(code)) return { last: line, closed: true };
      if (depth < indent || (depth === indent && !CONTINUER.test(code))) break;
      last = line;
    }
    return { last, closed: false };
  }

  parent(line: number): number | undefined {
    const indent = this.indent(line);
    for (let above = line - 1; above >= 0; above--) {
      if (this.code(above) !== "" && this.indent(above) < indent && !CONTINUER.test(this.code(above))) return above;
    }
    return undefined;
  }

  span(first: number): Span {
    return {
      start: this.lines.start(first) + Math.max(this.indent(first), 0),
      end: this.lines.end(this.extent(first).last),
    };
  }

  /** Whether a statement starts on a line and stops short, although the next line is not indented as its continuation. */
  runsOn(line: number): boolean {
    if (!DANGLING.test(this.code(line)) || /[([{]$/.test(this.code(line))) return false;
    let above = line - 1;
    while (above >= 0 && this.code(above) === "") above--;
    if (above >= 0 && DANGLING.test(this.code(above))) return false;
    return this.extent(line).last === line;
  }

  /** Lines that look half-typed: they open something that nothing closes. */
  unclosed(): number[] {
    const found: number[] = [];
    // They go last, since the prose in a heredoc has them too.
    const apostrophes: number[] = [];
    for (let line = 0; line < this.lines.count; line++) {
      const code = this.code(line);
      const oddQuotes = code.replace(/\\.|'[^'"]*'|'"'/g, "").split('"').length % 2 === 0;
      if (
        OPEN_HEREDOC_NAME.test(code) ||
        oddQuotes ||
        (OPENER.test(code) && !ONE_LINER.test(code) && !this.extent(line).closed)
      )
        found.push(line);
      else if (code.replace(CLOSED_STRING, "").includes("'")) apostrophes.push(line);
    }
    return [...found, ...apostrophes];
  }
}

/** Whether the line at an offset is unfinished, and takes in the next statement: `attr_reader :sum,` above a `def`. */
export function runsIntoNextStatement(text: string, offset: number): boolean {
  const layout = new Layout(text);
  return layout.runsOn(layout.lines.position(offset).line);
}

/** Keeps the length and the line breaks, and leaves one identifier to mark the place. */
export function blank(text: string, { start, end }: Span): string {
  return `${text.slice(0, start)}_${text.slice(start + 1, end).replace(/[^\r\n]+/g, (line) => " ".repeat(line.length))}${text.slice(end)}`;
}

/** Regions that may hold the fault, smallest first: each suspect line with what it opens, and then its parents. */
function suspects(text: string, failure: Failure): Span[] {
  const layout = new Layout(text);
  const lines = new Set<number>();
  const add = (line: number | undefined): void => {
    if (line === undefined || lines.has(line) || layout.code(line) === "") return;
    lines.add(line);
    add(layout.parent(line));
  };
  for (const offset of failure.offsets) {
    const { line } = layout.lines.position(offset);
    // A stray `end` goes last: taking out a good one would move what follows into the wrong class.
    add(CLOSER.test(layout.code(line)) ? layout.parent(line) : line);
    if (line > 0 && !CLOSER.test(layout.code(line - 1))) add(line - 1);
  }
  layout
    .unclosed()
    .slice(0, MAX_PROBES / 3)
    .forEach(add);
  return [...lines]
    .map((line) => layout.span(line))
    .filter(({ start, end }) => end > start)
    .sort((a, b) => a.end - a.start - (b.end - b.start));
}

/**
 * Finds the regions to blank so that the rest of a text parses. We never use the parser's own guess at a broken
 * text, because a method that it puts in the wrong class would give false findings.
 */
export function findDamage(code: string, first: Failure, probe: Probe): Span[] {
  let text = code;
  let damage: Span[] = [];
  let failure: Failure | undefined = first;
  let probes = Math.min(MAX_PROBES, Math.floor(MAX_PROBED_CHARACTERS / Math.max(code.length, 1)));
  while (failure) {
    const before: Failure = failure;
    let best: { region: Span; failure: Failure | undefined } | undefined;
    for (const region of probes > 0 ? suspects(text, before) : []) {
      if (probes-- <= 0) break;
      const after = probe(blank(text, region));
      if (after && after.count >= before.count) continue;
      best = { region, failure: after };
      break;
    }
    if (!best) return [{ start: 0, end: code.length }];
    const { region } = best;
    text = blank(text, region);
    damage = [...damage.filter(({ start, end }) => start < region.start || end > region.end), region];
    failure = best.failure;
  }
  return damage.sort((a, b) => a.start - b.start);
}
