import type { Report } from "../../evidence/finding";
import type { Region } from "../../semantics/code/uses";
import { customaryVerb, nestedModulesOf } from "../../semantics/hooks/unwired-modules";
import type { Program } from "../../semantics/program";
import type { SourceFile } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { explainByNestedModule } from "./unwired-mixin-module/failing-call";
import { misplacedModuleReport, unusedModuleReport } from "./unwired-mixin-module/unused-module";

function moduleReport(program: Program, file: SourceFile, { node, scopes, outer }: Region): Report | undefined {
  const module = node.kind === "module" ? scopes[0]?.namespace : undefined;
  if (!module?.parent || !outer || !customaryVerb(module.simpleName ?? "")) return undefined;
  if (module.declarations[0]?.node !== node) return undefined;
  const nested = nestedModulesOf(module.parent).find((each) => each.module === module);
  const site = { file, node };
  return misplacedModuleReport(program, module, site, outer) ?? (nested && unusedModuleReport(program, nested, site));
}

export const unwiredMixinModule: Rule = {
  id: "unwired-mixin-module",
  explanation: {
    summary: "A mixin's `ClassMethods` or `InstanceMethods` never reaches its hosts",
    reports:
      "A call of a method in a mixin's `ClassMethods` that nothing extends the host with, or in an `InstanceMethods` that nothing includes. " +
      "A call that fails for want of a nested module with another name counts too. If no call fails yet, the nested module itself is reported, " +
      "also in a library whose hosts are out of view. So is a `module ClassMethods` in the block of `concerning`, which lands outside the Concern.",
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
      "A nested module that a macro such as `acts_as_list` wires up later, or that a plugin system looks up by name, and a module without hosts, hooks or methods of its own.",
    fix:
      "Adds `base.extend(ClassMethods)` or `base.include(InstanceMethods)` to the mixin's hook, and writes the hook if there is none. " +
      "It is safe if no host has a method of the same name already and their ancestors are known in full.",
  },

  explainCall: explainByNestedModule,

  check: (file, program) =>
    program.uses(file, 0).regions.flatMap((region) => moduleReport(program, file, region) ?? []),
};
