import type { Location } from "../../evidence/finding";
import { definitionOf, firstLineOf } from "../../evidence/locations";
import { chainGapsOf } from "../../graph/ancestors";
import { methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { anyRailsClassHas, railsHas, railsMacroOwner } from "../../libraries/rails/names";
import { waitingConcernOf } from "../../semantics/calls/hostless-mixins";
import { isClassSide, subjectOf } from "../../semantics/chains/sides";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { Region } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { literalName, type Node } from "../../syntax/nodes";
import type { SourceFile, UnitRef } from "../../syntax/source-file";

/** The method that `self.name = value` would call. */
export interface Writer {
  /** Where it is defined. Undefined for that of a library which was not read. */
  readonly at: Location | undefined;
  readonly label: string;
  /** True if it is the class's, and `self` is the singleton class, as in the body of `class << self`. */
  readonly outside: boolean;
}

const MAKES_CLASS_WRITER = /^(class_attribute|[mc]attr_(accessor|writer))$/;

/** The library that gives a class a writer. A superclass that we know nothing of is taken for one of Rails'. */
function libraryWith(lookup: Namespace, writer: string): string | undefined {
  const base = railsHas(lookup, writer);
  if (base || !isClassSide(lookup) || chainGapsOf(lookup).length === 0) return base;
  return subjectOf(lookup).kind === "class" && railsMacroOwner(writer) ? subjectOf(lookup).label : undefined;
}

function writerOfAll(classes: readonly Namespace[], name: string, outside: boolean): Writer | undefined {
  const [first] = classes;
  const writer = `${name}=`;
  if (!first || !classes.every((each) => findMethod(each, writer) ?? libraryWith(each, writer))) return undefined;
  const method = findMethod(first, writer);
  if (method?.site) return { at: definitionOf(method), label: methodLabel(method), outside };
  const library = libraryWith(first, writer);
  return library
    ? { at: undefined, label: `${library}${isClassSide(first) ? "." : "#"}${writer}`, outside }
    : undefined;
}

function writerOf(selves: Selves, name: string): Writer | undefined {
  return writerOfAll(selves.classes, name, false) ?? writerOfAll(concreteClasses(selves), name, false);
}

/** The symbols of each `class_attribute` that waits in a Concern's block for a host, by their text. */
function waitingAttributes(program: Program, file: SourceFile): Map<string, { concern: Namespace; symbol: Node }> {
  const entries = program.uses(file, 0).calls.flatMap(({ name, args, region }) => {
    const concern = MAKES_CLASS_WRITER.test(name) ? waitingConcernOf(program, region.node) : undefined;
    return concern ? args.map((symbol) => [literalName(symbol) ?? "", { concern, symbol }] as const) : [];
  });
  return new Map(entries);
}

/** The writer that any host will have, for the Concern's block and its `ClassMethods`. */
function waitingWriter(program: Program, file: SourceFile, region: Region, name: string): Writer | undefined {
  const { concern, symbol } = program.memo(waitingAttributes, file).get(name) ?? {};
  if (!concern || !symbol) return undefined;
  const inClassMethods = region.selves?.classes.some(
    (each) => each.parent === concern && each.simpleName === "ClassMethods",
  );
  if (!inClassMethods && waitingConcernOf(program, region.node) !== concern) return undefined;
  return { at: firstLineOf({ file, node: symbol }), label: `${name}=`, outside: false };
}

/** The writer that `self` has. In the body of `class << self`, one that the class has will do. */
export function writerIn(
  program: Program,
  file: SourceFile,
  region: Region | undefined,
  name: string,
): Writer | undefined {
  if (!region) return undefined;
  const own = (region.selves && writerOf(region.selves, name)) ?? waitingWriter(program, file, region, name);
  if (own || region.node.kind !== "singleton-class") return own;
  return writerOfAll(region.selves?.classes.flatMap((each) => attachedNamespace(each) ?? []) ?? [], name, true);
}

export function mayBeWriter(program: Program, file: SourceFile, name: string): boolean {
  const writer = `${name}=`;
  if (program.graph.knowsMethod(writer) || program.memo(waitingAttributes, file).has(name)) return true;
  return anyRailsClassHas("class", writer) || anyRailsClassHas("instance", writer);
}

/** Whether `self` may have a writer anywhere in a unit. For most methods, this decodes nothing. */
export function mayHaveWriter(program: Program, ref: UnitRef, name: string): boolean {
  const { file, unit } = ref;
  if (program.memo(waitingAttributes, file).has(name)) return true;
  const selves = program.sketch(ref)?.selves;
  if (selves) return writerOf(selves, name) !== undefined;
  return program.uses(file, unit).regions.some((region) => writerIn(program, file, region, name));
}
