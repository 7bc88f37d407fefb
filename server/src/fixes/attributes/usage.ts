import { hasAncestor } from "../../graph/ancestors";
import { classVariableBase } from "../../graph/context";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import { type FailingCall, failuresOf } from "../../semantics/calls/failing-calls";
import { isClassSide, otherSide } from "../../semantics/chains/sides";
import type { Selves } from "../../semantics/code/selves";
import type { CallUse, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { isAmong } from "../safety/escapes";
import { mayBeCalledOnInstances } from "../safety/lost-methods";

/** How one name of an `attr_*` is used. */
export interface Usage {
  readonly name: string;
  /** The reader, the writer or both, as the statement defines them. */
  readonly methods: readonly Method[];
  /** The calls on the class that fail for want of it. */
  readonly failing: readonly CallUse[];
  /** `own`: instances may have a value of their own. `shared`: they only read it, and expect the class's. */
  readonly instances: "none" | "own" | "shared";
  /** Whether anything may give the class a value. */
  readonly isSet: boolean;
  /** Where the class keeps the value. `inherited` is an `@x` that subclasses read without setting it. */
  readonly storage: "ivar" | "inherited" | "class-variable";
}

/** For each assignment of `@name` or call of `name=`, the objects that it may be made on. */
type Setters = readonly (Selves | undefined)[];

function failingCalls(program: Program, method: Method): CallUse[] {
  const isMeantForIt = ({ receiver }: FailingCall): boolean =>
    isClassSide(receiver) && findMethod(otherSide(receiver), method.name)?.site?.node === method.site?.node;
  return program
    .callsNamed(method.name)
    .filter((use) => use.file.role === "project" && failuresOf(program, use).some(isMeantForIt));
}

function settersOf(program: Program, name: string): Setters {
  const writes = program.variablesNamed(`@${name}`).filter(({ access }) => access !== "read" && access !== "test");
  return [...writes.map(({ holders }) => holders), ...program.callsNamed(`${name}=`).map(({ receivers }) => receivers)];
}

function classesThatSet(owner: Namespace, setters: Setters): Namespace[] {
  return setters.flatMap((selves) => selves?.classes ?? []).filter((each) => hasAncestor(each, owner.singleton));
}

function isKeptInClassVariable(program: Program, owner: Namespace, name: string): boolean {
  const isOnClass = ({ holders }: VariableUse): boolean =>
    holders?.classes.some((each) => hasAncestor(each, owner.singleton)) === true;
  if (program.variablesNamed(`@${name}`).some(isOnClass)) return false;
  return program
    .variablesNamed(`@@${name}`)
    .flatMap(({ region }) => region.scopes.flatMap((scope) => classVariableBase(scope) ?? []))
    .some((base) => hasAncestor(owner, base));
}

function isReadBySubclass(program: Program, owner: Namespace, name: string, setters: Setters): boolean {
  // A class method that sets it may run for each subclass.
  if (setters.some((selves) => selves?.exact === false && selves.classes.includes(owner.singleton))) return false;
  const setting = classesThatSet(owner, setters);
  return program
    .callsNamed(name)
    .flatMap(({ receivers }) => (receivers?.exact ? receivers.classes : []))
    .some((reader) => !setting.includes(reader) && setting.some((setter) => hasAncestor(reader, setter)));
}

function storageOf(program: Program, owner: Namespace, name: string, setters: Setters): Usage["storage"] {
  if (isKeptInClassVariable(program, owner, name)) return "class-variable";
  return isReadBySubclass(program, owner, name, setters) ? "inherited" : "ivar";
}

export function usageOf(program: Program, owner: Namespace, name: string, methods: readonly Method[]): Usage {
  const setters = settersOf(program, name);
  const storage = storageOf(program, owner, name, setters);
  const isSetOnClass = storage === "class-variable" || classesThatSet(owner, setters).length > 0;
  const isSet = isSetOnClass || setters.some((selves) => !isAmong(selves, owner));
  const usage = { name, methods, storage, isSet, failing: methods.flatMap((method) => failingCalls(program, method)) };
  if (setters.some((selves) => isAmong(selves, owner))) return { ...usage, instances: "own" };
  const isRead = methods.some((method) => method.name === name && callersOf(program, method).length > 0);
  if (isRead && isSetOnClass && !setters.includes(undefined)) return { ...usage, instances: "shared" };
  return { ...usage, instances: methods.some((method) => mayBeCalledOnInstances(program, method)) ? "own" : "none" };
}
