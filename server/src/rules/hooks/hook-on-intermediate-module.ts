import { mixingsWrittenIn } from "../../semantics/chains/written-mixings";
import { distinct } from "../../semantics/code/selves";
import { intermediateMixingsIn } from "../../semantics/hooks/intermediate-modules";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { explainByIntermediateModule, intermediateMixingReport } from "./hook-on-intermediate-module/reports";

export const hookOnIntermediateModule: Rule = {
  id: "hook-on-intermediate-module",
  explanation: {
    summary: "A hook runs for a module in between, and not for the class that needs it",
    reports:
      "A hooked module or a Concern that is included in a plain module, where the final class uses something that the hook gave to that module instead: " +
      "a class method, an `inherited` hook, a class-level `@x` or a place in a list of hosts. Also a hook that calls a class's macro on the module, or makes an alias of a class's method there. " +
      "In a library, a `self.class.x` in the module stands for the use that its hosts will make.",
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

  explainCall: explainByIntermediateModule,

  check(file, program) {
    const modules = distinct(mixingsWrittenIn(program, file).map(({ host }) => host)).filter(
      ({ kind }) => kind === "module",
    );
    const mixings = modules.flatMap((module) => program.memo(intermediateMixingsIn, module));
    return onePerPlace(
      mixings.filter(({ site }) => site.file === file).map((mixing) => intermediateMixingReport(program, mixing)),
    );
  },
};
