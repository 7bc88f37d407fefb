import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findEntry, findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { isTaskFile } from "../../libraries/rake";
import { Role, rolesOf } from "../../syntax/roles";
import { isUniversal, subjectOf } from "../chains/sides";
import { arityFrom, rejects } from "../code/arity";
import { callAt } from "../code/call-at";
import { codeContains, codeOf } from "../code/method-code";
import { concreteClasses, distinct } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import { enclosing } from "../state/surroundings";
import { type LeakedMethod, mayShareProcess } from "./top-level";

/** A call that would get to a `method_missing`, if Object had no method of its name. */
export interface InterceptedCall {
  readonly call: CallUse;
  readonly fallback: Method;
}

const EVALS = /^instance_(eval|exec)$/;

/** The `method_missing` that answers a name for the instances of a class, unless Object has that name. */
function fallbackOf({ graph }: Program, lookup: Namespace, name: string): Method | undefined {
  const fallback = findMethod(lookup, "method_missing");
  if (!fallback?.site || !hasAncestor(lookup, graph.object) || hasAncestor(graph.object, fallback.owner))
    return undefined;
  const entry = findEntry(lookup, name);
  return !entry || hasAncestor(graph.object, entry.owner) ? fallback : undefined;
}

function evaluatesBlock(method: Method): boolean {
  return codeContains(method, (node) => node.kind === "call" && EVALS.test(node.name));
}

/** The classes whose instances may be `self` in the block of a call: the receiver's, and those that its method names. */
function buildersFor(program: Program, { name, receivers }: CallUse): Namespace[] {
  const lookups = receivers?.classes ?? [];
  if (EVALS.test(name)) return [...lookups];
  const callees = lookups.flatMap(
    (lookup) => (name === "new" ? findMethod(subjectOf(lookup), "initialize") : findMethod(lookup, name)) ?? [],
  );
  const made = callees
    .flatMap((callee) => codeOf(callee) ?? [])
    .flatMap(({ file, node }) => program.uses(file, file.unitAt(node.body[0]?.start ?? 0)).calls)
    .flatMap((call) => (call.name === "new" ? (call.receivers?.classes ?? []) : []));
  return distinct([...made, ...lookups].map(subjectOf)).filter(
    (builder) => callees.some(evaluatesBlock) || [...builder.methods.values()].some(evaluatesBlock),
  );
}

/** The call whose block has another as one of its statements, as the words of a DSL stand. */
function dslCallAround(program: Program, call: CallUse): CallUse | undefined {
  const around = enclosing(program, call);
  const [parent] = around;
  if (parent?.kind !== "block" && parent?.kind !== "if") return undefined;
  const givers = around.filter((node) => node.kind === "call" && node.block?.kind === "block");
  return givers
    .flatMap((node) => callAt(program, { file: call.file, node }) ?? [])
    .find((giver) => buildersFor(program, giver).length > 0);
}

function lookupsFor(program: Program, call: CallUse, leaked: LeakedMethod): readonly Namespace[] {
  const known = call.receivers ? concreteClasses(call.receivers) : [];
  // A call with a receiver does not reach a private method, and so still gets to `method_missing`.
  if (!call.onSelf) return leaked.method?.visibility === "public" ? known : [];
  const giver = dslCallAround(program, call);
  if (giver) return buildersFor(program, giver);
  return meansOtherMethod(program, call, leaked) ? known : [];
}

/** Whether a leaked method serves its own file: no other calls it on `self`, but for the file of one call. */
function isLocalHelper(program: Program, { name, leak }: LeakedMethod, call: CallUse): boolean {
  const definers = program.graph.methodsNamed(name).map(({ site }) => site?.file);
  return program
    .mentions(name, rolesOf(Role.selfCall))
    .every(({ file }) => file === leak.file || file === call.file || definers.includes(file));
}

/** A class with a `method_missing` may mean to call a top-level method, unless it cannot count on that one. */
function meansOtherMethod(program: Program, call: CallUse, leaked: LeakedMethod): boolean {
  const { leak, code, name } = leaked;
  if (call.file === leak.file) return false;
  if (isTaskFile(leak.file.path) && !isTaskFile(call.file.path)) return true;
  if (rejects(code && arityFrom(code.node.parameters), call)) return true;
  const mayBeTarget = ({ site, owner, visibility }: Method): boolean =>
    site?.file.role === "project" && owner.kind === "class" && visibility === "public" && !isUniversal(owner);
  return program.graph.methodsNamed(name).some(mayBeTarget) && isLocalHelper(program, leaked, call);
}

/** A call that a leaked method takes away from a `method_missing`. */
export function interceptedCallOf(program: Program, leaked: LeakedMethod): InterceptedCall | undefined {
  const { name, leak } = leaked;
  if (!program.graph.methodsNamed("method_missing").some(({ site }) => site)) return undefined;
  for (const call of program.callsNamed(name)) {
    if (call.file.role !== "project" || call.region.methods.some(({ owner }) => owner === leaked.method?.owner))
      continue;
    const fallback = lookupsFor(program, call, leaked)
      .map((lookup) => fallbackOf(program, lookup, name))
      .find((each) => each !== undefined);
    if (fallback && mayShareProcess(program, leak.file, call.file)) return { call, fallback };
  }
  return undefined;
}
