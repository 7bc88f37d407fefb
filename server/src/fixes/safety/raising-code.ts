import { type Method, originalOf } from "../../graph/method";
import { findMethod, type Lookup, lookupMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { otherSide } from "../../semantics/chains/sides";
import { acceptsArguments } from "../../semantics/code/arguments";
import { codeOf } from "../../semantics/code/method-code";
import type { CallUse, UnitUses, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { liesWithin } from "../../syntax/containment";
import { isAmong } from "./escapes";
import { isRescued } from "./handled-failures";

const MAX_CALL_CHAIN = 3;

/** The calls and variables in a method's own code. */
export function usesOfMethod(program: Program, method: Method): Pick<UnitUses, "calls" | "variables"> {
  const code = codeOf(method);
  if (!code) return { calls: [], variables: [] };
  const { body } = originalOf(method);
  const unit = body.kind === "def" ? body.site.node.unit : code.file.unitAt(code.node.start);
  const { calls, variables } = program.uses(code.file, unit);
  if (body.kind === "def") return { calls, variables };
  return {
    calls: calls.filter((use) => liesWithin(use, code)),
    variables: variables.filter((use) => liesWithin(use, code)),
  };
}

/** Whether a method raises each time that it runs on an instance of `lookup`, as it calls a method which is not there. */
export function cannotRunOn(
  program: Program,
  method: Method,
  lookup: Namespace,
  seen: readonly Method[] = [],
): boolean {
  if (seen.includes(method) || seen.length > MAX_CALL_CHAIN) return false;
  return usesOfMethod(program, method).calls.some((call) => {
    if (!call.onSelf || call.conditional || call.guarded || isRescued(call)) return false;
    const found = lookupMethod(lookup, call.name);
    return found.kind === "found" ? cannotRunOn(program, found.method, lookup, [...seen, method]) : lacks(found, call);
  });
}

/** A call that the loader did not know leaves a gap under its own name. */
function lacks(found: Lookup, { name }: CallUse): boolean {
  return found.kind === "absent" || (found.kind === "unknown" && found.gaps.every(({ subject }) => subject === name));
}

/** Whether a method may come back to the one that holds a call. Once that call works, the two may never end. */
function leadsBackTo(program: Program, method: Method, call: CallUse, seen: readonly Method[] = []): boolean {
  if (call.region.methods.includes(method)) return true;
  if (seen.includes(method) || seen.length > MAX_CALL_CHAIN) return false;
  return usesOfMethod(program, method).calls.some(({ name, receivers }) =>
    receivers?.classes.some((each) => {
      const next = findMethod(each, name);
      return next !== undefined && leadsBackTo(program, next, call, [...seen, method]);
    }),
  );
}

/** Whether a method can do what a failing call wants of it, when it runs on instances of `lookups`. */
export function servesCall(program: Program, call: CallUse, method: Method, lookups: readonly Namespace[]): boolean {
  if (!acceptsArguments(method, call) || lookups.some((lookup) => cannotRunOn(program, method, lookup))) return false;
  if (leadsBackTo(program, method, call)) return false;
  // An `@x` that the caller's own object has too was meant to be that object's.
  const callers = call.receivers?.classes ?? [];
  return !usesOfMethod(program, method).variables.some(({ name }) =>
    program.variablesNamed(name).some(({ holders }) => callers.some((caller) => isAmong(holders, caller))),
  );
}

/**
 * Whether a mixin's method is written for the side of a host that it is on, and would not serve `other`: it asks for its
 * class, uses an `@x` that the host sets, or calls a method that only that side has.
 */
export function isBoundToItsSide(program: Program, method: Method, other: Namespace, seen: Method[] = []): boolean {
  if (seen.includes(method)) return false;
  seen.push(method);
  const { calls, variables } = usesOfMethod(program, method);
  const isSetByHost = ({ access, holders, region }: VariableUse): boolean =>
    access !== "read" && isAmong(holders, otherSide(other)) && region.methods[0]?.owner !== method.owner;
  if (variables.some(({ name }) => program.variablesNamed(name).some(isSetByHost))) return true;
  return calls.some(({ name, onSelf, guarded }) => {
    if (!onSelf || guarded) return false;
    const sibling = findMethod(method.owner, name);
    if (sibling) return isBoundToItsSide(program, sibling, other, seen);
    return name === "class" || !findMethod(other, name);
  });
}
