import { Edit, type Node as SyntaxNode, Parser, type Tree } from "web-tree-sitter";
import { LimitError, LIMITS } from "../limits";
import { lowerFile } from "./lower/lower-file";
import type { Outline } from "./outline";
import { type ParserModules, type ParserRuntime, startParser } from "./parser-runtime";
import { blank, type Failure, findDamage } from "./recover";
import { codeOf, originalOffset, repair } from "./repair";
import { TreeReader } from "./tree-reader";

export type { ParserModules };

/** Outlines successive versions of one text, and reparses only what changed. Call `close` to free its tree. */
export interface BufferOutliner {
  outline(source: string): Outline;
  close(): void;
}

/** The parser copies each chunk into its memory, again after every step back, so small chunks are faster. */
const CHUNK_LENGTH = 512;
const STEPS_PER_CALLBACK = 100;
const MAX_REPORTED_ERRORS = 4;

/** Turns Ruby text into outlines. Any text gets one, unless it passes a limit (`LimitError`). */
export class Outliner {
  private readonly parser = new Parser();
  private readonly reader: TreeReader;

  private constructor({ language, memory }: ParserRuntime) {
    this.parser.setLanguage(language);
    this.reader = new TreeReader(language, memory);
  }

  static async create(modules: ParserModules): Promise<Outliner> {
    return new Outliner(await startParser(modules));
  }

  outline(source: string): Outline {
    const code = codeOf(source);
    const tree = this.parse(code);
    try {
      return tree && !tree.rootNode.hasError ? lowerFile(this.reader.read(tree), source, []) : this.outlineBroken(source, code);
    } finally {
      tree?.delete();
    }
  }

  openBuffer(): BufferOutliner {
    let last: { code: string; tree: Tree } | undefined;
    const close = (): void => {
      last?.tree.delete();
      last = undefined;
    };
    const outline = (source: string): Outline => {
      const code = codeOf(source);
      last?.tree.edit(editBetween(last.code, code));
      const tree = this.parse(code, last?.tree);
      close();
      if (tree && !tree.rootNode.hasError) {
        last = { code, tree };
        return lowerFile(this.reader.read(tree), source, []);
      }
      // What a broken tree looks like depends on the edits that led to it, and our result must not.
      tree?.delete();
      return this.outline(source);
    };
    return { outline, close };
  }

  /** Undefined if the grammar's scanner gave up, as it does on an unclosed heredoc name. */
  private parse(code: string, previous?: Tree): Tree | undefined {
    let steps = 0;
    const progressCallback = (): boolean => (steps += STEPS_PER_CALLBACK) > LIMITS.parserSteps;
    let tree: Tree | null = null;
    try {
      tree = this.parser.parse((index) => chunkAt(code, index), previous, { progressCallback });
    } catch {
      // The reset below is all that it needs.
    }
    if (!tree) this.parser.reset();
    if (steps > LIMITS.parserSteps) throw new LimitError(`parsing it takes more than the limit of ${LIMITS.parserSteps} parser steps`);
    return tree ?? undefined;
  }

  private probe(code: string): Failure | undefined {
    const tree = this.parse(code);
    if (!tree) return { offsets: [], count: Infinity };
    try {
      return tree.rootNode.hasError ? failureOf(tree.rootNode) : undefined;
    } finally {
      tree.delete();
    }
  }

  private outlineBroken(source: string, code: string): Outline {
    const repaired = repair(code);
    const failure = this.probe(repaired.text);
    const damage = failure ? findDamage(repaired.text, failure, (text) => this.probe(text)) : [];
    const tree = this.parse(damage.reduce(blank, repaired.text));
    if (!tree) throw new Error("the parser failed on it");
    try {
      const flat = this.reader.read(tree);
      flat.mapOffsets((offset) => originalOffset(repaired, offset));
      return lowerFile(flat, source, damage.map(({ start, end }) => ({ start: originalOffset(repaired, start), end: originalOffset(repaired, end) })));
    } finally {
      tree.delete();
    }
  }
}

function chunkAt(code: string, index: number): string {
  const end = index + CHUNK_LENGTH;
  const splitsPair = (code.charCodeAt(end) & 0xfc00) === 0xdc00;
  return code.slice(index, splitsPair ? end + 1 : end);
}

function failureOf(root: SyntaxNode): Failure {
  const offsets: number[] = [];
  let count = 0;
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.isError || node.isMissing) {
      if (count++ < MAX_REPORTED_ERRORS) offsets.push(node.startIndex, Math.max(node.endIndex - 1, node.startIndex));
    }
    for (const child of node.children.toReversed()) if (child.hasError) pending.push(child);
  }
  return { offsets, count: Math.max(count, 1) };
}

/** The one replacement that turns `before` into `after`. */
function editBetween(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  let tail = 0;
  while (tail < shorter - head && before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)) tail++;
  return new Edit({
    startIndex: head,
    oldEndIndex: before.length - tail,
    newEndIndex: after.length - tail,
    startPosition: pointAt(before, head),
    oldEndPosition: pointAt(before, before.length - tail),
    newEndPosition: pointAt(after, after.length - tail),
  });
}

function pointAt(text: string, offset: number): { row: number; column: number } {
  let row = 0;
  let lineStart = 0;
  for (let next = text.indexOf("\n"); next >= 0 && next < offset; next = text.indexOf("\n", next + 1)) {
    row++;
    lineStart = next + 1;
  }
  return { row, column: offset - lineStart };
}
