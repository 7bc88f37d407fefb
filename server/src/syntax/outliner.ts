import { Edit, Parser, type Tree } from "web-tree-sitter";
import { LimitError, LIMITS } from "../limits";
import { Effort } from "./effort";
import type { FlatTree } from "./flat-tree";
import { codeOf } from "./grammar-input";
import { fillIn, hollowOut, type HollowText, type Version } from "./hollow-text";
import { lowerFile } from "./lower/lower-file";
import { hasKeywordAsName, mayBeMisread } from "./misreadings";
import type { Span } from "./nodes";
import type { Outline } from "./outline";
import { type ParserModules, type ParserRuntime, startParser } from "./parser-runtime";
import { PrismParser, type PrismTree } from "./prism/parser";
import { translateFile } from "./prism/translate-file";
import { blank, type Failure, findDamage } from "./recover";
import { changeBetween } from "./text-changes";
import { TreeReader } from "./tree-reader";

export type { ParserModules };

/** What became of one version of a buffer. It is `plain` if the grammar alone read it, with no second opinion. */
interface Reading {
  readonly outline: Outline;
  readonly isPlain: boolean;
}

/** Outlines successive versions of one text, and reparses only what changed. Call `close` to free its tree. */
export interface BufferOutliner {
  /** Undefined if the text has a syntax error. */
  outline(source: string): Outline | undefined;
  close(): void;
}

/** The parser copies each chunk into its memory, again after every step back, so small chunks are faster. */
const CHUNK_LENGTH = 512;
const MAX_REPORTED_ERRORS = 4;
const HOPELESS: Failure = { offsets: [], count: Infinity };

/** Turns Ruby text into outlines. Any text gets one, unless it passes a limit (`LimitError`). */
export class Outliner {
  private readonly parser = new Parser();
  private readonly reader: TreeReader;

  private constructor(
    { language, memory }: ParserRuntime,
    private readonly prism: PrismParser,
  ) {
    this.parser.setLanguage(language);
    this.reader = new TreeReader(language, memory);
  }

  static async create(modules: ParserModules): Promise<Outliner> {
    return new Outliner(await startParser(modules), new PrismParser(modules.prism));
  }

  outline(source: string): Outline {
    const code = codeOf(source);
    const effort = new Effort();
    return this.withTree(code, effort, (tree) =>
      tree && !tree.rootNode.hasError
        ? this.readAccepted(source, code, this.reader.read(tree)).outline
        : this.outlineRejected(source, code, failureOf(tree), effort),
    );
  }

  openBuffer(): BufferOutliner {
    const { read, close } = this.openTree();
    let plain: Version | undefined;
    const readHollow = (earlier: Version, hollow: HollowText): Reading | "broken" | undefined => {
      const reading = read(hollow.text);
      if (!reading) return "broken";
      const outline = reading.isPlain ? fillIn(reading.outline, hollow, earlier.outline) : undefined;
      return outline && { outline, isPlain: true };
    };
    const outline = (text: string): Outline | undefined => {
      const hollow = plain && hollowOut(plain, text);
      const reading = (plain && hollow && readHollow(plain, hollow)) ?? read(text);
      if (!reading || reading === "broken") return undefined;
      plain = reading.isPlain ? { text, outline: reading.outline } : undefined;
      return reading.outline;
    };
    return { outline, close };
  }

  /** Reads one text after another, and keeps the tree for the next. A text with a syntax error has no reading. */
  private openTree(): { read: (source: string) => Reading | undefined; close: () => void } {
    /** `steps` are all that went into the tree since it was last parsed from the start. */
    let last: { code: string; tree: Tree; steps: number } | undefined;
    const close = (): void => {
      last?.tree.delete();
      last = undefined;
    };
    const read = (source: string): Reading | undefined => {
      const code = codeOf(source);
      const effort = new Effort();
      // The last tree without an error stays, so that the key which mends the text is cheap too.
      const earlier = last?.tree.copy();
      let tree: Tree | undefined;
      try {
        if (last) earlier?.edit(editBetween(last.code, code));
        tree = this.parse(code, effort, earlier);
      } finally {
        earlier?.delete();
      }
      const steps = effort.steps + (last?.steps ?? 0);
      const isAccepted = tree !== undefined && !tree.rootNode.hasError;
      if (tree && isAccepted && steps <= LIMITS.parserSteps) {
        close();
        last = { code, tree, steps };
        const flat = this.reader.read(tree);
        if (hasKeywordAsName(flat, code) && this.prism.parse(source)?.errors.length) return undefined;
        return this.readAccepted(source, code, flat);
      }
      tree?.delete();
      if (!isAccepted && this.prism.parse(source)?.errors.length !== 0) return undefined;
      // Our result must not depend on the edits that led to a text, nor may one pass the limit a little at a time.
      close();
      return { outline: this.outline(source), isPlain: false };
    };
    return { read, close };
  }

