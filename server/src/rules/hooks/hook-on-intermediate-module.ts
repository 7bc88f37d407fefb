import { provenFailures } from "../../evidence/calls/proven-failures";
import type { Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import { isClassSide, mixinsIn, otherSide, subjectOf } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import { isConcern } from "../../semantics/hooks/hooks";
import {
  effectsStoppedAt,
  failedAlias,
  loadFailures,
  type Stop,
  stopsIn,
} from "../../semantics/hooks/intermediate-modules";
import type { Program } from "../../semantics/program";
import type { CallReport, Rule } from "../rule";
import { atDefinition, atMixing, callLabel, code, listed, named, raises } from "../wording";
import { missedState } from "./missed-effects";

function whoGetsIt({ mixin, host }: Stop, finals: readonly Namespace[]): string {
  const classes = finals.length > 0 ? listed(finals) : "the classes that mix it in";
  return isConcern(mixin)
    ? `${named(host)} is no Concern, so ${named(mixin)} is applied to it, and not to ${classes}`
    : `The hook of ${named(mixin)} runs once, for ${named(host)}, and not for ${classes}`;
}

function missesIt({ host }: Stop, { receiver }: FailingCall): boolean {
  const subject = subjectOf(receiver);
  return isClassSide(receiver) && subject !== host && [subject, receiver].some((side) => hasAncestor(side, host));
}

function report(program: Program, stop: Stop): Report | undefined {
  const { host, site } = stop;
  const finals = hostsOf(host);
  const base = { at: firstLineOf(site) };
  const mixings = host.hosts.slice(0, 3).flatMap(atMixing);
  const [raised] = loadFailures(program, stop);
  if (raised) {
    return {
      ...base,
      claim: raised.claim,
      message: `${whoGetsIt(stop, finals)}. It calls ${code(raised.name)}, which a module does not have, so this raises NoMethodError.`,
      related: [{ at: nameOf(raised.site), message: `This calls ${code(raised.name)} on ${named(host)}` }, ...mixings],
    };
  }
  if (finals.length === 0) return undefined;
  const alias = failedAlias(stop);
  if (alias) {
    const message = `${whoGetsIt(stop, finals)}. It makes an alias of ${code(alias.name)}, which the module does not have, so this raises NameError.`;
    return {
      ...base,
      claim: "raises",
      message,
      related: [{ at: firstLineOf(alias.site), message: "The alias is made here" }, ...mixings],
    };
  }
  const effects = program.memo(effectsStoppedAt, stop);
  const failures = provenFailures(program, effects, (call) => missesIt(stop, call));
  const [first] = failures;
  if (first) {
    return {
      ...base,
      claim: "raises",
      doubts: first.doubts,
      message: `${whoGetsIt(
        stop,
        failures.map(({ call }) => call.receiver),
      )}: ${raises(first.call)}.`,
      related: [
        ...failures.slice(0, 5).map(({ call }) => ({ at: nameOf(call.use), message: `${callLabel(call)} fails here` })),
        ...mixings,
      ],
    };
  }
  const missed = missedState(program, stop, effects);
  return (
    missed && {
      ...base,
      claim: "mistake",
      message: `${whoGetsIt(stop, missed.hosts)}: ${missed.loss}.`,
      related: [...missed.evidence, ...mixings],
    }
  );
}

export const hookOnIntermediateModule: Rule = {
  id: "hook-on-intermediate-module",
  explanation: {
    summary: "A hook runs for a module in between, and not for the class that needs it",
    reports:
      "A hooked module or a Concern that is included in a plain module, where the final class uses something that the hook gave to that module instead: " +
      "a class method, an `inherited` hook, a class-level `@x` or a place in a list of hosts. Also a hook that calls a class's macro on the module, or makes an alias of a class's method there.",
    why:
      "`included` runs once, with the module that wrote `include` as its host. When a class later includes that module it gains the ancestors, " +
      "but no hook runs again. Pass the `include` on from a hook of the module in between, or make both modules Concerns: a Concern waits for a host that is none.",
    example: `module Traceable
  def self.included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def trace(name) = name
  end
end

module Billing
  include Traceable
end

class Till
  include Billing
  trace :charge
end
`,
    useInstead: `module Traceable
  def self.included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def trace(name) = name
  end
end

module Billing
  def self.included(base)
    base.include(Traceable)
  end
end

class Till
  include Billing
  trace :charge
end
`,
    leavesAlone:
      "A hook that arms itself again on each module that it reaches, a Concern inside a Concern, and effects that only the module in between uses.",
  },

  explainCall(call, program) {
    const { receiver, use } = call;
    const own = attachedNamespace(receiver);
    const claim = (stop: Stop, meant: Method, finals: readonly Namespace[]): CallReport => ({
      meant,
      message: `${raises(call)}. ${whoGetsIt(stop, finals)}.`,
      related: [...atMixing(stop), ...atDefinition(meant, `${code(meant.name)} is defined here`)],
      causeIsReported: stop.site.file.role === "project",
    });
    for (const stop of own?.kind === "module" ? program.memo(stopsIn, own) : []) {
      const meant = loadFailures(program, stop).find(({ site }) => site.node === use.node)?.meant;
      if (meant) return claim(stop, meant, hostsOf(stop.host));
    }
    for (const stop of own
      ? [...mixinsIn(receiver), ...mixinsIn(otherSide(receiver))].flatMap(({ namespace }) =>
          program.memo(stopsIn, namespace),
        )
      : []) {
      const meant = missesIt(stop, call)
        ? program.memo(effectsStoppedAt, stop).find(({ name }) => name === use.name)
        : undefined;
      if (meant) return claim(stop, meant, [receiver]);
    }
    return undefined;
  },

  *check(file, program) {
    for (const { name, node, receivers } of program.uses(file, 0).calls) {
      const module =
        (name === "include" || name === "prepend") && receivers?.classes.length === 1
          ? receivers.classes.map(attachedNamespace)[0]
          : undefined;
      const found =
        module?.kind === "module"
          ? program
              .memo(stopsIn, module)
              .filter(({ site }) => site.node === node)
              .map((stop) => report(program, stop))
              .find((each) => each !== undefined)
          : undefined;
      if (found) yield found;
    }
  },
};
