import type { Report } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { mixingsWrittenIn } from "../../semantics/chains/written-mixings";
import { methodsWrittenIn } from "../../semantics/code/method-code";
import type { Program } from "../../semantics/program";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { hiddenGemMethodReport, hiddenMethodReport } from "./shadowed-mixin-method/hidden";
import { brokenSuperReport, lostWrapperReport, replacedByHookReport } from "./shadowed-mixin-method/replaced";

function methodReport(program: Program, method: Method, siblings: readonly Method[]): Report | undefined {
  return (
    hiddenMethodReport(program, method, siblings) ??
    brokenSuperReport(program, method) ??
    lostWrapperReport(program, method) ??
    replacedByHookReport(program, method)
  );
}

export const shadowedMixinMethod: Rule = {
  id: "shadowed-mixin-method",
  explanation: {
    summary: "A mixin's method never runs, because another one comes first or replaces it",
    reports:
      "A mixin's wrapper (a method that calls `super`) that its hosts never reach, and a module that is mixed in only to override methods which come before it. " +
      "Also a method that a hook defines on the host, where another hook replaces it or a redefinition calls `super`, and a host's own method that a hook replaces. " +
      "For a gem's wrapper, the `include` that gets nothing from it is reported.",
    why:
      "`include` puts a module behind the class's own methods, and in front of the modules that were included earlier; `include A, B` puts `A` first. " +
      "Only `prepend` goes in front of the class. A `def` in `included do` or in a hook's `class_eval` defines the method on the host itself, " +
      "where a second definition replaces it and leaves nothing for `super`.",
    example: `module Shouting
  def reply(text) = super.upcase
end

class Kiosk
  include Shouting

  def reply(text) = text
end

raise "not shouted" unless Kiosk.new.reply("hi") == "HI"
`,
    useInstead: `module Shouting
  def reply(text) = super.upcase
end

class Kiosk
  prepend Shouting

  def reply(text) = text
end

raise "not shouted" unless Kiosk.new.reply("hi") == "HI"
`,
    leavesAlone:
      "An ordinary override of a mixin's default, an override in a subclass, a wrapper that one host overrides while it runs for others, a method that lives on under an alias or whose code its rival repeats, " +
      "and mixins from two files that are each required under a condition, such as one for each platform.",
  },

  check: (file, program) =>
    onePerPlace([
      ...methodsWrittenIn(program, file).flatMap((methods) =>
        methods.map((each) => methodReport(program, each, methods)),
      ),
      ...mixingsWrittenIn(program, file).map((mixing) => hiddenGemMethodReport(program, mixing)),
    ]),
};
