import type { Report } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import { classOf } from "../../graph/namespace";
import type { Inspection, MissedCall, Occurrence } from "../../graph/trace";
import { methodsWrittenIn } from "../../semantics/code/method-code";
import { originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import type { SourceFile } from "../../syntax/source-file";
import { byFile, onePerPlace } from "../reports";
import type { Rule } from "../rule";
import type { EarlyUse } from "./hook-runs-too-early/early-use";
import { inheritedInsteadOf } from "./hook-runs-too-early/inherited-instead";
import { methodsListedEarly } from "./hook-runs-too-early/lists";
import { methodCalledEarly, methodNamedEarly } from "./hook-runs-too-early/methods";
import { testedEarly } from "./hook-runs-too-early/questions";
import { earlyUseReport } from "./hook-runs-too-early/report";
import { constantReadEarly, settingsReadEarly } from "./hook-runs-too-early/state";

function earlyInspection(program: Program, use: Inspection): EarlyUse | undefined {
  if (use.kind === "own-methods" || use.kind === "all-methods") return methodsListedEarly(use);
  if (use.call.endsWith("?")) return testedEarly(use);
  return use.kind === "method" ? methodNamedEarly(program, use) : constantReadEarly(program, use);
}

function isSetOffByProject({ site, cause }: Occurrence): boolean {
  return originOf(site, cause).file.role === "project";
}

/** The steps of loading that asked for something which may have come later. */
function candidates({ graph: { trace } }: Program): (Inspection | MissedCall)[] {
  const cameLater = ({ receiver, name }: MissedCall): boolean => findMethod(classOf(receiver), name) !== undefined;
  const misses = trace.misses.values().flat().filter(cameLater);
  return [...trace.inspections.all, ...misses].filter(isSetOffByProject).sort((a, b) => a.time - b.time);
}

function reports(program: Program): Map<SourceFile, Report[]> {
  const uses = program
    .memo(candidates, undefined)
    .flatMap((use) => ("call" in use ? earlyInspection(program, use) : methodCalledEarly(program, use)) ?? []);
  return byFile([...uses, ...program.memo(settingsReadEarly, undefined)].map((use) => earlyUseReport(program, use)));
}

export const hookRunsTooEarly: Rule = {
  id: "hook-runs-too-early",
  explanation: {
    summary: "A hook or macro needs something that its host defines further down",
    reports:
      "An `include`, a macro or an `inherited` hook that lists, aliases, wraps or calls a method which the class gets only later in its body. " +
      "Also one that reads a constant or a class-level setting from a later line, or asks for it and then skips its work, " +
      "and a Concern's block that uses what a later step of the same `include` sets up.",
    why:
      "A class body is code that runs from top to bottom. A hook runs at its `include`, and `inherited` runs before the first line of the subclass, " +
      "so neither sees what stands below. A Concern applies its dependencies first, then its `ClassMethods`, and its own block last. " +
      "To wrap a method wherever it stands, `prepend` a module; to see each method as it comes, use `method_added`.",
    example: `module Commands
  def self.included(base)
    base.const_set(:COMMANDS, base.instance_methods(false))
  end
end

class Console
  include Commands

  def status = :ok
end

raise "no commands" unless Console::COMMANDS == [:status]
`,
    useInstead: `module Commands
  def self.included(base)
    base.const_set(:COMMANDS, base.instance_methods(false))
  end
end

class Console
  def status = :ok

  include Commands
end

raise "no commands" unless Console::COMMANDS == [:status]
`,
    leavesAlone:
      "A hook that means the inherited method, as an alias shows whose name holds the old one (`plain_save`) or that the later method calls. A hook that also watches `method_added`, a list that is made below some of the methods, " +
      "and a test that only supplies a default or checks for a clash.",
    fix:
      "Moves the `include` or the macro below the last thing that it needs; there is no fix if a line in between uses a class method from it. " +
      "It is unsafe: the order of the ancestors may change, and the hook starts to act on what it now sees.",
  },

  check(file, program) {
    const silent = methodsWrittenIn(program, file)
      .flat()
      .flatMap((method) => inheritedInsteadOf(method) ?? [])
      .map((use) => earlyUseReport(program, use))
      .filter((report) => report?.at.file === file);
    return onePerPlace([...(program.memo(reports, undefined).get(file) ?? []), ...silent]);
  },
};
