import type { Graph } from "../graph/graph";
import type { Value } from "../graph/value";
import { decodeUnit } from "../syntax/decode";
import type { Node } from "../syntax/nodes";
import type { Outline } from "../syntax/outline";
import type { SourceFile } from "../syntax/source-file";
import type { NameIndex, UnitRef } from "./name-index";
import { constantIn, methodRegion, onlyYields, regionFromContexts } from "./regions";
import { resolveUnit } from "./resolve-unit";
import { SuspectCalls } from "./suspect-calls";
import { type CallUse, type Region, regionAt, type UnitUses, type VariableUse } from "./uses";

/** A pure function of the program and a key, whose results `Program.memo` keeps. */
export type Query<K, V> = (program: Program, key: K) => V;

/** The graph, and the code of every file resolved against it. Each part is worked out when first asked for. */
export class Program {
  private readonly units = new Map<SourceFile, (UnitUses | undefined)[]>();
  private readonly memos = new Map<Query<never, unknown>, Map<unknown, unknown>>();
  /** Unlike the memos, an entry lasts until a file that mentions its name is edited. */
  private readonly callsByName = new Map<string, readonly CallUse[]>();
  private namesAreCurrent = false;
  readonly suspects: SuspectCalls;

  /** @param files The project's files in path order. Libraries and evaluated strings are in `graph.extraFiles`. */
  constructor(readonly graph: Graph, readonly files: readonly SourceFile[], private readonly names: NameIndex) {
    this.suspects = new SuspectCalls(this);
  }

  /** Takes on an edit that leaves the graph as it is: see `SourceFile.changedUnits`. */
  shiftFile(file: SourceFile, text: string, outline: Outline, changed: readonly number[]): void {
    // Whether a block keeps its `self` depends on the body of the method that it is given to.
    const callees = this.units.size > 0 ? changed.filter((unit) => onlyYields(file.unit(unit)) !== onlyYields(decodeUnit(outline, unit, []))) : [];
    const stale = [...changed.map((unit) => ({ file, unit })), ...callees.flatMap((unit) => this.mentions(file.defOf(unit)?.name ?? ""))];
    for (const ref of stale) this.suspects.forget(ref);
    for (const ref of stale) delete this.units.get(ref.file)?.[ref.unit];
    if (callees.length > 0) this.callsByName.clear();
    for (const name of [...file.outline.strings, ...outline.strings]) {
      this.callsByName.delete(name);
      this.callsByName.delete(`${name}=`);
    }
    file.shift(text, outline, changed);
    if (this.namesAreCurrent) this.names.replace(file);
    this.memos.clear();
  }

  /** Runs a query once for each key, until the next edit. */
  memo<K, V>(query: Query<K, V>, key: K): V {
    let results = this.memos.get(query);
    if (!results) this.memos.set(query, (results = new Map()));
    if (!results.has(key)) results.set(key, query(this, key));
    return results.get(key) as V;
  }

  /** Whether `memo` has this result already. */
  remembers<K>(query: Query<K, unknown>, key: K): boolean {
    return this.memos.get(query)?.has(key) ?? false;
  }

  uses(file: SourceFile, unit: number): UnitUses {
    let units = this.units.get(file);
    if (!units) this.units.set(file, (units = []));
    return (units[unit] ??= resolveUnit(this.graph, file, unit, this.regionOf(file, unit)));
  }

  /** Every unit of a file. */
  usesIn(file: SourceFile): UnitUses[] {
    const units = new Array<UnitUses>(file.unitCount);
    for (let unit = 0; unit < units.length; unit++) units[unit] = this.uses(file, unit);
    return units;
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
  mentions(name: string): readonly UnitRef[] {
    return this.currentNames().unitsMentioning(name);
  }

  /** The same within one file. */
  mentionsIn(file: SourceFile, name: string): readonly number[] {
    return this.currentNames().unitsIn(file, name);
  }

  /** The same, but `x.y ||= v` calls `y=` and mentions only `y`. */
  unitsThatMayCall(name: string): readonly UnitRef[] {
    return /\w=$/.test(name) ? [...this.mentions(name), ...this.mentions(name.slice(0, -1))] : this.mentions(name);
  }

  callsNamed(name: string): readonly CallUse[] {
    let calls = this.callsByName.get(name);
    if (!calls) this.callsByName.set(name, (calls = findCalls(this, name)));
    return calls;
  }

  /** `name` has its `@` or `@@`. Accessors such as `attr_reader` are methods in the graph, and not listed here. */
  variablesNamed(name: string): readonly VariableUse[] {
    return this.memo(findVariables, name);
  }

  private currentNames(): NameIndex {
    if (!this.namesAreCurrent) this.names.update([...this.files, ...this.graph.extraFiles]);
    this.namesAreCurrent = true;
    return this.names;
  }

  private regionOf(file: SourceFile, unit: number): Region {
    const { trace, main, object, topLevel } = this.graph;
    const node = file.unit(unit);
    const def = file.defOf(unit);
    if (!def) return regionFromContexts(node, trace.contexts.get(node) ?? [{ self: main, definee: object, scope: topLevel }], undefined);
    const methods = trace.definitions.get(def);
    if (methods) return methodRegion(node, methods, undefined);
    return { node, selves: undefined, scopes: regionAt(this.uses(file, file.parentUnit(unit)), def.start)?.scopes ?? [], methods: [], outer: undefined };
  }
}

function findCalls(program: Program, name: string): CallUse[] {
  const found = new Set<CallUse>();
  for (const { file, unit } of program.unitsThatMayCall(name)) for (const call of program.uses(file, unit).calls) if (call.name === name) found.add(call);
  return [...found];
}

function findVariables(program: Program, name: string): VariableUse[] {
  return program.mentions(name).flatMap(({ file, unit }) => program.uses(file, unit).variables.filter((variable) => variable.name === name));
}