  /** Undefined if the parser was lost for too long, or the grammar's scanner gave up, as it does on an unclosed heredoc name. */
  private parse(code: string, effort: Effort, previous?: Tree): Tree | undefined {
    effort.steps = 0;
    let tree: Tree | null = null;
    try {
      tree = this.parser.parse((index) => chunkAt(code, index), previous, {
        progressCallback: ({ hasError }) => effort.spend(hasError),
      });
    } catch {
      // The reset below is all that it needs.
    }
    if (!tree) this.parser.reset();
    if (effort.steps > LIMITS.parserSteps)
      throw new LimitError(`parsing it takes more than the limit of ${LIMITS.parserSteps} parser steps`);
    return tree ?? undefined;
  }

  private withTree<T>(code: string, effort: Effort, use: (tree: Tree | undefined) => T): T {
    const tree = this.parse(code, effort);
    try {
      return use(tree);
    } finally {
      tree?.delete();
    }
  }

  private readAccepted(source: string, code: string, flat: FlatTree): Reading {
    const isPlain = !mayBeMisread(flat, code);
    const second = isPlain ? undefined : this.prism.parse(source);
    const outline = second?.errors.length === 0 ? translateFile(second, source, []) : lowerFile(flat, source, []);
    return { outline, isPlain };
  }

  /** For a text that the grammar rejects: it is valid Ruby all the same, or some of it must be blanked. */
  private outlineRejected(source: string, code: string, failure: Failure, effort: Effort): Outline {
    const second = this.prism.parse(source);
    if (second?.errors.length === 0) return translateFile(second, source, []);

    const damage = findDamage(code, failure, (text) => this.probe(text, effort));
    // One small region is the typo. More may be valid Ruby beside it, which Prism can keep.
    const isOneFault = damage.length === 1 && lengthOf(damage) < code.length;
    const rival = second && !isOneFault && !effort.isLost ? this.recoverWithPrism(source, second) : undefined;
    if (rival && lengthOf(rival.damage) < lengthOf(damage)) return rival;

    return this.withTree(damage.reduce(blank, code), new Effort(), (tree) => {
      if (!tree) throw new Error("the parser failed on it");
      return lowerFile(this.reader.read(tree), source, damage);
    });
  }

  private probe(text: string, effort: Effort): Failure | undefined {
    if (effort.isLost) return HOPELESS;
    return this.withTree(text, effort, (tree) => (tree && !tree.rootNode.hasError ? undefined : failureOf(tree)));
  }

  private recoverWithPrism(source: string, broken: PrismTree): Outline | undefined {
    const damage = findDamage(source, prismFailure(broken), (text) => {
      const tree = this.prism.parse(text);
      return tree?.errors.length === 0 ? undefined : prismFailure(tree);
    });
    const tree = this.prism.parse(damage.reduce(blank, source));
    return tree?.errors.length === 0 ? translateFile(tree, source, damage) : undefined;
  }
}

function lengthOf(regions: readonly Span[]): number {
  return regions.reduce((sum, { start, end }) => sum + end - start, 0);
}

function prismFailure(tree: PrismTree | undefined): Failure {
  if (!tree) return HOPELESS;
  return { offsets: tree.errors.slice(0, MAX_REPORTED_ERRORS).map(({ start }) => start), count: tree.errors.length };
}

function chunkAt(code: string, index: number): string {
  const end = index + CHUNK_LENGTH;
  const splitsPair = (code.charCodeAt(end) & 0xfc00) === 0xdc00;
  return code.slice(index, splitsPair ? end + 1 : end);
}

function failureOf(tree: Tree | undefined): Failure {
  if (!tree) return HOPELESS;
  const offsets: number[] = [];
  let count = 0;
  const pending = [tree.rootNode];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.isError || node.isMissing) {
      if (count++ < MAX_REPORTED_ERRORS) offsets.push(node.startIndex, Math.max(node.endIndex - 1, node.startIndex));
    }
    for (const child of node.children.toReversed()) if (child.hasError) pending.push(child);
  }
  return { offsets, count: Math.max(count, 1) };
}

function editBetween(before: string, after: string): Edit {
  const change = changeBetween(before, after);
  return new Edit({
    startIndex: change.before.start,
    oldEndIndex: change.before.end,
    newEndIndex: change.after.end,
    startPosition: pointAt(before, change.before.start),
    oldEndPosition: pointAt(before, change.before.end),
    newEndPosition: pointAt(after, change.after.end),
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
