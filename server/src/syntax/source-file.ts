import { dependOn, isWatched, type NoteChange } from "../dependencies";
import type { BodyEdit } from "./body-edit";
import { decodeUnit } from "./decode";
import { Lines } from "./lines";
import { moveNodes } from "./move-nodes";
import type { BlockNode, DefNode, Node, Span } from "./nodes";
import { hasTrait, type Outline, Trait, unitAt, unitCount, UnitField, unitField } from "./outline";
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

/** One unit of a file, by its number. */
export interface UnitRef {
  readonly file: SourceFile;
  readonly unit: number;
}

/**
 * The text of a file with its outline, whose units are decoded when first needed. The file is the key of its text, its
 * outline and all offsets in it. A unit's `ref` is the key of that unit's code. The file's *shape* has one more key: which
 * units there are, their `def`s and traits, and whether all of it parsed.
 */
export class SourceFile {
  private roots: (BlockNode | undefined)[] = [];
  private defs: (DefNode | undefined)[] = [];
  /** This list is the key of the shape. */
  private readonly refs: (UnitRef | undefined)[] = [];
  private lineTable: Lines | undefined;

  /**
   * @param path Absolute, with forward slashes; any unique name for a buffer that has no file.
   * @param evaluatedAt For role `eval`, the call that evaluated the string.
   */
  constructor(
    readonly path: string,
    private storedText: string,
    private storedOutline: Outline,
    readonly role: FileRole,
    readonly evaluatedAt?: Site,
  ) {}

  get text(): string {
    this.dependOnText();
    return this.storedText;
  }

  get outline(): Outline {
    this.dependOnText();
    return this.storedOutline;
  }

  get lines(): Lines {
    this.dependOnText();
    return (this.lineTable ??= new Lines(this.storedText));
  }

  get unitCount(): number {
    return unitCount(this.shape);
  }

  /** The regions that did not parse. */
  get damage(): readonly Span[] {
    return (this.shape.damage.length > 0 ? this.outline : this.shape).damage;
  }

  /** For one who keeps an offset. Only the project's files are edited. */
  dependOnText(): void {
    if (this.role === "project") dependOn(this);
  }

  /** The same object each time, to serve as a key. */
  ref(unit: number): UnitRef {
    return (this.refs[unit] ??= { file: this, unit });
  }

  /** The outline, for one who looks at the code of one unit alone. */
  outlineFor(unit: number): Outline {
    this.dependOnUnit(unit);
    return this.storedOutline;
  }

  /** Unit 0 is the file's top level; `DefNode.unit` gives the parameters and body of a method. */
  unit(index: number): BlockNode {
    if (index > 0) this.dependOnUnit(index);
    return this.decoded(index);
  }

  /** The unit in which the `def` of a method's unit stands. */
  parentUnit(index: number): number {
    return unitField(this.shape, index, UnitField.parent);
  }

  /** The `def` that a unit belongs to; unit 0 has none. */
  defOf(index: number): DefNode | undefined {
    if (index > 0) this.decoded(this.parentUnit(index));
    return this.defs[index];
  }

  /** Whether a unit defines methods, mixes in modules or evaluates code. */
  reshapes(index: number): boolean {
    return this.has(index, Trait.reshapes);
  }

  /** Whether a unit has any of some `Trait`s. */
  has(index: number, traits: number): boolean {
    return hasTrait(this.shape, index, traits);
  }

  /** The innermost unit around an offset. Whoever has the offset from a node depends on that unit alone. */
  unitAt(offset: number): number {
    const unit = unitAt(this.storedOutline, offset);
    if (unit > 0) this.dependOnUnit(unit);
    return unit;
  }

