import type { BodyEdit } from "./body-edit";
import { decodeUnit } from "./decode";
import { Lines } from "./lines";
import type { BlockNode, DefNode, Node, Span } from "./nodes";
import { hasTrait, type Outline, Trait, unitCount, unitField, UnitField } from "./outline";
import { descendants, forEachChild } from "./walk";

/** A node in its file. It stays valid, with current offsets, for as long as the graph that holds it. */
export interface Site<T extends Node = Node> {
  readonly file: SourceFile;
  readonly node: T;
}

/** `library` is a gem or the standard library. `eval` is a string that the loader evaluated. */
export type FileRole = "project" | "library" | "eval";

/** An edit to a file that leaves the number of its units as it is. */
export interface Revision {
  readonly next: SourceFile;
  /** The units whose nodes are all replaced. */
  readonly replaced: readonly number[];
  /** The units that keep their nodes, but for the blocks that get one of the `bodies`. */
  readonly grafted: readonly number[];
  readonly bodies: ReadonlyMap<BlockNode, readonly Node[]>;
}

/** The text of a file with its outline, whose units are decoded when first needed. */
export class SourceFile {
  private roots: (BlockNode | undefined)[] = [];
  private defs: (DefNode | undefined)[] = [];
  private lineTable: Lines | undefined;

  /**
   * @param path Absolute, with forward slashes; any unique name for a buffer that has no file.
   * @param evaluatedAt For role `eval`, the call that evaluated the string.
   */
  constructor(
    readonly path: string,
    public text: string,
    public outline: Outline,
    readonly role: FileRole,
    readonly evaluatedAt?: Site,
  ) {}

  get lines(): Lines {
    return (this.lineTable ??= new Lines(this.text));
  }

  get unitCount(): number {
    return unitCount(this.outline);
  }

  /** Unit 0 is the file's top level; `DefNode.unit` gives the parameters and body of a method. */
  unit(index: number): BlockNode {
    return (this.roots[index] ??= decodeUnit(this.outline, index, this.defs));
  }

  /** The unit in which the `def` of a method's unit stands. */
  parentUnit(index: number): number {
    return unitField(this.outline, index, UnitField.parent);
  }

  /** The `def` that a unit belongs to; unit 0 has none. */
  defOf(index: number): DefNode | undefined {
    if (index > 0) this.unit(this.parentUnit(index));
    return this.defs[index];
  }

  /** Whether a unit defines methods, mixes in modules or evaluates code. */
  reshapes(index: number): boolean {
    return this.has(index, Trait.reshapes);
  }

  /** Whether a unit has any of some `Trait`s. */
  has(index: number, traits: number): boolean {
    return hasTrait(this.outline, index, traits);
  }

  /** The nodes around an offset, outermost first, and the unit of the innermost. A `def` leads on into its body. */
  nodesAt(offset: number): { nodes: Node[]; unit: number } {
    const nodes: Node[] = [];
    let unit = 0;
    let current: Node | undefined = this.unit(0);
    while (current) {
      nodes.push(current);
      let inner: Node | undefined;
      forEachChild(current, (child) => {
        if (child.start <= offset && offset < child.end) inner = child;
      });
      if (!inner && current.kind === "def" && offset >= this.unit(current.unit).start)
        inner = this.unit((unit = current.unit));
      current = inner;
    }
    return { nodes, unit };
  }

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  /** Takes on newer text. Nodes that the revision does not replace keep their identity, and get their new offsets. */
  revise({ next, replaced, bodies }: Revision): void {
    this.takeText(next);
    for (const unit of replaced) this.roots[unit] = undefined;
    for (const [block, body] of bodies) {
      block.body = body;
      for (const node of descendants(block)) if (node.kind === "def") this.defs[node.unit] = node;
    }
    this.roots.forEach((root, unit) => root && forEachPair(next.unit(unit), root, copyOffsets));
  }

  /** The same for an edit that replaces statements of a body, after which the units may have other numbers. */
  amend(next: SourceFile, { node, index, removed, added }: BodyEdit): void {
    const { roots } = this;
    const keep = (root: BlockNode, unit: number): void =>
      forEachPair(next.unit(unit), (this.roots[unit] = root), (from, to) => {
        copyOffsets(from, to);
        if (from.kind !== "def" || to.kind !== "def") return;
        const inner = from === to ? undefined : roots[to.unit];
        this.defs[(to.unit = from.unit)] = to;
        if (inner) keep(inner, to.unit);
      });
    const top = this.unit(0);
    node.body = node.body.toSpliced(index, removed.length, ...added);
    this.takeText(next);
    this.roots = [];
    this.defs = [];
    keep(top, 0);
  }

  private takeText({ text, outline }: SourceFile): void {
    this.text = text;
    this.outline = outline;
    this.lineTable = undefined;
  }
}

/** Walks two trees of the same shape side by side. */
function forEachPair(from: Node, to: Node, visit: (from: Node, to: Node) => void): void {
  const sources = descendants(from);
  descendants(to).forEach((node, index) => visit(sources[index] ?? node, node));
}

function copyOffsets(from: Node, to: Node): void {
  to.start = from.start;
  to.end = from.end;
  if ("nameStart" in to && "nameStart" in from) to.nameStart = from.nameStart;
}

/** A site that can be shown: code inside an evaluated string is shown at the call that evaluated it. */
export function visibleSite(site: Site): Site {
  return site.file.evaluatedAt ? visibleSite(site.file.evaluatedAt) : site;
}
