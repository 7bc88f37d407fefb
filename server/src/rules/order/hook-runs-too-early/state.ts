import { doubtOfGap } from "../../../evidence/calls/gaps";
import { chainGapsOf } from "../../../graph/ancestors";
import { type Access, append, type Inspection } from "../../../graph/trace";
import { keyOf, type Value } from "../../../graph/value";
import { callAt } from "../../../semantics/code/call-at";
import { hookRunsAround } from "../../../semantics/hooks/hook-runs";
import { isInLibrary, originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import { foundInAccesses } from "../../../semantics/state/load-accesses";
import { code } from "../../wording";
import { type EarlyUse, followsInBody, haveOneTrigger, type PlacedStep } from "./early-use";

/** The statement of the host's body that sets a constant after a use. */
export function laterConstant(use: Inspection): PlacedStep | undefined {
  const constant = use.holder.constants.get(use.name ?? "");
  if (!constant?.site) return undefined;
  const step = { site: constant.site, cause: undefined, certain: true, time: Math.max(constant.time, use.time + 1) };
  const trigger = originOf(use.site, use.cause);
  const standsBelow = step.site.node.start > trigger.node.start;
  return standsBelow && followsInBody(use.holder, use, step) ? step : undefined;
}

/** `base::LIMIT` or `const_get(:LIMIT)` in a hook, where the host sets it further down. */
export function constantReadEarly(program: Program, use: Inspection): EarlyUse | undefined {
  const { holder, name = "" } = use;
  const needed = laterConstant(use);
  if (!needed || callAt(program, use.site)?.guarded) return undefined;
  return {
    host: holder,
    use,
    needed: [needed],
    claim: "raises",
    action: `reads ${code(`${holder.label}::${name}`)}`,
    outcome: "this raises NameError",
    doubts: chainGapsOf(holder).flatMap((gap) => doubtOfGap(gap, name) ?? []),
  };
}

/** A hook reads a list or a table in order to add to it, and any other value in order to act on it. */
function readsSetting({ kind, cause, site, value }: Access): boolean {
  if (kind !== "read" || value?.type === "array" || value?.type === "hash") return false;
  return !isInLibrary(site) && hookRunsAround(cause).length > 0;
}

/** @param accesses Those that the same object made to the same variable. */
function settingReadEarly(use: Access, accesses: readonly Access[]): EarlyUse | undefined {
  const { self: host, name, value } = use;
  if (host.type !== "namespace") return undefined;
  const later = accesses.filter(({ time }) => time > use.time);
  const write = later.find(({ kind }) => kind === "write");
  // `@x ||= 1` and `self.x += 1` read only in order to write.
  if (!write || haveOneTrigger(use, write) || !followsInBody(host, use, write)) return undefined;
  const readsItFirst = (access: Access): boolean => access.kind === "read" && haveOneTrigger(access, write);
  if (later.some(readsItFirst) || hookRunsAround(write.cause).length > 0) return undefined;
  if (value && write.value && keyOf(value) !== undefined && keyOf(value) === keyOf(write.value)) return undefined;
  return {
    host,
    use,
    needed: [write],
    claim: "mistake",
    action: `reads ${code(name)}`,
    outcome: !value || value.type === "nil" ? "it gets nil" : "it gets the earlier value",
    doubts: [],
  };
}

function earlyReadsOf({ graph }: Program, name: string): EarlyUse[] {
  const accesses = graph.trace.accesses.get(name) ?? [];
  const reads = name.startsWith("@@") ? [] : accesses.filter(readsSetting);
  const bySelf = new Map<Value, Access[]>();
  for (const access of reads.length > 0 ? accesses : []) append(bySelf, access.self, access);
  return reads.flatMap((use) => settingReadEarly(use, bySelf.get(use.self) ?? []) ?? []);
}

/** The hooks that read a class-level `@x` or a `class_attribute` which their host sets further down. */
export function settingsReadEarly(program: Program): EarlyUse[] {
  return foundInAccesses(program, earlyReadsOf);
}
