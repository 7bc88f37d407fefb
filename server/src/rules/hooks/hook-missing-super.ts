import type { Report } from "../../evidence/finding";
import { definitionOf, nameOf } from "../../evidence/locations";
import { hookSuperFixes } from "../../fixes/hooks/add-super";
import type { Method } from "../../graph/method";
import { methodsWrittenIn } from "../../semantics/code/method-code";
import { CHAINED_HOOKS, cutOffBy } from "../../semantics/hooks/missing-super/cut-off";
import type { Program } from "../../semantics/program";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { describeCutOff, describeImaginedCutOff, doubtsAboutCutOff } from "./hook-missing-super/describe";
import { cutOffForImaginedHosts, unrunInheritedHooks } from "./hook-missing-super/imagined-superclass";
import { cutOffsByGems } from "./hook-missing-super/in-gems";

function methodReport(program: Program, method: Method): Report | undefined {
  const cutOff = cutOffBy(program, method) ?? cutOffForImaginedHosts(program, method);
  const at = cutOff && definitionOf(method);
  if (!cutOff || !at) return undefined;
  return {
    claim: cutOff.kind === "block" && cutOff.raises ? "raises" : "mistake",
    at,
    ...describeCutOff(method, cutOff),
    doubts: doubtsAboutCutOff(method, cutOff),
    fixes: () => hookSuperFixes(method, cutOff),
  };
}

export const hookMissingSuper: Rule = {
  id: "hook-missing-super",
  explanation: {
    summary: "A hook without `super` cuts off another hook",
    reports:
      "An `inherited`, `included`, `extended`, `prepended` or `method_added` that does not call `super`, where an ancestor has a hook that would run next. " +
      "Also a `self.included` that takes the block of a Concern's `included do`, and an `append_features` that never mixes its module in.\n\n" +
      "A library cannot know its users' classes, so an `inherited` that its mixin gives to hosts is reported even where no hook in view is cut off. " +
      "Where a gem's hook cuts off another for a class of the project, the line that brings it in is reported.",
    why:
      "A hook is an ordinary method: Ruby calls the first one in the singleton class's ancestors, and no other. " +
      "The hooks of superclasses and of extended modules run only if each one passes the call on.",
    example: `class Model
  def self.models = (@models ||= [])

  def self.inherited(subclass)
    super
    Model.models << subclass
  end
end

class Paged < Model
  def self.inherited(subclass)
    subclass.const_set(:PAGE_SIZE, 20)
  end
end

class Album < Paged; end

raise "Album is not registered" unless Model.models.include?(Album)
`,
    useInstead: `class Model
  def self.models = (@models ||= [])

  def self.inherited(subclass)
    super
    Model.models << subclass
  end
end

class Paged < Model
  def self.inherited(subclass)
    super
    subclass.const_set(:PAGE_SIZE, 20)
  end
end

class Album < Paged; end

raise "Album is not registered" unless Model.models.include?(Album)
`,
    leavesAlone:
      "A hook with nothing to cut off, one in an application that nothing sets off, one that calls the other through an alias or does its work again, an `inherited` that overwrites all that the other would set, and one that is empty or raises.",
    fix: "Calls `super` first in the hook. It is unsafe: the hook that was cut off starts to run.",
  },

  *check(file, program) {
    const hooks = methodsWrittenIn(program, file)
      .flat()
      .filter(({ name }) => CHAINED_HOOKS.has(name));
    yield* onePerPlace(hooks.map((method) => methodReport(program, method)));
    for (const { site, mixin } of unrunInheritedHooks(program, file))
      yield { claim: "mistake", at: nameOf(site), ...describeImaginedCutOff(mixin) };
    yield* program.memo(cutOffsByGems, undefined).get(file) ?? [];
  },
};
