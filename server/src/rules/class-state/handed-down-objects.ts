import type { Cause } from "../../graph/context";
import { type Access, append } from "../../graph/trace";
import { calledName } from "../../semantics/code/method-code";
import type { CallUse, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { callsReaching } from "../../semantics/state/calls-reaching";
import { type InPlace, returnsVariable } from "../../semantics/state/in-place-changes";
import { attributesOf } from "../../semantics/state/instance-variables";
import { foundInAccesses } from "../../semantics/state/load-accesses";
import { type Run, runsOf, runsOfCall } from "../../semantics/state/runs";
import type { Node } from "../../syntax/nodes";
import { CALLS } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import { changeForOwnClass } from "./shared-objects";

/** Arrays and hashes that a subclass gets from its parent in a class-level `@x`, and who changes them. */

/** A change in place of a class-level `@x`, directly or through a reader. */
export interface ObjectChange {
  readonly change: InPlace;
  readonly use: CallUse | VariableUse;
  readonly runs: readonly Run[];
}

function inInheritedHook(cause: Cause | undefined): boolean {
  return cause !== undefined && ((cause.kind === "hook" && cause.name === "inherited") || inInheritedHook(cause.outer));
}

function handDownsOf({ graph }: Program, name: string): Access[] {
  const isHandDown = ({ kind, value, cause }: Access): boolean =>
    kind === "write" && (value?.type === "array" || value?.type === "hash") && inInheritedHook(cause);
  return (/^@[^@]/.test(name) && graph.trace.accesses.get(name)?.filter(isHandDown)) || [];
}

function findHandDowns(program: Program): Map<SourceFile, Access[]> {
  const found = new Map<SourceFile, Access[]>();
  for (const access of foundInAccesses(program, handDownsOf)) {
    // A hand-written writer is not at fault, but the hook that calls it.
    const site = access.cause && /\w=$/.test(access.cause.name) ? access.cause.site : access.site;
    append(found, site.file, { ...access, site });
  }
  return found;
}

/** The writes with which the `inherited` hooks of a file put an array or a hash into a subclass's `@x`. */
export function handDownsIn(program: Program, file: SourceFile): readonly Access[] {
  return program.textHas(file, "inherited") ? (program.memo(findHandDowns, undefined).get(file) ?? []) : [];
}

/** Whether one of the values that an expression may have is what `superclass.name` returns, with no copy made. */
function mayBeParents(node: Node | undefined, name: string): boolean {
  switch (node?.kind) {
    case "if":
      return mayBeParents(node.then.at(-1), name) || mayBeParents(node.otherwise.at(-1), name);
    case "or":
    case "and":
      return mayBeParents(node.left, name) || mayBeParents(node.right, name);
    case "sequence":
      return mayBeParents(node.items.at(-1), name);
    case "call":
      return node.name === name && node.receiver !== undefined && calledName(node.receiver) === "superclass";
    default:
      return false;
  }
}

/** The readers of a file like `def keys = @keys ||= superclass.keys`, which keep the very object of the parent. */
export function borrowingReadersIn(program: Program, file: SourceFile): VariableUse[] {
  return program
    .usesAt(program.mentionsIn(file, "superclass", CALLS))
    .flatMap(({ variables }) => variables)
    .filter(({ access, node, statement, unit }) => {
      if (access !== "default" || node.kind !== "ivar" || statement?.kind !== "assign") return false;
      return mayBeParents(statement.value, file.defOf(unit)?.name ?? "");
    });
}

function findChanges(program: Program, name: string): ObjectChange[] {
  const variables = program.variablesNamed(name);
  const readers = [
    ...attributesOf(program, name, "reader"),
    ...variables.flatMap(({ region, node }) => region.methods.filter((method) => returnsVariable(method, node))),
  ];
  const writesInMethods = variables.filter(({ access, region }) => access === "write" && region.methods.length > 0);
  return [...variables, ...readers.flatMap((reader) => callsReaching(program, reader))].flatMap((use) => {
    const change = changeForOwnClass(program, use);
    const copiesFirst = writesInMethods.some(
      ({ region, node }) => region === use.region && node.start < use.node.start,
    );
    if (!change || (copiesFirst && !change.nested)) return [];
    return { change, use, runs: "receivers" in use ? runsOfCall(program, use) : runsOf(program, use, use.holders) };
  });
}

export function objectChangesOf(program: Program, name: string): readonly ObjectChange[] {
  return program.memo(findChanges, name);
}
