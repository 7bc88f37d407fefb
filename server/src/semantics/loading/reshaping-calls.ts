import { ancestorsOf, descendantsOf } from "../../graph/ancestors";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import type { Node } from "../../syntax/nodes";
import type { Outline } from "../../syntax/outline";
import { RESHAPING_METHODS } from "../../syntax/reshaping";
import type { SourceFile } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import { calledName } from "../code/method-code";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";

/** These reshape a class without giving it a method, or do so only as a part of `include` and its kin. */
const ADDS_NO_METHOD = /^(const_set|class_variable_set|append_features|prepend_features|extend_object)$/;

export function mayAddMethods({ name }: Pick<CallUse, "name">): boolean {
  return RESHAPING_METHODS.has(name) && !ADDS_NO_METHOD.test(name);
}

/** They follow from the outline alone, so they outlive the graph. */
const topLevelCalls = new WeakMap<SourceFile, { readonly outline: Outline; readonly nodes: readonly Node[] }>();

/** The calls outside methods that may add methods. */
function addingCallsAtTop(file: SourceFile): readonly Node[] {
  const known = topLevelCalls.get(file);
  if (known?.outline === file.outline) return known.nodes;
  const nodes = descendants(file.unit(0)).filter((node) => mayAddMethods({ name: calledName(node) ?? "" }));
  topLevelCalls.set(file, { outline: file.outline, nodes });
  return nodes;
}

/** The calls that may change methods without the graph showing it, by the classes of their receivers. */
function callsByReceiver(program: Program): Map<Namespace | undefined, CallUse[]> {
  const calls = new Map<Namespace | undefined, CallUse[]>();
  const isFollowed = (node: Node): boolean => program.graph.trace.followed.has(node);
  for (const file of [...program.files, ...program.graph.extraFiles]) {
    for (let unit = 0; unit < file.unitCount; unit++) {
      if (!file.reshapes(unit) || (unit === 0 && addingCallsAtTop(file).every(isFollowed))) continue;
      for (const call of program.uses(file, unit).calls) {
        if (!mayAddMethods(call) || (unit === 0 && isFollowed(call.node))) continue;
        for (const lookup of call.receivers?.classes ?? [undefined]) append(calls, lookup, call);
      }
    }
  }
  return calls;
}

function findCallsNear(program: Program, target: Namespace): CallUse[] {
  const calls = program.lastingMemo(callsByReceiver, undefined);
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
  return program.lastingMemo(findCallsNear, target);
}

export function reshapingCallsOnUnknown(program: Program): readonly CallUse[] {
  return program.lastingMemo(callsByReceiver, undefined).get(undefined) ?? [];
}
