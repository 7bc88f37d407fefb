import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { type FailingCall, reachedFrom } from "../../semantics/calls/failing-calls";
import { mixingOf, otherSide } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import { type CallUse, isOnOwnClass } from "../../semantics/code/uses";
import type { Rule } from "../rule";
import { atDefinition, atMixing, code, listed, named, raises } from "../wording";
import { coreMixinReports } from "./core-mixins";

/** The mixin in whose method a call on `self` or `self.class` stands. */
function mixinOf({ use, partial }: FailingCall): Namespace | undefined {
  const [method, another] = use.region.methods;
  if (!partial || another || !(use.onSelf || isOnOwnClass(use))) return undefined;
  return method?.owner.kind === "module" ? method.owner : undefined;
}

/** The project's methods with which the other hosts answer the call. */
function suppliedBy(mixin: Namespace, { name, onSelf }: CallUse): { host: Namespace; method: Method }[] {
  return hostsOf(mixin).flatMap((host) => {
    const method = findMethod(onSelf ? host : host.singleton, name);
    return method?.site?.file.role === "project" ? { host, method } : [];
  });
}

export const missingHostMethod: Rule = {
  id: "missing-host-method",
  explanation: {
    summary: "A mixin calls a method that one of its hosts lacks",
    reports:
      "A mixin's call of a method that its other hosts supply, where a host that lacks it is shown to reach the call. " +
      "Also a class that is instantiated, and includes Enumerable without `each` or Comparable without `<=>`.",
    why:
      "A mixin's calls on `self` are an unwritten contract: each host must answer them. Ruby checks nothing at the " +
      "`include`, so a host that breaks the contract raises only when the call runs.",
    example: `module Labelled
  def label
    "[#{title}]"
  end
end

class Jar
  include Labelled

  def title
    "jam"
  end
end

class Crate
  include Labelled
end

Crate.new.label
`,
    useInstead: `module Labelled
  def label
    "[#{title}]"
  end
end

class Crate
  include Labelled

  def title
    "apples"
  end
end

Crate.new.label
`,
    leavesAlone:
      "A host that is not shown to reach the call, a call in a branch, an abstract base whose subclasses supply the " +
      "method, a call after `respond_to?`, and a name that no host has.",
  },

  explainCall(call, program) {
    const mixin = mixinOf(call);
    const supplied = mixin ? suppliedBy(mixin, call.use) : [];
    const [first] = supplied;
    if (!mixin || !first || !reachedFrom(program, call)) return undefined;
    const name = code(call.use.name);
    const mixing = mixingOf(call.use.onSelf ? call.receiver : otherSide(call.receiver), mixin);
    const others = listed(supplied.map(({ host }) => host));
    return {
      meant: first.method,
      message: `${raises(call)}: ${named(mixin)} needs ${name} from its hosts. It gets it from ${others}, but not from ${named(call.receiver)}.`,
      related: [...(mixing ? atMixing(mixing) : []), ...atDefinition(first.method, `${named(first.host)} has it here`)],
    };
  },

  *check(file, program) {
    for (const use of program.uses(file, 0).calls) if (use.name === "include") yield* coreMixinReports(program, use);
  },
};
