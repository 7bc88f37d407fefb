import { type Method, originalOf } from "../../graph/method";
import { type Lookup, lookupMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { acceptsArguments } from "../../semantics/code/arguments";
import { codeOf } from "../../semantics/code/method-code";
import type { CallUse, UnitUses } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type ClauseNode, constantPath, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { encloses, isAmong, projectCalls } from "./escapes";

const CATCHES_NAME_ERROR = /^(::)?(NoMethodError|NameError|StandardError|Exception)$/;
const MAX_CALL_CHAIN = 3;

function catchesNameError({ tests, body }: ClauseNode): boolean {
  const last = body.at(-1);
  const raisesAgain = last?.kind === "call" && !last.receiver && /^(raise|fail|abort)$/.test(last.name);
  const classes = tests.filter(({ kind }) => kind === "constant" || kind === "splat");
  const catches = (node: Node): boolean => node.kind === "splat" || CATCHES_NAME_ERROR.test(constantPath(node) ?? "");
  return !raisesAgain && (classes.length === 0 || classes.some(catches));
}

/** Whether a `rescue` around some code, in the same method, would catch its NameError and go on. */
export function isRescued({ file, node }: Site): boolean {
  const { nodes } = file.nodesAt(node.start);
  return nodes
    .slice(nodes.findLastIndex(({ kind }) => kind === "def") + 1)
    .some(
      (each) =>
        each.kind === "begin" && each.rescues.some((clause) => node.start < clause.start && catchesNameError(clause)),
    );
}

/** Whether the program may go on after some code has raised. It then works as it is, and takes another way once fixed. */
export function isFailureHandled(program: Program, site: Site, depth = 0): boolean {
  if (isRescued(site)) return true;
  const methods = depth < MAX_CALL_CHAIN ? (program.regionAt(site.file, site.node.start)?.methods ?? []) : [];
  return methods
    .flatMap(({ name }) => projectCalls(program, [name]))
    .filter(({ receivers }) => !receivers || methods.some(({ owner }) => isAmong(receivers, owner)))
    .some((caller) => isFailureHandled(program, caller, caller.onSelf ? depth + 1 : MAX_CALL_CHAIN));
}

/** The calls and variables in a method's own code. */
export function usesOfMethod(program: Program, method: Method): Pick<UnitUses, "calls" | "variables"> {
  const code = codeOf(method);
  if (!code) return { calls: [], variables: [] };
  const { body } = originalOf(method);
  const unit = body.kind === "def" ? body.site.node.unit : code.file.nodesAt(code.node.start).unit;
  const { calls, variables } = program.uses(code.file, unit);
  if (body.kind === "def") return { calls, variables };
  return {
    calls: calls.filter((use) => encloses(code, use)),
    variables: variables.filter((use) => encloses(code, use)),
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

/** Whether a method can do what a failing call wants of it, when it runs on instances of `lookups`. */
export function servesCall(program: Program, call: CallUse, method: Method, lookups: readonly Namespace[]): boolean {
  if (!acceptsArguments(method, call) || lookups.some((lookup) => cannotRunOn(program, method, lookup))) return false;
  // An `@x` that the caller's own object has too was meant to be that object's.
  const callers = call.receivers?.classes ?? [];
  return !usesOfMethod(program, method).variables.some(({ name }) =>
    program.variablesNamed(name).some(({ holders }) => callers.some((caller) => isAmong(holders, caller))),
  );
}
