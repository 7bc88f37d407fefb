import { doubtOfGap } from "../../../evidence/calls/gaps";
import type { Doubt } from "../../../evidence/doubts";
import { chainGapsOf } from "../../../graph/ancestors";
import { describeGap } from "../../../graph/gap";
import type { Method } from "../../../graph/method";
import { findMethod, gapsFor } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { append, type MissedCall } from "../../../graph/trace";
import { ADDED_TO_EVERY_MODULE, ADDED_TO_EVERY_OBJECT } from "../../../libraries/habits";
import { callAt } from "../../../semantics/code/call-at";
import { hostsOf } from "../../../semantics/code/selves";
import { isCausedBy } from "../../../semantics/hooks/hook-runs";
import type { IntermediateMixing } from "../../../semantics/hooks/intermediate-modules";
import type { Program } from "../../../semantics/program";
import { code, named } from "../../wording";

/** A call that a hook made on the module in between, of a macro that only classes have. */
export interface MissingMacro {
  readonly call: MissedCall;
  /** The macro, where a class is known to have it. */
  readonly meant: Method | undefined;
}

function missesOnModules({ graph }: Program): Map<Namespace, MissedCall[]> {
  const found = new Map<Namespace, MissedCall[]>();
  for (const misses of graph.trace.misses.values()) {
    for (const miss of misses) {
      const { cause, certain, receiver } = miss;
      if (cause && certain && receiver.type === "namespace" && receiver.kind === "module")
        append(found, receiver, miss);
    }
  }
  for (const misses of found.values()) misses.sort((a, b) => a.time - b.time);
  return found;
}

function worksInModules(module: Namespace, name: string): boolean {
  return ADDED_TO_EVERY_OBJECT.has(name) || ADDED_TO_EVERY_MODULE.test(name) || !!findMethod(module.singleton, name);
}

function hasUnreadAncestor({ singleton }: Namespace): boolean {
  return chainGapsOf(singleton).some(({ reason }) => reason === "unresolved");
}

export function missingMacros(program: Program, mixing: IntermediateMixing): MissingMacro[] {
  const misses = (program.memo(missesOnModules, undefined).get(mixing.host) ?? [])
    .filter(({ cause, name }) => isCausedBy(mixing, cause) && !worksInModules(mixing.host, name))
    .filter(({ site }) => !callAt(program, site)?.guarded);
  if (misses.length === 0) return [];
  const classes = hostsOf(mixing.mixin).filter(({ kind }) => kind === "class");
  const lookups = [...classes.map(({ singleton }) => singleton), program.graph.core("Class")];
  return misses
    .map((call) => ({ call, meant: lookups.flatMap((lookup) => findMethod(lookup, call.name) ?? [])[0] }))
    .filter(({ meant }) => meant !== undefined || classes.some(hasUnreadAncestor));
}

/** What speaks against the claim that the module in between lacks a macro. */
export function doubtsAboutMacro({ host }: IntermediateMixing, { call, meant }: MissingMacro): Doubt[] {
  // The gaps that these very calls left do not count.
  const gaps = gapsFor(host.singleton, call.name).filter(
    ({ reason }) => reason !== "unknown-call" && reason !== "macro",
  );
  const doubts = gaps.flatMap((gap) => doubtOfGap(gap, call.name) ?? []);
  if (meant) return doubts;
  // No class that we read has the macro, so it may well be from an unread library that the module mixes in.
  const [gap] = gaps;
  return gap
    ? [{ kind: "relies-on-unread", site: gap.site, sentence: `${named(host)} may have the macro: ${describeGap(gap)}` }]
    : [{ kind: "unread-macro", site: call.site, sentence: `a library gives ${code(call.name)} to every module` }];
}
