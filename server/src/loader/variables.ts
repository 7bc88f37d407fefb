import { chainFor } from "../graph/ancestors";
import type { Frame, Locals } from "../graph/context";
import { timed } from "../graph/journal/recording";
import type { Namespace } from "../graph/namespace";
import type { Access } from "../graph/trace";
import { boolean, NIL, UNKNOWN, type Value } from "../graph/value";
import type { Site } from "../syntax/source-file";
import type { Loader } from "./loader";

/** Assigns a variable in such a way that an undecided branch can take it back. */
export function store(loader: Loader, table: Map<string, Value>, name: string, value: Value): void {
  loader.run.overwrites?.push({ table, name, value: table.get(name) });
  table.set(name, value);
}

export function localsWith(frame: Frame, name: string): Locals | undefined {
  let locals: Locals | undefined = frame.locals;
  while (locals && !locals.values.has(name)) locals = locals.outer;
  return locals;
}

export function readLocal(frame: Frame, name: string): Value {
  return localsWith(frame, name)?.values.get(name) ?? NIL;
}

export function writeLocal(loader: Loader, frame: Frame, name: string, value: Value): void {
  const { values } = localsWith(frame, name) ?? frame.locals;
  if (!values.has(name)) values.set(name, NIL);
  store(loader, values, name, value);
}

export function noteAccess(
  loader: Loader,
  kind: Access["kind"],
  name: string,
  holder: Namespace,
  self: Value,
  value: Value | undefined,
  site: Site,
): void {
  const { cause, certain } = loader.run;
  const access = timed({ kind, name, holder, self, value, site, cause, certain, time: ++loader.clock });
  loader.graph.trace.accesses.add(name, access);
}

export function ivarIsDefined(object: Value, name: string): Value {
  if (object.type !== "namespace" && object.type !== "instance") return UNKNOWN;
  const seen = object.type === "instance" ? object.tracked : object.origin !== "unresolved";
  return boolean(object.ivars.has(name) || (seen ? false : undefined));
}

export function readIvar(loader: Loader, object: Value, name: string, site: Site): Value {
  if (object.type === "instance") return object.ivars.get(name) ?? (object.tracked ? NIL : UNKNOWN);
  if (object.type !== "namespace") return UNKNOWN;
  const value = object.ivars.get(name);
  noteAccess(loader, "read", name, object, object, value, site);
  return value ?? (object.origin === "unresolved" ? UNKNOWN : NIL);
}

export function writeIvar(loader: Loader, object: Value, name: string, value: Value, site: Site): void {
  if (object.type === "namespace") noteAccess(loader, "write", name, object, object, value, site);
  if (object.type === "namespace" || object.type === "instance") store(loader, object.ivars, name, value);
}

/** An `@@x` belongs to the topmost ancestor that has it. */
export function classVariableHolder(base: Namespace, name: string): Namespace | undefined {
  const start = base.attached?.type === "namespace" ? base.attached : base;
  return chainFor(start, name).findLast((ancestor) => ancestor.ownsClassVariable(name));
}

export function readClassVariable(
  loader: Loader,
  base: Namespace,
  name: string,
  self: Value,
  site: Site,
): Value | undefined {
  const holder = classVariableHolder(base, name);
  const value = holder?.classVariables.get(name);
  noteAccess(loader, "read", name, holder ?? base, self, value, site);
  return value;
}

export function writeClassVariable(
  loader: Loader,
  base: Namespace,
  name: string,
  value: Value,
  self: Value,
  site: Site,
): void {
  const holder = classVariableHolder(base, name) ?? base;
  noteAccess(loader, "write", name, holder, self, value, site);
  store(loader, holder.classVariables, name, value);
}
