import { isSpecific } from "../../../evidence/doubts";
import type { Report } from "../../../evidence/finding";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { deadHookFixes, matchingHookFixes } from "../../../fixes/hooks/revive-hook";
import { hasAncestor } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { findMethod } from "../../../graph/method-lookup";
import type { Mixing, Namespace } from "../../../graph/namespace";
import { CONCERN_CLASS_METHODS } from "../../../libraries/concern";
import type { FailingCall } from "../../../semantics/calls/failing-calls";
import { mixinsIn, otherSide } from "../../../semantics/chains/sides";
import { hookRunsAround } from "../../../semantics/hooks/hook-runs";
import { type Hook, HOOK_NAMES, hooksOf, modulesMixedBy, reactsTo, VERBS } from "../../../semantics/hooks/hooks";
import { HOOK_LIKE, whyMethodNeverFires } from "../../../semantics/hooks/never-fires/misplaced-hooks";
import { isMissedBy, type UnfiredHook, whyHookNeverFires } from "../../../semantics/hooks/never-fires/mixing-hooks";
import type { Program } from "../../../semantics/program";
import type { CallReport } from "../../rule";
import { atMixing, code, named, raises } from "../../wording";
import { doubtsAboutHook, whyUnfired } from "./mixing-hook";

/** A hook that one mixing did not set off. */
interface MissedHook {
  readonly hook: Hook;
  /** Set if no other mixing sets it off either. */
  readonly unfired: UnfiredHook | undefined;
}

function hookLikeMethods(_: Program, module: Namespace): Method[] {
  return [module, module.singleton, module.singleton.singletonIfAny]
    .flatMap((side) => [...(side?.methods.values() ?? [])])
    .filter(({ name }) => HOOK_LIKE.test(name))
    .flatMap((method) => (method.replaced ? [method, method.replaced] : method));
}

function hooksMissedBy(program: Program, { mixin, verb }: Mixing): MissedHook[] {
  const { graph } = program;
  const holds = (unfired: UnfiredHook | undefined): unfired is UnfiredHook =>
    unfired !== undefined && !doubtsAboutHook(program, unfired).some(isSpecific);
  const misplaced = program
    .memo(hookLikeMethods, mixin)
    .map((method) => program.memo(whyMethodNeverFires, method))
    .filter(holds);
  const forOtherVerbs = reactsTo(graph, mixin, verb) ? [] : VERBS.flatMap((each) => hooksOf(graph, mixin, each));
  return [
    ...misplaced.map((unfired) => ({ hook: unfired.hook, unfired })),
    ...forOtherVerbs.map((hook) => {
      const unfired = whyHookNeverFires(program, hook);
      return { hook, unfired: holds(unfired) ? unfired : undefined };
    }),
  ];
}

function isReportedAtHook({ hook, unfired }: MissedHook): boolean {
  return unfired !== undefined && hook.site.file.role === "project";
}

/**
 * A hook that works for other hosts, and that this one loses by choosing between `include` and `prepend`.
 * `extend` does not count: a module that is used on both sides often needs its hook on one alone.
 */
function hookLostBy(program: Program, mixing: Mixing): MissedHook | undefined {
  const { verb, cause, host, site, mixin } = mixing;
  if (verb === "extend" || cause || host.kind !== "class" || site?.file.role !== "project") return undefined;
  const hadItAnyway = ({ hook, unfired }: MissedHook): boolean =>
    !unfired && mixin.hosts.some((other) => other.verb === hook.verb && hasAncestor(host, other.host));
  return program
    .memo(hooksMissedBy, mixing)
    .filter((missed) => missed.hook.verb !== "extend" && !isReportedAtHook(missed) && !hadItAnyway(missed))
    .find(({ hook }) => isMissedBy(program, hook, [mixing]));
}

/** For an `include` or `prepend` that goes without a hook which fires for others, or which lies in a gem. */
export function lostHookReport(program: Program, mixing: Mixing): Report | undefined {
  const { hook, unfired } = hookLostBy(program, mixing) ?? {};
  if (!hook || !mixing.site) return undefined;
  const isMisplaced = unfired !== undefined && unfired.kind !== "other-verb";
  return {
    claim: "mistake",
    at: firstLineOf(mixing.site),
    message:
      `${code(mixing.verb)} does not run the ${code(HOOK_NAMES[hook.verb])} hook of ${named(hook.module)}, ` +
      `so ${named(mixing.host)} goes without what it sets up${isMisplaced ? `: ${whyUnfired(unfired)}` : ""}.`,
    related: [
      { at: nameOf(hook.site), message: isMisplaced ? "This never runs" : `This runs only for ${code(hook.verb)}` },
    ],
    fixes: () => (isMisplaced ? [] : matchingHookFixes(program, hook, mixing.verb)),
  };
}

/** The method of a name that a hook gives, or would give, to its hosts. */
function suppliedBy({ graph }: Program, { hook, unfired }: MissedHook, name: string): Method | undefined {
  const modules = modulesMixedBy(graph, hook).map(({ mixin }) => mixin);
  const classMethods = hook.module.constants.get(CONCERN_CLASS_METHODS)?.value;
  if (!hook.method && classMethods?.type === "namespace") modules.push(classMethods);
  // Where the hook does fire, a call of the module's own method on the wrong side is a matter of the verb.
  const mixedIn = modules
    .filter((each) => unfired || each !== hook.module)
    .flatMap((each) => findMethod(each, name) ?? []);
  const isFromHook = ({ cause }: Method): boolean =>
    hookRunsAround(cause).some((run) => run.receiver === hook.module && run.name === HOOK_NAMES[hook.verb]);
  return mixedIn[0] ?? graph.methodsNamed(name).find(isFromHook);
}

function callReport(program: Program, call: FailingCall, mixing: Mixing, missed: MissedHook): CallReport | undefined {
  const meant = suppliedBy(program, missed, call.use.name);
  if (!meant) return undefined;
  const { hook, unfired } = missed;
  const source = `the ${code(hook.method?.name ?? HOOK_NAMES[hook.verb])} hook of ${named(hook.module)}`;
  const why = unfired ? `never runs: ${whyUnfired(unfired)}` : `does not run for ${code(mixing.verb)}`;
  return {
    meant,
    message: `${raises(call)}: ${code(meant.name)} comes from ${source}, which ${why}.`,
    related: [{ at: nameOf(hook.site), message: "This hook does not run" }, ...atMixing(mixing)],
    causeIsReported: isReportedAtHook(missed) || hookLostBy(program, mixing) !== undefined,
    fixes: () => (unfired ? deadHookFixes(program, unfired) : matchingHookFixes(program, hook, mixing.verb)),
  };
}

/** For a call of a method that a hook would have given to the receiver. */
export function explainByMissedHook(call: FailingCall, program: Program): CallReport | undefined {
  for (const { route } of [...mixinsIn(call.receiver), ...mixinsIn(otherSide(call.receiver))]) {
    const mixing = route.at(-1);
    if (!mixing) continue;
    for (const missed of program.memo(hooksMissedBy, mixing)) {
      const report = callReport(program, call, mixing, missed);
      if (report) return report;
    }
  }
  return undefined;
}
