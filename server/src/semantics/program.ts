import type { Graph } from "../graph/graph";
import type { Value } from "../graph/value";
import type { Node } from "../syntax/nodes";
import { stringsIn } from "../syntax/outline";
import { ANY_ROLE, CALLS, type Roles, VARIABLES } from "../syntax/roles";
import type { Revision, SourceFile } from "../syntax/source-file";
import { SuspectCalls } from "./calls/suspect-calls";
import { blockUseOf } from "./code/block-use";
import { constantIn, methodRegion, regionFromContexts } from "./code/regions";
import { resolveUnit } from "./code/resolve-unit";
import { type CallUse, type Region, regionAt, type UnitUses, type VariableUse } from "./code/uses";
import { type Mention, NameIndex, type UnitRef } from "./index/name-index";
import { NamedCalls } from "./index/named-calls";
import { Sketch } from "./index/sketch";

/** A pure function of the program and a key, whose results `Program.memo` keeps. */
export type Query<K, V> = (program: Program, key: K) => V;

type Memos = Map<Query<never, unknown>, Map<unknown, unknown>>;

/** The graph, and the code of every file resolved against it. Each part is worked out when first asked for. */
export class Program {
  private readonly units = new Map<SourceFile, (UnitUses | undefined)[]>();
  private readonly memos: Memos = new Map();
  private readonly lastingMemos: Memos = new Map();
  private readonly graphMemos: Memos = new Map();
  /** Unlike the memos, an entry lasts until a unit that mentions its name is edited. */
  private readonly callsByName = new Map<string, NamedCalls>();
  /** Undefined until `names` is up to date. Evaluated strings are new with each graph, and have an index of their own. */
  private evaluatedNames: NameIndex | undefined;
  readonly suspects: SuspectCalls;

  /** @param files The project's files in path order. Libraries and evaluated strings are in `graph.extraFiles`. */
  constructor(
    readonly graph: Graph,
    readonly files: readonly SourceFile[],
    private readonly names: NameIndex,
    /** The text of each template in the project, none of which is read as code. */
    readonly templates: () => readonly string[] = () => [],
  ) {
    this.suspects = new SuspectCalls(this);
  }

  /** Takes on an edit that leaves the graph as it is: see `inertEdit`. */
  revise(file: SourceFile, revision: Revision): void {
    const { next } = revision;
    const changed = [...revision.replaced, ...revision.grafted];
    const isStructural = (each: SourceFile, unit: number): boolean => unit === 0 || each.reshapes(unit);
    // Whether a block keeps its `self` depends on the body of the method that it is given to.
    const callees = changed.filter((unit) => unit > 0 && blockUseOf(file, unit) !== blockUseOf(next, unit));
    const callers = callees.flatMap((unit) => this.mentions(file.defOf(unit)?.name ?? "", CALLS));
    const stale = [...changed.map((unit) => ({ file, unit })), ...callers];
    const structural =
      stale.some((ref) => isStructural(ref.file, ref.unit)) || changed.some((unit) => next.reshapes(unit));
    // A method whose `def` did not run takes its scope from the code around it.
    for (let unit = 1; structural && unit < file.unitCount; unit++)
      if (!this.graph.trace.definitions.has(file.defOf(unit) as Node)) stale.push({ file, unit });
    for (const ref of stale) {
      this.suspects.forget(ref);
      delete this.units.get(ref.file)?.[ref.unit];
      for (const name of stringsIn(ref.file.outline, ref.unit)) this.callsByName.delete(name);
    }
    for (const unit of changed) for (const name of stringsIn(next.outline, unit)) this.callsByName.delete(name);
    file.revise(revision);
    if (this.evaluatedNames) this.names.replace(file);
    if (structural) this.lastingMemos.clear();
    this.memos.clear();
  }

  /** Runs a query once for each key, until the next edit. */
  memo<K, V>(query: Query<K, V>, key: K): V {
    return this.recall(this.memos, query, key);
  }

  /**
   * The same for a query that reads only the graph and the units that are a top level or reshape, and whose result
   * holds no offsets. An edit to an ordinary method keeps it.
   */
  lastingMemo<K, V>(query: Query<K, V>, key: K): V {
    return this.recall(this.lastingMemos, query, key);
  }

  /** The same for one that reads the graph alone. It lasts as long as the graph. */
  graphMemo<K, V>(query: Query<K, V>, key: K): V {
    return this.recall(this.graphMemos, query, key);
  }

