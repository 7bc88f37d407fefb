import type { Doubt } from "../../../evidence/doubts";
import type { Report } from "../../../evidence/finding";
import { doubtsAboutConditions } from "../../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { moveDownFixes } from "../../../fixes/hooks/move-down";
import { rootCause } from "../../../graph/context";
import { methodLabel } from "../../../graph/method";
import { findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { mixingOf, subjectOf } from "../../../semantics/chains/sides";
import { calledName } from "../../../semantics/code/method-code";
import type { CallUse } from "../../../semantics/code/uses";
import { hookRunsAround } from "../../../semantics/hooks/hook-runs";
import { isInLibrary, originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import { liesWithin } from "../../../syntax/containment";
import type { Site } from "../../../syntax/source-file";
import { code, named } from "../../wording";
import { type EarlyUse, forkOf } from "./early-use";

/** Who makes the use: "The hook of `Timed`", "`memoize`", or "This". */
function culprit({ use }: EarlyUse, early: Site): string {
  if (early.node === use.site.node) return "This";
  const mixin = hookRunsAround(use.cause)[0]?.receiver;
  if (mixin) return `The hook of ${named(mixin)}`;
  const root = use.cause && rootCause(use.cause);
  return root?.kind === "hook" && root.method ? code(methodLabel(root.method)) : code(calledName(early.node) ?? "");
}

/** The calls in a class body that use a class method which one statement there provides. */
function dependentsOf(program: Program, host: Namespace, statement: Site): Site[] {
  const { singleton } = subjectOf(host);
  const isProvided = ({ name }: CallUse): boolean => {
    const method = findMethod(singleton, name);
    const step = method && (mixingOf(singleton, method.owner) ?? method);
    return step?.site !== undefined && originOf(step.site, step.cause).node === statement.node;
  };
  return program
    .uses(statement.file, 0)
    .calls.filter((call) => call.receivers?.classes.includes(singleton) && isProvided(call));
}

/**
 * A hook branches on its host. A use that may not even happen shows no expectation, and one that raised would have
 * stopped the program at its first start.
 */
function doubtsAboutReach({ host, use }: EarlyUse): Doubt[] {
  if (use.certain) return [];
  return [{ kind: "unreached", site: use.site, sentence: `nothing shows that this code runs for ${named(host)}` }];
}

/** The report lies at the statement that comes too early: the `include`, or the call of the macro. */
export function earlyUseReport(program: Program, earlyUse: EarlyUse): Report | undefined {
  const { host, use, needed, claim, action, outcome, doubts } = earlyUse;
  const [first] = needed;
  const fork = forkOf(use, first);
  if (!fork) return undefined;
  const { early, late, inHook } = fork;
  // The two statements may both lie in a gem's hook.
  const site = isInLibrary(early) ? originOf(use.site, use.cause) : early;
  const isBodyOfHost = liesWithin(late, early);
  const order = isBodyOfHost
    ? `before the body of ${named(host)} has run`
    : `before ${named(host)} gets ${needed.length > 1 ? "them" : "it"} ${inHook ? "from a later step" : "further down"}`;
  const last = needed.at(-1) ?? first;
  return {
    claim,
    at: firstLineOf(site),
    message: `${culprit(earlyUse, site)} ${action} ${order}, so ${outcome}.`,
    related: [
      ...(site.node === use.site.node ? [] : [{ at: nameOf(use.site), message: `This ${action}` }]),
      { at: nameOf(late), message: "This comes too late" },
    ],
    doubts: [...doubts, ...doubtsAboutConditions(use, first), ...doubtsAboutReach(earlyUse)],
    fixes: () =>
      inHook ? [] : moveDownFixes(early, originOf(last.site, last.cause), dependentsOf(program, host, early)),
  };
}
