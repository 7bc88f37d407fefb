import { firstLineOf } from "../../../evidence/locations";
import { hasAncestor } from "../../../graph/ancestors";
import type { Namespace } from "../../../graph/namespace";
import { type Access, append, type Occurrence } from "../../../graph/trace";
import { hookRunsAround } from "../../../semantics/hooks/hook-runs";
import { originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import { foundInAccesses } from "../../../semantics/state/load-accesses";
import { code } from "../../wording";
import type { Repeat } from "./repeat";

/** Whether the second write makes its value from the old one, or sets it only if there was none. */
function keepsOldValue(second: Access, between: readonly Access[]): boolean {
  const [run] = hookRunsAround(second.cause);
  return between.some((access) => access.kind === "read" && hookRunsAround(access.cause).some((each) => each === run));
}

/** What the class did to the variable between two runs of the hook: it assigned it, or changed its value in place. */
function changeBetween(
  { graph }: Program,
  first: Access,
  second: Access,
  between: readonly Access[],
): Occurrence | undefined {
  const writes = between.filter(({ kind }) => kind === "write");
  const mutations = graph.trace.mutations.all.filter(
    ({ object, time }) =>
      time > first.time && time < second.time && [first, ...writes].some(({ value }) => value === object),
  );
  // What a run of the hook does to its own variable, the second does again.
  const mixin = hookRunsAround(first.cause)[0]?.receiver;
  const isByHook = ({ cause }: Occurrence): boolean => hookRunsAround(cause).some(({ receiver }) => receiver === mixin);
  return [...writes, ...mutations].find((change) => !isByHook(change));
}

function resetBy(program: Program, first: Access, second: Access, accesses: readonly Access[]): Repeat | undefined {
  const { holder, name, site } = second;
  const between = accesses.filter(
    (each) => each.holder === holder && each.time > first.time && each.time < second.time,
  );
  const change = keepsOldValue(second, between) ? undefined : changeBetween(program, first, second, between);
  return (
    change && {
      host: holder,
      first,
      second,
      claim: "mistake",
      harm: `resets ${code(name)}: what was put there since the first run is lost`,
      evidence: [
        { at: firstLineOf(site), message: `This sets ${code(name)} each time` },
        { at: firstLineOf(originOf(change.site, change.cause)), message: "This is lost" },
      ],
    }
  );
}

/** Whether a hook sets a variable of its own host. */
function setsHostState({ kind, cause, holder }: Access): boolean {
  const mixin = kind === "write" ? hookRunsAround(cause)[0]?.receiver : undefined;
  return mixin !== undefined && [holder, holder.singleton].some((side) => hasAncestor(side, mixin)) && holder !== mixin;
}

/** Holds each write that a hook makes for a host against the same write in its previous run. */
function resetsOf(program: Program, name: string): Repeat[] {
  const accesses = program.graph.trace.accesses.get(name) ?? [];
  if (accesses.length < 2) return [];
  const byHolder = new Map<Namespace, Access[]>();
  for (const access of accesses.filter(setsHostState)) append(byHolder, access.holder, access);
  return [...byHolder.values()].flatMap((writes) =>
    writes.flatMap((second) => {
      const first = writes.findLast(({ site, time }) => site.node === second.site.node && time < second.time);
      const isOtherRun = first && hookRunsAround(first.cause)[0] !== hookRunsAround(second.cause)[0];
      return (isOtherRun && resetBy(program, first, second, accesses)) || [];
    }),
  );
}

export function resets(program: Program): Repeat[] {
  return foundInAccesses(program, resetsOf);
}
