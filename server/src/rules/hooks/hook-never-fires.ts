import type { Report } from "../../evidence/finding";
import { HOOKS, type Method } from "../../graph/method";
import { attachedNamespace } from "../../graph/namespace";
import { mixingsWrittenIn } from "../../semantics/chains/written-mixings";
import { methodsWrittenIn } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import { blockHookOf, verbOfHook } from "../../semantics/hooks/hooks";
import { HOOK_LIKE, whyMethodNeverFires } from "../../semantics/hooks/never-fires/misplaced-hooks";
import { whyHookNeverFires } from "../../semantics/hooks/never-fires/mixing-hooks";
import type { Program } from "../../semantics/program";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { blocksWithoutConcern } from "./hook-never-fires/block-without-concern";
import { classHookReport } from "./hook-never-fires/class-hook";
import { unfiredHookReport } from "./hook-never-fires/mixing-hook";
import { explainByMissedHook, lostHookReport } from "./hook-never-fires/one-host";

function methodReport(program: Program, method: Method): Report | undefined {
  const unfired = HOOK_LIKE.test(method.name) ? program.memo(whyMethodNeverFires, method) : undefined;
  if (unfired) return unfiredHookReport(program, unfired);
  return HOOKS.has(method.name) ? classHookReport(program, method) : undefined;
}

/** For a Concern's `included do` or `prepended do`. */
function blockReport(program: Program, { name, node, receivers }: CallUse): Report | undefined {
  const verb = verbOfHook(name);
  const [singleton, ...others] = receivers?.classes ?? [];
  const module = singleton && others.length === 0 ? attachedNamespace(singleton) : undefined;
  const hook = verb && module && blockHookOf(program.graph, module, verb);
  const unfired = hook?.site.node === node ? whyHookNeverFires(program, hook) : undefined;
  return unfired && unfiredHookReport(program, unfired);
}

export const hookNeverFires: Rule = {
  id: "hook-never-fires",
  explanation: {
    summary: "A hook is written where Ruby never calls it",
    reports:
      "`def included`, `extended`, `prepended` or `inherited` without `self.`; a hook or a Concern's block for one verb, on a module that is only mixed in with another; " +
      "`def self.inherited` on a module; a hook that is misnamed, replaced, or defined after the mixing; and `included do` or `class_methods do` in a module that is no Concern. " +
      "Where the hook fires for other hosts or lies in a gem, the `include` or `prepend` that goes without it is reported, or the call that fails after an `extend`.",
    why:
      "Each verb calls one method on the module itself: `include` calls `included`, `extend` calls `extended`, and `prepend` calls `prepended`. " +
      "`inherited` is called on the superclass. Ruby says nothing of a hook that it does not find. A Concern's `prepended` block needs Rails 6.1, and there is no `extended` block.\n\n" +
      "Inside a hook, `base.include(X)` and `base.prepend(X)` need no `send`: both have been public since Ruby 2.1.",
    example: `module Stamped
  def included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def stamp = "entered"
  end
end

class Passport
  include Stamped
end

Passport.stamp
`,
    useInstead: `module Stamped
  def self.included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def stamp = "entered"
  end
end

class Passport
  include Stamped
end

Passport.stamp
`,
    leavesAlone:
      "An ordinary method of such a name: to count as a hook, it must treat its one parameter as a class, name it like one (`base`, `klass`), or have no caller. " +
      "`def included` in a module that other modules extend, or in a subclass of `Module`. A module that has hooks for several verbs, " +
      "and a hook that only objects to its verb. In a module that nothing mixes in yet, only a hook that can fire for no host is reported.",
    fix:
      "Adds `self.`, renames the hook to the one that the verb calls, changes the verb, or moves `inherited` into `ClassMethods`. " +
      "Each is unsafe: code that never ran starts to run.",
  },

  explainCall: explainByMissedHook,

  check(file, program) {
    const { calls } = program.uses(file, 0);
    // A `def` that runs for several hosts may be in the right place for some of them.
    const methods = methodsWrittenIn(program, file).flatMap((each) => (each.length === 1 ? each : []));
    return onePerPlace([
      ...methods.map((method) => methodReport(program, method)),
      ...calls.map((call) => blockReport(program, call)),
      ...blocksWithoutConcern(program, calls),
      ...mixingsWrittenIn(program, file).map((mixing) => lostHookReport(program, mixing)),
    ]);
  },
};
