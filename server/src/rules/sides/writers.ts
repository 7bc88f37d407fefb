import { type Method, methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { anyRailsClassHas, railsHas } from "../../libraries/rails/names";
import { isClassSide } from "../../semantics/chains/sides";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { Region } from "../../semantics/code/uses";
import type { UnitRef } from "../../semantics/index/name-index";
import type { Program } from "../../semantics/program";

/** The method that `self.name = value` would call. */
export interface Writer {
  /** Undefined for that of a library which was not read. */
  readonly method: Method | undefined;
  readonly label: string;
  /** True if it is the class's, and `self` is the singleton class, as in the body of `class << self`. */
  readonly outside: boolean;
}

function writerOfAll(classes: readonly Namespace[], name: string, outside: boolean): Writer | undefined {
  const [first] = classes;
  const writer = `${name}=`;
  if (!first || !classes.every((each) => findMethod(each, writer) ?? railsHas(each, writer))) return undefined;
  const method = findMethod(first, writer);
  if (method?.site) return { method, label: methodLabel(method), outside };
  const base = railsHas(first, writer);
  return base ? { method: undefined, label: `${base}${isClassSide(first) ? "." : "#"}${writer}`, outside } : undefined;
}

function writerOf(selves: Selves, name: string): Writer | undefined {
  return writerOfAll(selves.classes, name, false) ?? writerOfAll(concreteClasses(selves), name, false);
}

/** The writer that `self` has. In the body of `class << self`, one that the class has will do. */
export function writerIn(region: Region | undefined, name: string): Writer | undefined {
  if (!region?.selves) return undefined;
  const own = writerOf(region.selves, name);
  if (own || region.node.kind !== "singleton-class") return own;
  const classes = region.selves.classes.flatMap((each) => attachedNamespace(each) ?? []);
  return writerOfAll(classes, name, true);
}

export function mayBeWriter({ graph }: Program, name: string): boolean {
  const writer = `${name}=`;
  return graph.knowsMethod(writer) || anyRailsClassHas("class", writer) || anyRailsClassHas("instance", writer);
}

/** Whether `self` has a writer anywhere in a unit. For most methods, this decodes nothing. */
export function mayHaveWriter(program: Program, ref: UnitRef, name: string): boolean {
  const selves = program.sketch(ref)?.selves;
  if (selves) return writerOf(selves, name) !== undefined;
  return program.uses(ref.file, ref.unit).regions.some((region) => writerIn(region, name));
}
