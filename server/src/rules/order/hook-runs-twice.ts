import type { Report } from "../../evidence/finding";
import { doubtsAboutConditions, doubtsAboutOrder } from "../../evidence/load-doubts";
import { firstLineOf } from "../../evidence/locations";
import { rootCause } from "../../graph/context";
import { methodLabel } from "../../graph/method";
import type { Occurrence } from "../../graph/trace";
import { subjectOf } from "../../semantics/chains/sides";
import { isDamaged } from "../../semantics/code/method-code";
import { hookRunsAround } from "../../semantics/hooks/hook-runs";
import { areAlternatives } from "../../semantics/loading/fixed-order";
import { isInLibrary, originOf } from "../../semantics/loading/origins";
import { bearsOn } from "../../semantics/loading/reach";
import type { Program } from "../../semantics/program";
import type { Site, SourceFile } from "../../syntax/source-file";
import { byFile } from "../reports";
import type { Rule } from "../rule";
import { code, named } from "../wording";
import { aliasesOntoThemselves } from "./hook-runs-twice/alias-chains";
import { chainsForImaginedHosts } from "./hook-runs-twice/imagined-subclass";
import type { Repeat } from "./hook-runs-twice/repeat";
import { resets } from "./hook-runs-twice/reset-state";

function culprit({ cause }: Occurrence): string {
  const mixin = hookRunsAround(cause)[0]?.receiver;
  if (mixin) return `The hook of ${named(mixin)}`;
  const root = cause && rootCause(cause);
  return root?.method ? code(methodLabel(root.method)) : "This code";
}

function triggerOf({ site, cause }: Occurrence): Site {
  return originOf(site, cause);
}

function repeatReport(program: Program, { host, first, second, claim, harm, evidence }: Repeat): Report | undefined {
  // The line that does not parse may be the hook's guard.
  if (hookRunsAround(second.cause).some(({ method }) => method && isDamaged(method))) return undefined;
  const [earlier, later] = [triggerOf(first), triggerOf(second)];
  if (!bearsOn(program, earlier.file, later.file) && !bearsOn(program, later.file, earlier.file)) return undefined;
  // Where a gem makes the second run, the project's line made the first.
  const [site, other] = isInLibrary(later) ? [earlier, later] : [later, earlier];
  // A wrapper is ruined in either order, but state is lost only if it was set before the second run.
  const needsOrder = claim !== "raises" || areAlternatives(program, first, second);
  return {
    claim,
    at: firstLineOf(site),
    message: `${culprit(second)} runs a second time for ${named(host)}, and ${harm}.`,
    related: [
      ...(other.node === site.node ? [] : [{ at: firstLineOf(other), message: "This runs it too" }]),
      ...evidence,
    ],
    doubts: needsOrder
      ? doubtsAboutOrder(program, first, second, subjectOf(host))
      : doubtsAboutConditions(first, second),
  };
}

function reports(program: Program): Map<SourceFile, Report[]> {
  return byFile([...aliasesOntoThemselves(program), ...resets(program)].map((repeat) => repeatReport(program, repeat)));
}

export const hookRunsTwice: Rule = {
  id: "hook-runs-twice",
  explanation: {
    summary: "A hook runs again for one host, and undoes its own work",
    reports:
      "A second `include`, `extend` or `prepend` of one module in one class, where its hook then resets a class-level `@x` or `class_attribute` that the class has filled since. " +
      "Also a hook or macro whose alias chain is made again, in the same class or in a subclass, so that the wrapper calls itself. " +
      "In a mixin that a gem leaves to its users, an alias chain without a guard is reported in the hook.",
    why:
      "A second `include` leaves the ancestors as they are, but Ruby calls `included` every time: also when a superclass has the module already, " +
      "or when two mixins each bring it along. Make the hook return early if it has run, use `||=` for its state, or wrap methods with `prepend`.",
    example: `module Fields
  def self.included(base)
    base.instance_variable_set(:@fields, [])
    base.singleton_class.attr_reader(:fields)
  end
end

module Searchable
  def self.included(base) = base.include(Fields)
end

class Book
  include Fields
  fields << :title
  include Searchable
end

raise "title is lost" unless Book.fields == [:title]
`,
    useInstead: `module Fields
  def self.included(base)
    return if base.respond_to?(:fields)

    base.instance_variable_set(:@fields, [])
    base.singleton_class.attr_reader(:fields)
  end
end

module Searchable
  def self.included(base) = base.include(Fields)
end

class Book
  include Fields
  fields << :title
  include Searchable
end

raise "title is lost" unless Book.fields == [:title]
`,
    leavesAlone:
      "A guarded hook, and a Concern, which is applied to each class once. A second run that loses nothing, " +
      "and a subclass that includes the module again to get state of its own.",
  },

  check: (file, program) => [
    ...(program.memo(reports, undefined).get(file) ?? []),
    ...chainsForImaginedHosts(program, file),
  ],
};
