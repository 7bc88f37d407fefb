import type { Report } from "../../evidence/finding";
import { doubtsAboutConditions } from "../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../evidence/locations";
import type { Refusal } from "../../graph/trace";
import type { CallUse } from "../../semantics/code/uses";
import { refusalsIn } from "../../semantics/loading/load-errors";
import type { Program } from "../../semantics/program";
import type { SourceFile } from "../../syntax/source-file";
import { onePerPlace } from "../reports";
import type { Rule } from "../rule";
import { named } from "../wording";
import { argumentReport, atKind, mixesIn } from "./mixin-not-a-module/arguments";
import { doubtsAboutKind, expectsTypeError } from "./mixin-not-a-module/doubts";

/** A Concern's `ClassMethods` that is a class. */
function classMethodsReport({ kind, site, subject, cause }: Refusal): Report | undefined {
  if (kind !== "class-as-mixin" || site.node.kind !== "class" || !cause) return undefined;
  return {
    claim: "raises",
    at: nameOf(site),
    message: `Mixing in this Concern raises TypeError: it extends its host with ${named(subject)}, which must be a \`module\`, and not a \`class\`.`,
    related: [{ at: firstLineOf(cause.site), message: "The Concern is mixed in here" }],
  };
}

/** A module after `<` or in `Class.new`. */
function superclassReport(program: Program, refusal: Refusal): Report | undefined {
  const { kind, site, subject, cause } = refusal;
  if (kind !== "module-as-superclass" || cause) return undefined;
  return {
    claim: "raises",
    at: firstLineOf(site),
    message: `This raises TypeError: ${named(subject)} is a module, and only a class can be a superclass. \`include\` it, or make it a \`class\`.`,
    related: atKind(subject, site),
    doubts: [...doubtsAboutKind(program, site, subject), ...doubtsAboutConditions(refusal)],
  };
}

function mixingCallsIn(program: Program, file: SourceFile): CallUse[] {
  const calls: CallUse[] = [];
  for (let unit = 0; unit < file.unitCount; unit++)
    if (file.reshapes(unit)) calls.push(...program.uses(file, unit).calls.filter((call) => mixesIn(program, call)));
  return calls;
}

export const mixinNotAModule: Rule = {
  id: "mixin-not-a-module",
  explanation: {
    summary: "A class is mixed in, a module is inherited from, or a mixin is used above its definition",
    reports:
      "`include`, `extend` or `prepend` of a class, an instance, a symbol or a string; a module after `<`; and a mixin that its file defines only further down.",
    why:
      "Only modules can be mixed in, and only classes can be inherited from: anything else raises TypeError. A class body is code that runs " +
      "from top to bottom, so a module must exist before the line that mixes it in.",
    example: `class Numbering
  def next_number
    @number = (@number || 0) + 1
  end
end

class Raffle
  extend Numbering
end
`,
    useInstead: `module Numbering
  def next_number
    @number = (@number || 0) + 1
  end
end

class Raffle
  extend Numbering
end
`,
    leavesAlone:
      "A constant that no file defines, and a module that another file also defines or that `autoload` provides.",
  },

  check: (file, program) =>
    onePerPlace([
      ...mixingCallsIn(program, file)
        .filter((use) => !expectsTypeError(use))
        .flatMap((use) => use.args.map((argument) => argumentReport(program, use, argument))),
      ...refusalsIn(program, file)
        .filter(({ site }) => !expectsTypeError(site))
        .map((refusal) => classMethodsReport(refusal) ?? superclassReport(program, refusal)),
    ]),
};