  /** The nodes around an offset, outermost first. A `def` leads on into its body. */
  nodesAt(offset: number): Node[] {
    const nodes: Node[] = [];
    let current: Node | undefined = this.unit(0);
    while (current) {
      nodes.push(current);
      let inner: Node | undefined;
      forEachChild(current, (child) => {
        if (child.start <= offset && offset < child.end) inner = child;
      });
      if (!inner && current.kind === "def" && offset >= this.unit(current.unit).start) inner = this.unit(current.unit);
      current = inner;
    }
    return nodes;
  }

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  /** Takes on newer text. Nodes that the revision does not replace keep their identity, and get their new offsets. */
  revise({ next, replaced, grafted, bodies }: Revision, note: NoteChange): void {
    const defs = this.defs.slice();
    this.takeText(next, note);
    for (const unit of replaced) this.roots[unit] = undefined;
    for (const [block, body] of bodies) {
      block.body = body;
      note(block);
      for (const def of defsIn(block)) this.defs[def.unit] = def;
    }
    this.roots.forEach((root, unit) => root && moveNodes(root, next.outline, unit));
    this.noteUnits(defs, replaced, note);
    for (const unit of grafted) note(this.ref(unit));
  }

  /** The same for an edit that replaces statements of a body, after which the units may have other numbers. */
  amend(next: SourceFile, { node, index, removed, added }: BodyEdit, note: NoteChange): void {
    const { roots, defs } = this;
    const keep = (root: BlockNode, unit: number): void => {
      moveNodes((this.roots[unit] = root), next.outline, unit);
      const numbers = next.reshapes(unit) ? defsIn(next.unit(unit)).map((def) => def.unit) : [];
      if (numbers.length === 0) return;
      defsIn(root).forEach((def, at) => {
        const inner = defs[def.unit] === def ? roots[def.unit] : undefined;
        this.defs[(def.unit = numbers[at] as number)] = def;
        if (inner) keep(inner, def.unit);
      });
    };
    const top = this.unit(0);
    node.body = node.body.toSpliced(index, removed.length, ...added);
    this.takeText(next, note);
    this.roots = [];
    this.defs = [];
    keep(top, 0);
    const replaced = roots.flatMap((root, unit) => (root && root !== this.roots[unit] ? unit : []));
    this.noteUnits(defs, replaced, note);
    note(node);
    note(this.ref(0));
  }

  private get shape(): Outline {
    if (this.role === "project") dependOn(this.refs);
    return this.storedOutline;
  }

  private decoded(unit: number): BlockNode {
    return (this.roots[unit] ??= decodeUnit(this.storedOutline, unit, this.defs));
  }

  private dependOnUnit(unit: number): void {
    if (this.role === "project" && isWatched()) dependOn(this.ref(unit));
  }

  /** Notes the units that were `replaced`, those that now have another `def`, and all that lie in any of them. */
  private noteUnits(before: readonly (DefNode | undefined)[], replaced: readonly number[], note: NoteChange): void {
    const changed = new Set(replaced);
    for (let unit = 1; unit < Math.max(this.refs.length, this.unitCount); unit++) {
      const isGone = unit >= this.unitCount;
      if (!isGone && before[unit] === this.defs[unit] && !changed.has(this.parentUnit(unit))) continue;
      changed.add(unit);
      note(this.refs);
    }
    for (const unit of changed) note(this.ref(unit));
    this.refs.length = Math.min(this.refs.length, this.unitCount);
  }

  private takeText({ text, outline }: SourceFile, note: NoteChange): void {
    if (!isSameShape(this.storedOutline, outline)) note(this.refs);
    this.storedText = text;
    this.storedOutline = outline;
    this.lineTable = undefined;
    note(this);
  }
}

function isSameShape(a: Outline, b: Outline): boolean {
  if (unitCount(a) !== unitCount(b) || a.damage.length !== b.damage.length) return false;
  for (let unit = 0; unit < unitCount(a); unit++) {
    for (const field of [UnitField.parent, UnitField.traits])
      if (unitField(a, unit, field) !== unitField(b, unit, field)) return false;
  }
  return true;
}

function defsIn(root: Node): DefNode[] {
  return descendants(root).filter((node) => node.kind === "def");
}

/** A site that can be shown: code inside an evaluated string is shown at the call that evaluated it. */
export function visibleSite(site: Site): Site {
  return site.file.evaluatedAt ? visibleSite(site.file.evaluatedAt) : site;
}
