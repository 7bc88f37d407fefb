import { unwatched } from "../dependencies";
import type { Graph } from "../graph/graph";
import type { Value } from "../graph/value";
import type { Node } from "../syntax/nodes";
import { ANY_ROLE, type Roles, VARIABLES } from "../syntax/roles";
import type { SourceFile, UnitRef } from "../syntax/source-file";
import { constantIn, methodRegion, regionFromContexts } from "./code/regions";
import { resolveUnit } from "./code/resolve-unit";
import { type CallUse, type Region, regionAt, type UnitUses, type VariableUse } from "./code/uses";
import { Facts, type Memos, PlainMemos } from "./facts";
import type { Mention } from "./index/file-names";
import { NameIndex } from "./index/name-index";
import { NamedCalls } from "./index/named-calls";
import { ProgramNames } from "./index/program-names";
import { Sketch } from "./index/sketch";

/** A pure function of the program and a key, whose results `Program.memo` keeps. */
export type Query<K, V> = (program: Program, key: K) => V;

export interface ProgramOptions {
  /** The text of each template in the project, none of which is read as code. */
  readonly templates?: () => readonly string[];
  /** Set if it will not `advance`, which spares keeping track of what each fact depends on. */
  readonly once?: boolean;
}

/** The graph, and the code of every file resolved against it. Each part is worked out when first asked for. */
export class Program {
  readonly templates: () => readonly string[];
  private readonly facts: Facts<Program> | undefined;
  private readonly memos: Memos<Program>;
  private namesIfAny: ProgramNames | undefined;

  /** @param files The project's files in path order. Libraries and evaluated strings are in `graph.extraFiles`. */
  constructor(
    readonly graph: Graph,
    readonly files: readonly SourceFile[],
    private readonly nameIndex: NameIndex,
    { templates = () => [], once }: ProgramOptions = {},
  ) {
    this.templates = templates;
    this.facts = once ? undefined : new Facts<Program>(this);
    this.memos = this.facts ?? new PlainMemos<Program>(this);
  }

  /** How many queries have run, for all edits. */
  get queriesRun(): number {
    return this.facts?.queriesRun ?? 0;
  }

  /** Takes on the edits to some files, and the keys of all that they have changed. False if it must be replaced. */
  advance(edited: Iterable<SourceFile>, changed: Set<unknown>): boolean {
    if (!this.facts) return false;
    this.namesIfAny?.follow(edited, (key) => changed.add(key));
    this.facts.advance(changed);
    return true;
  }

  /** Runs a query once for each key, and again only after an edit has changed something that it read. */
  memo<K, V>(query: Query<K, V>, key: K): V {
    return this.memos.recall(query, key);
  }

  /** For a part of a query that only this one asks for. Its result is worth keeping only if edits may follow. */
  part<K, V>(query: Query<K, V>, key: K): V {
    return this.facts ? this.facts.recall(query, key) : query(this, key);
  }

  /** Like `memo`, for a query with two keys. */
  memoOfPair<A, B, V>(query: Query<readonly [A, B], V>, first: A, second: B): V {
    const pairs = this.memo(noPairs, first);
    let pair = pairs.get(second);
    if (!pair) pairs.set(second, (pair = [first, second]));
    return this.memo(query, pair as readonly [A, B]);
  }

  uses(file: SourceFile, unit: number): UnitUses {
    return this.memo(findUses, file.ref(unit));
  }

  /** The uses in the units of one file that some mentions lie in, in the order of the units. */
  usesAt(mentions: Iterable<UnitRef>): UnitUses[] {
    const refs = [...mentions].sort((a, b) => a.unit - b.unit);
    return refs.filter(({ unit }, at) => unit !== refs[at - 1]?.unit).map(({ file, unit }) => this.uses(file, unit));
  }

  /** `self`, the lexical scope and the method at an offset. */
  regionAt(file: SourceFile, offset: number): Region | undefined {
    return regionAt(this.uses(file, file.unitAt(offset)), offset);
  }

  /** What a constant node means where it stands. */
  constantAt(file: SourceFile, node: Node): Value | undefined {
    const region = this.regionAt(file, node.start);
    return region && constantIn(this.graph, region, node, file);
  }

  /** The units in which a name occurs, in libraries and evaluated strings too. */
  mentions(name: string, roles: Roles = ANY_ROLE): readonly Mention[] {
    return this.names.mentions(name, roles);
  }

  /** The same within one file. */
  mentionsIn(file: SourceFile, name: string, roles: Roles = ANY_ROLE): readonly Mention[] {
    return this.names.indexOf(file).mentionsIn(file, name, roles);
  }

  /** The names that have one of some roles in a file and pass a test, each with its mentions. */
  namesIn(file: SourceFile, roles: Roles, test: (name: string) => boolean): ReadonlyMap<string, readonly Mention[]> {
    return this.names.indexOf(file).namesIn(file, roles, test);
  }

  /** Whether a word occurs anywhere in a file's text. Unlike the text, that stays the same through most edits. */
  textHas(file: SourceFile, word: string): boolean {
    return this.facts ? this.memoOfPair(findWord, file, word) : findWord(this, [file, word]);
  }

  sketch({ file, unit }: UnitRef): Sketch | undefined {
    return Sketch.of(this.graph, file, unit);
  }

  calls(name: string): NamedCalls {
    return new NamedCalls(this, name);
  }

  /** It resolves every unit that has one. For a name that may be common, ask `calls` for less. */
  callsNamed(name: string): readonly CallUse[] {
    return this.calls(name).all;
  }

  /** `name` has its `@` or `@@`. Accessors such as `attr_reader` are methods in the graph, and not listed here. */
  variablesNamed(name: string): readonly VariableUse[] {
    return this.memo(findVariables, name);
  }

  private get names(): ProgramNames {
    return (this.namesIfAny ??= unwatched(() => new ProgramNames(this.graph, this.files, this.nameIndex)));
  }
}

function findWord(_: Program, [file, word]: readonly [SourceFile, string]): boolean {
  return file.text.includes(word);
}

function noPairs(): Map<unknown, readonly [unknown, unknown]> {
  return new Map();
}

function regionOfUnit(program: Program, { file, unit }: UnitRef): Region {
  const { trace, main, object, topLevel } = program.graph;
  const node = file.unit(unit);
  const def = file.defOf(unit);
  if (!def) {
    const contexts = trace.contexts.get(node) ?? [{ self: main, definee: object, scope: topLevel }];
    return regionFromContexts(node, contexts, undefined);
  }
  const methods = trace.definitions.get(def);
  if (methods) return methodRegion(node, methods, undefined);
  // A method whose `def` did not run takes its scope from the code around it.
  const scopes = regionAt(program.uses(file, file.parentUnit(unit)), def.start)?.scopes ?? [];
  return { node, selves: undefined, scopes, methods: [], outer: undefined };
}

function findUses(program: Program, ref: UnitRef): UnitUses {
  return resolveUnit(program.graph, ref.file, ref.unit, regionOfUnit(program, ref));
}

function findVariables(program: Program, name: string): VariableUse[] {
  return program
    .mentions(name, VARIABLES)
    .flatMap(({ file, unit }) => program.uses(file, unit).variables.filter((variable) => variable.name === name));
}
