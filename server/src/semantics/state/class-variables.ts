import { ancestorsOf } from "../../graph/ancestors";
import { classVariableBase } from "../../graph/context";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { isNamedAfter } from "../../loader/file-names";
import { CALLS, LITERALS, VARIABLES } from "../../syntax/roles";
import type { Site, SourceFile } from "../../syntax/source-file";
import { concreteClasses, distinct } from "../code/selves";
import type { VariableUse } from "../code/uses";
import type { Program } from "../program";

/** A place that gives a class or module an `@@x`, unless an ancestor has one by then. */
export interface Setter {
  readonly site: Site;
  /** When it did so, if that was while loading. */
  readonly time: number | undefined;
  readonly certain: boolean;
}

function isClassVariable(name: string): boolean {
  return name.startsWith("@@");
}

/** The uses of `@@x` in a file, by reflection too. */
export function classVariablesIn(program: Program, file: SourceFile): VariableUse[] {
  if (!program.textHas(file, "@@")) return [];
  return program
    .usesAt([...program.namesIn(file, VARIABLES, isClassVariable).values()].flat())
    .flatMap(({ variables }) => variables.filter(({ name }) => isClassVariable(name)));
}

/** The classes and modules in which the lookup of an `@@x` starts. None at the top level, or if we do not know. */
export function basesOf({ node, region, holders }: VariableUse): readonly Namespace[] {
  if (node.kind === "cvar") return distinct(region.scopes.flatMap((scope) => classVariableBase(scope) ?? []));
  return holders ? concreteClasses(holders).flatMap((each) => attachedNamespace(each) ?? []) : [];
}

export function isAtTopLevel({ node, region: { scopes } }: VariableUse): boolean {
  return node.kind === "cvar" && scopes.length > 0 && scopes.every((scope) => !classVariableBase(scope));
}

export function assigns({ access }: Pick<VariableUse, "access">): boolean {
  return access === "write" || access === "default";
}

function findSetters(program: Program, name: string): Map<Namespace, Setter[]> {
  const setters = new Map<Namespace, Setter[]>();
  const uses = program.variablesNamed(name);
  // `@@x += 1` raises unless something else has set the variable.
  const updates = new Set(uses.filter(({ access }) => access === "update").map(({ node }) => node));
  for (const access of program.graph.trace.accesses.get(name) ?? []) {
    // An edit may move its time, so it is not copied.
    if (access.kind === "write" && !updates.has(access.site.node)) append(setters, access.holder, access);
  }
  for (const use of uses.filter(assigns)) {
    for (const base of basesOf(use))
      if (!setters.get(base)?.some(({ site }) => site.node === use.node))
        append(setters, base, { site: use, time: undefined, certain: false });
  }
  return setters;
}

/**
 * Everything that sets an `@@x`: literally, by reflection or through `cattr_*`. Those that ran while loading come
 * first.
 */
export function settersOf(program: Program, name: string): ReadonlyMap<Namespace, readonly Setter[]> {
  return program.memo(findSetters, name);
}

/** Whose `@@x` the code of `base` sees: that of the furthest ancestor that sets one. */
export function ownerOf(program: Program, base: Namespace, name: string): Namespace | undefined {
  const setters = settersOf(program, name);
  return ancestorsOf(base).findLast((ancestor) => setters.has(ancestor));
}

/** The ancestors of `base`, nearest first, that each end up with an `@@x` of their own. Ruby 3 allows only one. */
export function rivalOwners(program: Program, base: Namespace, name: string): Namespace[] {
  const setters = settersOf(program, name);
  const chain = setters.size > 1 ? distinct(ancestorsOf(base)).filter((ancestor) => setters.has(ancestor)) : [];
  const first = chain.findIndex((ancestor) => ancestor.ownsClassVariable(name));
  const owners =
    first < 0
      ? []
      : chain
          .slice(first)
          .filter((ancestor) => ancestor.ownsClassVariable(name) || ownerOf(program, ancestor, name) === ancestor);
  return owners.length > 1 ? owners : [];
}

/** The class variables that a file names, or whose `cattr_*` accessors it defines or may call. */
export function classVariableNamesIn(program: Program, file: SourceFile): readonly string[] {
  return program.memo(findNames, file);
}

function findNames(program: Program, file: SourceFile): string[] {
  const accessors = program.memo(accessorNames, undefined);
  const called = [...program.namesIn(file, CALLS | LITERALS, (name) => accessors.has(name)).keys()].flatMap(
    (name) => accessors.get(name) ?? [],
  );
  return [...new Set([...classVariablesIn(program, file).map(({ name }) => name), ...called])];
}

/** For each name under which a class variable may have an accessor, that variable. */
function accessorNames({ graph }: Program): Map<string, string> {
  const names = new Map<string, string>();
  for (const [variable] of graph.trace.accesses.entries()) {
    if (isClassVariable(variable)) names.set(variable.slice(2), variable).set(`${variable.slice(2)}=`, variable);
  }
  return names;
}

function overtakenOwners(program: Program, name: string): Set<Namespace> {
  return new Set([...settersOf(program, name).keys()].flatMap((base) => rivalOwners(program, base, name)));
}

/** Whether a second owner makes Ruby raise, which is a greater fault than sharing. */
export function isOvertaken(program: Program, owner: Namespace, name: string): boolean {
  return program.memo(overtakenOwners, name).has(owner);
}

/** Whether a file is named after a class or module. One that only reopens it is mostly not. */
export function isHomeFile(file: SourceFile, { simpleName }: Namespace): boolean {
  return simpleName !== undefined && isNamedAfter(file, simpleName);
}