  uses(file: SourceFile, unit: number): UnitUses {
    let units = this.units.get(file);
    if (!units) this.units.set(file, (units = []));
    return (units[unit] ??= resolveUnit(this.graph, file, unit, this.regionOf(file, unit)));
  }

  /** The uses in the units of one file that some mentions lie in, in the order of the units. */
  usesAt(mentions: Iterable<UnitRef>): UnitUses[] {
    const refs = [...mentions].sort((a, b) => a.unit - b.unit);
    return refs.filter(({ unit }, at) => unit !== refs[at - 1]?.unit).map(({ file, unit }) => this.uses(file, unit));
  }

  /** `self`, the lexical scope and the method at an offset. */
  regionAt(file: SourceFile, offset: number): Region | undefined {
    return regionAt(this.uses(file, file.nodesAt(offset).unit), offset);
  }

  /** What a constant node means where it stands. */
  constantAt(file: SourceFile, node: Node): Value | undefined {
    const region = this.regionAt(file, node.start);
    return region && constantIn(this.graph, region, node, file);
  }

  /** The units in which a name occurs, in libraries and evaluated strings too. */
  mentions(name: string, roles: Roles = ANY_ROLE): readonly Mention[] {
    const evaluated = this.updateIndexes();
    return this.names.mentions(name, roles).concat(evaluated.mentions(name, roles));
  }

  /** The same within one file. */
  mentionsIn(file: SourceFile, name: string, roles: Roles = ANY_ROLE): readonly Mention[] {
    return this.indexOf(file).mentionsIn(file, name, roles);
  }

  /** The names that have one of some roles in a file and pass a test, each with its mentions. */
  namesIn(file: SourceFile, roles: Roles, test: (name: string) => boolean): ReadonlyMap<string, readonly Mention[]> {
    return this.indexOf(file).namesIn(file, roles, test);
  }

  sketch({ file, unit }: UnitRef): Sketch | undefined {
    return Sketch.of(this.graph, file, unit);
  }

  calls(name: string): NamedCalls {
    let calls = this.callsByName.get(name);
    if (!calls) this.callsByName.set(name, (calls = new NamedCalls(this, name)));
    return calls;
  }

  /** It resolves every unit that has one. For a name that may be common, ask `calls` for less. */
  callsNamed(name: string): readonly CallUse[] {
    return this.calls(name).all;
  }

  /** `name` has its `@` or `@@`. Accessors such as `attr_reader` are methods in the graph, and not listed here. */
  variablesNamed(name: string): readonly VariableUse[] {
    return this.memo(findVariables, name);
  }

  private recall<K, V>(memos: Memos, query: Query<K, V>, key: K): V {
    let results = memos.get(query);
    if (!results) memos.set(query, (results = new Map()));
    let result = results.get(key);
    if (result === undefined && !results.has(key)) results.set(key, (result = query(this, key)));
    return result as V;
  }

  private indexOf(file: SourceFile): NameIndex {
    const evaluated = this.updateIndexes();
    return file.role === "eval" ? evaluated : this.names;
  }

  /** Brings `names` up to date, and returns the index of the evaluated strings. */
  private updateIndexes(): NameIndex {
    if (this.evaluatedNames) return this.evaluatedNames;
    const {
      files,
      graph: { extraFiles },
    } = this;
    const evaluated = new NameIndex();
    this.names.update([...files, ...extraFiles.filter(({ role }) => role !== "eval")]);
    evaluated.update(extraFiles.filter(({ role }) => role === "eval"));
    return (this.evaluatedNames = evaluated);
  }

  private regionOf(file: SourceFile, unit: number): Region {
    const { trace, main, object, topLevel } = this.graph;
    const node = file.unit(unit);
    const def = file.defOf(unit);
    if (!def)
      return regionFromContexts(
        node,
        trace.contexts.get(node) ?? [{ self: main, definee: object, scope: topLevel }],
        undefined,
      );
    const methods = trace.definitions.get(def);
    if (methods) return methodRegion(node, methods, undefined);
    return {
      node,
      selves: undefined,
      scopes: regionAt(this.uses(file, file.parentUnit(unit)), def.start)?.scopes ?? [],
      methods: [],
      outer: undefined,
    };
  }
}

function findVariables(program: Program, name: string): VariableUse[] {
  return program
    .mentions(name, VARIABLES)
    .flatMap(({ file, unit }) => program.uses(file, unit).variables.filter((variable) => variable.name === name));
}
