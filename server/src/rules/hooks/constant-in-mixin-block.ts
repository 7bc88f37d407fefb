import type { Report } from "../../evidence/finding";
import { MIXIN_HOOKS } from "../../graph/method";
import type { Region } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { SourceFile } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { constantInMethodReport } from "./constant-in-mixin-block/in-method";
import { concernsByBlock, misplacedConstantReport } from "./constant-in-mixin-block/misplaced";
import { constantsSetIn } from "./constant-in-mixin-block/settings";

const SETS_CONSTANT = /\p{Lu}[\p{L}\p{N}_]*\s*(\|\|)?=[^=~>]|\b(class|module)\s+\p{Lu}/u;

/** Whether a region is a block or a `class << x` body that runs for some other class than the one around it. */
function runsForHost(program: Program, { node }: Region): boolean {
  if (node.kind !== "block" && node.kind !== "singleton-class") return false;
  return program.graph.trace.contexts.has(node) || program.memo(concernsByBlock, undefined).has(node);
}

function* reportsIn(program: Program, file: SourceFile, unit: number): Iterable<Report> {
  const isHook = MIXIN_HOOKS.has(file.defOf(unit)?.name ?? "");
  if (unit > 0 && !isHook && !program.graph.trace.replayed(file, unit)) return;
  const { regions } = program.uses(file, unit);
  for (const region of regions) {
    if (!isHook && !runsForHost(program, region)) continue;
    if (!SETS_CONSTANT.test(file.slice(region.node))) continue;
    for (const setting of constantsSetIn(file, region, regions)) {
      const report = constantInMethodReport(setting, unit) ?? misplacedConstantReport(program, setting);
      if (report) yield report;
    }
  }
}

export const constantInMixinBlock: Rule = {
  id: "constant-in-mixin-block",
  explanation: {
    summary: "A constant set in a mixin's block does not land on the host",
    reports:
      "A constant that is set in `included do`, in a `class_eval` block or in `class << base`, where it is then looked up on the host in vain, " +
      "or where several hosts overwrite it. It is information in a Concern with one host, but a warning in one that a gem leaves to its users. In a hook's own body, where Ruby refuses the assignment, it is an error.",
    why:
      "A constant goes into the lexical scope: the nearest `class` or `module` keyword around it. A block changes `self` and never that scope, " +
      "and `class << base` opens the singleton class. Set a shared constant in the module's body, and one for each host with `const_set`.",
    example: `require "active_support/all"

module Labelled
  extend ActiveSupport::Concern

  included do
    LABEL = name.downcase
  end
end

class Export; include Labelled; end
class Import; include Labelled; end

raise "Export's label is #{Export::LABEL}" unless Export::LABEL == "export"
`,
    useInstead: `require "active_support/all"

module Labelled
  extend ActiveSupport::Concern

  included do
    const_set(:LABEL, name.downcase)
  end
end

class Export; include Labelled; end
class Import; include Labelled; end

raise "Export's label is #{Export::LABEL}" unless Export::LABEL == "export"
`,
    leavesAlone:
      "`const_set`, `self::NAME = ...`, a string given to `class_eval`, and a constant in `class << x` that only the methods there use.",
  },

  *check(file, program) {
    for (let unit = 0; unit < file.unitCount; unit++) yield* reportsIn(program, file, unit);
  },
};
