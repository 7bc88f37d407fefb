import { ancestorsOf, descendantsOf } from "../../graph/ancestors";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import type { Node } from "../../syntax/nodes";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import type { SourceFile, UnitRef } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { calledName } from "../code/method-code";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";

/** These reshape a class without giving it a method, or do so only as a part of `include` and its kin. */
const ADDS_NO_METHOD = /^(const_set|class_variable_set|append_features|prepend_features|extend_object)$/;

export function mayAddMethods({ name }: Pick<CallUse, "name">): boolean {
  return RESHAPING_METHODS.has(name) && !ADDS_NO_METHOD.test(name);
}

/** The calls in a unit that may change methods without the graph showing it. */
function unfollowedInUnit(program: Program, { file, unit }: UnitRef): CallUse[] {
  const isUnfollowed = (node: Node): boolean => unit > 0 || !program.graph.trace.followed.has(node);
  const mayBeOne = (node: Node): boolean =>
    node.kind === "call" && mayAddMethods({ name: calledName(node) ?? "" }) && isUnfollowed(node);
  if (unit === 0 && !contains(file.unit(0), mayBeOne)) return [];
  return program.uses(file, unit).calls.filter((call) => mayAddMethods(call) && isUnfollowed(call.node));
}

function unfollowedInFile(program: Program, file: SourceFile): CallUse[] {
  const calls: CallUse[] = [];
  for (let unit = 0; unit < file.unitCount; unit++)
    if (file.reshapes(unit)) calls.push(...unfollowedInUnit(program, { file, unit }));
  return calls;
}

/** Those of all files, by the classes of their receivers. */
function callsByReceiver(program: Program): Map<Namespace | undefined, CallUse[]> {
  const calls = new Map<Namespace | undefined, CallUse[]>();
  for (const file of [...program.files, ...program.graph.extraFiles]) {
    for (const call of program.memo(unfollowedInFile, file))
      for (const lookup of call.receivers?.classes ?? [undefined]) append(calls, lookup, call);
  }
  return calls;
}

function findCallsOnUnknown(program: Program): CallUse[] {
  return program.memo(callsByReceiver, undefined).get(undefined) ?? [];
}

function findCallsNear(program: Program, target: Namespace): CallUse[] {
  const calls = program.memo(callsByReceiver, undefined);
  const sides = [target, attachedNamespace(target) ?? target.singleton];
  const above = new Set(sides.flatMap(ancestorsOf).flatMap((each) => [each, each.singletonIfAny ?? each]));
  const lookups = new Set([
    ...[...above].flatMap((each) => (each.kind === "module" ? each : ancestorsOf(each))),
    ...sides.flatMap(descendantsOf),
  ]);
  return [...new Set([...lookups].flatMap((lookup) => calls.get(lookup) ?? []))];
}

/** Those whose receiver is related to a class, on either of its sides. */
export function reshapingCallsNear(program: Program, target: Namespace): readonly CallUse[] {
  return program.memo(findCallsNear, target);
}

export function reshapingCallsOnUnknown(program: Program): readonly CallUse[] {
  return program.memo(findCallsOnUnknown, undefined);
}
