import type { Doubt } from "../../../evidence/doubts";
import { wiringFixes } from "../../../fixes/hooks/wire-companion";
import { chainGapsOf, hasAncestor } from "../../../graph/ancestors";
import { findMethod } from "../../../graph/method-lookup";
import type { Mixing, Namespace, Verb } from "../../../graph/namespace";
import { CONCERN_CLASS_METHODS } from "../../../libraries/concern";
import { type FailingCall, reachedFrom } from "../../../semantics/calls/failing-calls";
import { isClassSide, isUniversal, mixinsIn, otherSide, subjectOf } from "../../../semantics/chains/sides";
import { unseenMixingOf } from "../../../semantics/chains/unseen-mixing";
import { isConcern } from "../../../semantics/hooks/hooks";
import { isMiswired, type NestedModule, nestedModulesOf } from "../../../semantics/hooks/unwired-modules";
import type { Program } from "../../../semantics/program";
import type { CallReport } from "../../rule";
import { atDefinition, atMixing, callLabel, code, named, raises } from "../../wording";

/** A clause that says why a nested module does not reach the hosts by itself. */
export function whyNotWired({ mixin, module }: NestedModule): string {
  if (!isConcern(mixin)) return "Ruby does not mix in a nested module by itself";
  return module.simpleName === CONCERN_CLASS_METHODS
    ? "a Concern does that only when it is included or prepended"
    : `a Concern does that by itself only for the name ${code(CONCERN_CLASS_METHODS)}`;
}

/** A patch of a library's mixin shows none of the hooks that the library gives it. */
export function reopenedMixinDoubts({ mixin }: NestedModule): Doubt[] {
  const gap = mixin.gaps.find(({ reason }) => reason === "reopened");
  const sentence = `${named(mixin)} belongs to a library that was not read, whose hook may see to it`;
  return gap ? [{ kind: "relies-on-unread", site: gap.site, sentence }] : [];
}

/** Whether a call is made on a host of the mixin, and on the side that the nested module is for. */
export function isMeantFor(nested: NestedModule, { receiver }: FailingCall): boolean {
  const subject = subjectOf(receiver);
  if (subject === nested.mixin || isClassSide(receiver) !== (nested.verb === "extend")) return false;
  // What extends Object reaches every class, and what we take for a module without having read it may be a class.
  if (subject.origin === "unresolved" && nested.module.hosts.some(({ host }) => isUniversal(host))) return false;
  const isHost = hasAncestor(subject, nested.mixin) || hasAncestor(subject.singleton, nested.mixin);
  return isHost && !isMiswired(nested, subject);
}

/** A method of the mixin may be only for those hosts that call the macro which wires up the nested module. */
function isOnlyForWiredHosts(program: Program, { mixin, module, verb }: NestedModule, call: FailingCall): boolean {
  const standsInMixin = call.use.region.methods.some(({ owner }) => owner === mixin);
  return standsInMixin && unseenMixingOf(program, module, verb) !== undefined && !reachedFrom(program, call);
}

/** The verb that would give a receiver the methods of a nested module of any name, if all its ancestors are known. */
function wantedVerb(receiver: Namespace): Verb | undefined {
  if (chainGapsOf(receiver).length > 0) return undefined;
  return isClassSide(receiver) ? "extend" : "include";
}

function callReport(program: Program, call: FailingCall, nested: NestedModule, mixing: Mixing): CallReport | undefined {
  const { module, verb } = nested;
  const meant = findMethod(module, call.use.name);
  if (!meant || !isMeantFor(nested, call) || isOnlyForWiredHosts(program, nested, call)) return undefined;
  const host = named(call.receiver);
  const nothing = verb === "extend" ? `Nothing extends ${host} with it` : `Nothing includes it in ${host}`;
  const hint = `${callLabel(call)} does not reach this method: nothing ${verb}s ${named(module)} there.`;
  return {
    meant,
    message: `${raises(call)}: ${code(meant.name)} is in ${named(module)}. ${nothing}, and ${whyNotWired(nested)}.`,
    related: [...atDefinition(meant, `${code(meant.name)} is defined here`), ...atMixing(mixing)],
    doubts: reopenedMixinDoubts(nested),
    hint: atDefinition(meant, hint)[0],
    fixes: () => wiringFixes(program, nested),
  };
}

/** For a call of a method that lies in a nested module of one of the receiver's mixins. */
export function explainByNestedModule(call: FailingCall, program: Program): CallReport | undefined {
  const wanted = wantedVerb(call.receiver);
  for (const { namespace: mixin, mixing } of [...mixinsIn(call.receiver), ...mixinsIn(otherSide(call.receiver))]) {
    for (const nested of nestedModulesOf(mixin, wanted)) {
      const report = callReport(program, call, nested, mixing);
      if (report) return report;
    }
  }
  return undefined;
}
