import type { Report } from "../../evidence/finding";
import { doubtsAboutOrder } from "../../evidence/load-doubts";
import { firstLineOf } from "../../evidence/locations";
import { type Method, methodLabel, originalOf } from "../../graph/method";
import { subjectOf } from "../../semantics/chains/sides";
import { callsSuper } from "../../semantics/code/method-code";
import { originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { type SourceFile, visibleSite } from "../../syntax/source-file";
import { byFile } from "../reports";
import type { Rule } from "../rule";
import { atDefinition, atMixing, code, named } from "../wording";
import { captureOf } from "./prepend-alias-recursion/captures";

/** A class's own method, with the prepended ones in front of it. */
interface Wrapped {
  readonly own: Method;
  readonly wrappers: readonly Method[];
}

/** Few classes have anything prepended, so the search starts from those. */
function wrappedMethods({ graph }: Program): Wrapped[] {
  const hosts = new Set(graph.trace.prependings.all.map(({ host }) => host));
  return [...hosts].flatMap((host) => {
    const front = host.segment.slice(0, host.segment.indexOf(host));
    return [...host.methods.values()]
      .map((own) => ({ own, wrappers: front.flatMap(({ methods }) => methods.get(own.name) ?? []) }))
      .filter(({ wrappers }) => wrappers.length > 0);
  });
}

function recursionReport(program: Program, own: Method, wrapper: Method): Report | undefined {
  const mixing = own.owner.links.find((link) => link.namespace === wrapper.owner)?.mixing;
  const capture = captureOf(own, wrapper);
  if (!mixing?.site || !capture || capture.step.time < mixing.time) return undefined;
  // Either patch may lie in a gem.
  const site = [
    capture.site,
    originOf(capture.site, capture.step.cause),
    mixing.site,
    originOf(mixing.site, mixing.cause),
  ]
    .map(visibleSite)
    .find(({ file }) => file.role === "project");
  const holder = code(capture.holder);
  return (
    site && {
      claim: "raises",
      at: firstLineOf(site),
      message:
        `${code(methodLabel(own))} raises SystemStackError: ${named(wrapper.owner)} is already prepended, so ` +
        `${holder} is its ${code(own.name)}, whose \`super\` leads back to the method that calls ${holder}.`,
      related: [
        ...atMixing(mixing),
        ...atDefinition(wrapper, "This calls `super`"),
        ...atDefinition(originalOf(own), `This calls ${holder}`),
      ],
      doubts: doubtsAboutOrder(program, mixing, capture.step, subjectOf(own.owner)),
    }
  );
}

function recursions(program: Program): Map<SourceFile, Report[]> {
  const passedThrough = program.memo(wrappedMethods, undefined).filter(({ wrappers }) => wrappers.every(callsSuper));
  return byFile(
    passedThrough.flatMap(({ own, wrappers }) => wrappers.map((each) => recursionReport(program, own, each))),
  );
}

export const prependAliasRecursion: Rule = {
  id: "prepend-alias-recursion",
  explanation: {
    summary: "An alias chain over a prepended method calls itself without end",
    reports:
      "A method that is wrapped with `alias`, `alias_method` or `instance_method` after a module with the same method was prepended to the class.",
    why:
      "An alias takes the first method in the ancestors, and that is the prepended one. Its `super` leads to the class's new method, which calls the alias again. " +
      "Make both wrappers prepended modules. Rails 5 gave up `alias_method_chain` in favour of `prepend`.",
    example: `class Report
  def lines = [:body]
end

module Footer
  def lines = super + [:footer]
end
Report.prepend(Footer)

class Report
  alias_method :plain_lines, :lines
  def lines = [:header] + plain_lines
end

Report.new.lines
`,
    useInstead: `class Report
  def lines = [:body]
end

module Footer
  def lines = super + [:footer]
end
Report.prepend(Footer)

module Header
  def lines = [:header] + super
end
Report.prepend(Header)

Report.new.lines
`,
    leavesAlone:
      "An alias that is made before the `prepend`, and patches in files whose order the code does not fix. Gems load before the project, and Rails' initializers in the order of their names.",
  },

  check: (file, program) => program.memo(recursions, undefined).get(file) ?? [],
};
