import { provenFailures } from "../../evidence/calls/proven-failures";
import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { wiringFixes } from "../../fixes/hooks/wire-companion";
import { chainGapsOf, hasAncestor } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import { type FailingCall, reachedFrom } from "../../semantics/calls/failing-calls";
import { isClassSide, mixinsIn, otherSide, subjectOf } from "../../semantics/chains/sides";
import { mayBeMixedUnseen } from "../../semantics/chains/unseen-mixing";
import { isConcern } from "../../semantics/hooks/hooks";
import {
  companionsOf,
  intendedHostsOf,
  isMiswired,
  isUnwired,
  type NestedModule,
} from "../../semantics/hooks/unwired-modules";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atDefinition, atMixing, callLabel, code, listed, named, raises } from "../wording";

function whyNot({ mixin, module }: NestedModule): string {
  if (!isConcern(mixin)) return "Ruby does not mix in a nested module by itself";
  return module.simpleName === "ClassMethods"
    ? "a Concern does that only when it is included or prepended"
    : "a Concern does that by itself only for the name `ClassMethods`";
}

function isMeantFor(companion: NestedModule, { receiver }: FailingCall): boolean {
  const subject = subjectOf(receiver);
  return (
    isClassSide(receiver) === (companion.verb === "extend") &&
    subject !== companion.mixin &&
    [subject, subject.singleton].some((side) => hasAncestor(side, companion.mixin)) &&
    !isMiswired(companion, subject)
  );
}

function unusedReport(program: Program, companion: NestedModule, site: Site): Report | undefined {
  const { mixin, module, verb } = companion;
  const takers = intendedHostsOf(companion);
  if (takers.length === 0 || !isUnwired(program, companion)) return undefined;
  // A call that fails for want of it gets the finding.
  if (provenFailures(program, module.methods.values(), (call) => isMeantFor(companion, call)).length > 0)
    return undefined;
  return {
    claim: "mistake",
    at: nameOf(site),
    message: `Nothing ${verb}s ${named(module)}, and ${whyNot(companion)}: its methods never reach ${verb === "include" ? "instances of " : ""}${listed(takers)}.`,
    related: mixin.hosts.slice(0, 5).flatMap(atMixing),
    fixes: () => wiringFixes(program, companion),
  };
}

export const unwiredMixinModule: Rule = {
  id: "unwired-mixin-module",
  explanation: {
    summary: "A mixin's `ClassMethods` or `InstanceMethods` never reaches its hosts",
    reports:
      "A call of a method in a mixin's `ClassMethods` that nothing extends the host with, or in an `InstanceMethods` that nothing includes. " +
      "A call that fails for want of a nested module with another name counts too. If no call fails yet, the nested module itself is reported.",
    why:
      "To Ruby, a nested module is only a constant. `ClassMethods` reaches a host because a hook calls `base.extend(ClassMethods)`, or because " +
      "ActiveSupport::Concern does. Concern also included `InstanceMethods` until Rails 4 dropped that, so old examples no longer work: " +
      "instance methods belong straight in the mixin.",
    example: `module Billing
  module ClassMethods
    def rate = 3
  end
end

class Order
  include Billing
end

Order.rate
`,
    useInstead: `module Billing
  def self.included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def rate = 3
  end
end

class Order
  include Billing
end

Order.rate
`,
    leavesAlone:
      "A nested module that a macro such as `acts_as_list` wires up later, or that a plugin system looks up by name, and a mixin without hosts.",
    fix:
      "Adds `base.extend(ClassMethods)` or `base.include(InstanceMethods)` to the mixin's hook, and writes the hook if there is none. " +
      "It is safe if no host has a method of the same name already and their ancestors are known in full.",
  },

  explainCall(call, program) {
    const wanted =
      chainGapsOf(call.receiver).length > 0 ? undefined : isClassSide(call.receiver) ? "extend" : "include";
    for (const { namespace: mixin, mixing } of [...mixinsIn(call.receiver), ...mixinsIn(otherSide(call.receiver))]) {
      for (const companion of companionsOf(mixin, wanted)) {
        const { module, verb } = companion;
        const meant = findMethod(module, call.use.name);
        if (!meant || !isMeantFor(companion, call)) continue;
        // A method of the mixin may be only for those hosts that call the macro which wires it up.
        if (
          call.use.region.methods.some(({ owner }) => owner === mixin) &&
          mayBeMixedUnseen(program, module, verb) &&
          !reachedFrom(program, call)
        )
          continue;
        const nothing =
          verb === "extend"
            ? `Nothing extends ${named(call.receiver)} with it`
            : `Nothing includes it in ${named(call.receiver)}`;
        return {
          meant,
          message: `${raises(call)}: ${code(meant.name)} is in ${named(module)}. ${nothing}, and ${whyNot(companion)}.`,
          related: [...atDefinition(meant, `${code(meant.name)} is defined here`), ...atMixing(mixing)],
          hint: atDefinition(
            meant,
            `${callLabel(call)} does not reach this method: nothing ${verb}s ${named(module)} there.`,
          )[0],
          fixes: () => wiringFixes(program, companion),
        };
      }
    }
    return undefined;
  },

  *check(file, program) {
    if (!file.text.includes("Method")) return;
    for (const {
      node,
      scopes: [scope],
    } of program.uses(file, 0).regions) {
      const module = node.kind === "module" ? scope?.namespace : undefined;
      const companion =
        module?.parent && module.declarations[0]?.node === node
          ? companionsOf(module.parent).find((each) => each.module === module)
          : undefined;
      const report = companion && unusedReport(program, companion, { file, node });
      if (report) yield report;
    }
  },
};
