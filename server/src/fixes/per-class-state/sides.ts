import { type Method, MIXIN_HOOKS } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { isClassSide, subjectOf } from "../../semantics/chains/sides";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { CallUse, Region, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { classMethodsOf } from "../class-methods/group";

/** Who `self` is at a use: a host, one of its instances, either of those, or the module in its own hook. */
export type Side = "class" | "instance" | "either" | "hook";

export function inOwnHook({ region: { methods } }: VariableUse, module: Namespace): boolean {
  return methods.length > 0 && methods.every(({ owner, name }) => owner === module.singleton && MIXIN_HOOKS.has(name));
}

export function inOwnMethod(use: VariableUse, module: Namespace): boolean {
  const { methods } = use.region;
  return methods.length > 0 && methods.every(({ owner }) => owner === module.singleton) && !inOwnHook(use, module);
}

/** For a module that is on both sides of its hosts, as after `base.extend(self)`: whether a method of it is called on one side alone. */
function runsOnlyOn(program: Program, { name }: Method, onClass: boolean, seen: readonly string[] = []): boolean {
  if (seen.includes(name)) return true;
  const isOnSide = ({ receivers, onSelf, region: { methods } }: CallUse): boolean => {
    if (receivers && concreteClasses(receivers).every((each) => isClassSide(each) === onClass)) return true;
    return onSelf && methods.length > 0 && methods.every((each) => runsOnlyOn(program, each, onClass, [...seen, name]));
  };
  const calls = program.callsNamed(name);
  return calls.length > 0 && calls.every(isOnSide);
}

/** A block whose `self` we do not know, such as a callback, runs for the host of the code around it or for an instance. */
function selvesAround(region: Region | undefined): Selves | undefined {
  return region && (region.selves ?? selvesAround(region.outer));
}

/** The hosts' classes and singleton classes that may be `self` at a use. A mixin without hosts stands for them. */
export function lookupsAt({ region }: VariableUse): readonly Namespace[] {
  const selves = selvesAround(region);
  return selves ? concreteClasses(selves) : [];
}

export function sideOf(program: Program, use: VariableUse, module: Namespace): Side | undefined {
  if (inOwnHook(use, module)) return use.access === "write" ? "hook" : undefined;
  const { selves, methods, assumed } = use.region;
  const lookups = lookupsAt(use);
  if (lookups.length === 0)
    return selves?.classes.every((each) => each === classMethodsOf(module)) ? "class" : undefined;
  if (lookups.map(subjectOf).some((subject) => subject === module || subject.origin === "core")) return undefined;
  if (!selves || (assumed && lookups.some(isClassSide))) return "either";
  if (lookups.every(({ kind }) => kind === "class")) return "instance";
  if (lookups.every(isClassSide)) return "class";
  if (methods.length === 0) return "either";
  if (methods.every((method) => runsOnlyOn(program, method, true))) return "class";
  return methods.every((method) => runsOnlyOn(program, method, false)) ? "instance" : "either";
}

/** How code on a side names the host. */
export function hostAt(side: Side): string {
  if (side === "either") return "(is_a?(Module) ? self : self.class)";
  return side === "instance" ? "self.class" : "self";
}
