import type { Location, Report } from "../../evidence/finding";
import { definitionOf, nameOf } from "../../evidence/locations";
import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import { isClassSide } from "../../semantics/chains/sides";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import { missedInheritedFor } from "../../semantics/hooks/missing-super/cut-off";
import type { Program } from "../../semantics/program";
import { callsReaching } from "../../semantics/state/calls-reaching";
import { type Setting, settingsOf } from "../../semantics/state/class-level-settings";
import { mayBeSetUnseen } from "../../semantics/state/hidden-writes";
import { attributeReadersIn, instanceVariableReadsIn, selvesOfMethod } from "../../semantics/state/instance-variables";
import { onePerClass, type Run, runsOf, runsOfCall, runsWhileLoading } from "../../semantics/state/runs";
import { emptyFallback, expectsEmpty, expectsNil, mindsHierarchy } from "../../semantics/state/surroundings";
import type { Rule } from "../rule";
import { atRuns, atSite } from "../state-wording";
import { code, listed, named } from "../wording";

/** Whether one of the objects may be a class with a superclass that our code sets up. */
function mayBeSubclass(selves: Selves): boolean {
  return concreteClasses(selves).some((each) => {
    const subject = attachedNamespace(each);
    return (
      subject?.origin === "source" &&
      (subject.superclass?.origin === "source" || (!selves.exact && subject.subclasses.length > 0))
    );
  });
}

function report(
  program: Program,
  name: string,
  at: Location | undefined,
  readers: Selves,
  methods: readonly Method[],
  findRuns: () => Run[],
): Report | undefined {
  const settings = settingsOf(program, name, readers);
  if (!at || !settings?.some(({ subject, toNil }) => !toNil && subject.subclasses.length > 0)) return undefined;
  const parentOf = ({ subject, site }: Run): Setting | undefined =>
    settings.find(
      (each) =>
        each.exact &&
        !each.toNil &&
        each.subject.kind === "class" &&
        hasAncestor(subject, each.subject) &&
        program.graph.loadTogether(each.site.file, site.file),
    );
  const hasOwn = ({ subject, exact }: Run): boolean =>
    settings.some(
      (each) =>
        each.subject === subject ||
        (!each.exact && hasAncestor(subject, each.subject)) ||
        (!exact && hasAncestor(each.subject, subject)),
    );
  const runs = findRuns().filter(
    (run) =>
      parentOf(run) &&
      !hasOwn(run) &&
      // An override that calls `super` may well deal with the nil.
      (methods.length === 0 ||
        methods.some((method) =>
          [run.subject, run.subject.singleton].some((lookup) => findMethod(lookup, method.name) === method),
        )),
  );
  const expecting = new Set(
    runs
      .filter(({ calls }) => calls.some((call) => expectsNil(program, call) || mindsHierarchy(call)))
      .map(({ subject }) => subject),
  );
  const lacking = onePerClass(runs).filter(
    ({ subject }) =>
      !expecting.has(subject) &&
      !mayBeSetUnseen(program, subject, name) &&
      // Where a hook was cut off, that is the cause, and `hook-missing-super` reports it.
      !missedInheritedFor(program, subject, name),
  );
  const parent = lacking[0] && parentOf(lacking[0]);
  if (!parent) return undefined;
  return {
    claim: "mistake",
    at,
    message: `${code(name)} is nil for ${listed(lacking.map(({ subject }) => subject))}: it is set on the superclass ${named(parent.subject)}, and a subclass inherits methods, but not a class's own \`@\` variables.`,
    related: [
      atSite(parent.site, `This sets ${code(name)} for ${named(parent.subject)} alone`),
      ...atRuns(lacking, "reads it", parent.site).filter(
        (each) => each.at.file !== at.file || each.at.start !== at.start,
      ),
    ],
  };
}

/** `@fields || []` hides the nil. It counts for a subclass that is asked by name, unless the asker expects nothing or goes up the hierarchy itself. */
function askersOfList(program: Program, use: VariableUse): Run[] {
  if (
    use.region.methods.some((method) =>
      program.calls(method.name).some((call) => mindsHierarchy(call) || !call.receivers),
    )
  )
    return [];
  return runsOf(program, use, use.holders).filter(
    ({ exact, calls }) => exact && calls.length > 0 && !calls.some((call) => expectsEmpty(program, call)),
  );
}

function variableReport(program: Program, use: VariableUse): Report | undefined {
  const { holders, name, region } = use;
  if (!holders || !mayBeSubclass(holders) || mindsHierarchy(use)) return undefined;
  if (emptyFallback(program, use))
    return report(program, name, nameOf(use), holders, region.methods, () => askersOfList(program, use));
  if (expectsNil(program, use)) return undefined;
  return report(program, name, nameOf(use), holders, region.methods, () => [
    ...runsOf(program, use, holders),
    ...runsWhileLoading(program, use, name),
  ]);
}

export const classIvarNotInherited: Rule = {
  id: "class-ivar-not-inherited",
  explanation: {
    summary: "A class-level `@x` is set for a parent and read through a subclass",
    reports:
      "A class-level `@x` that is set for a class, and read for one of its subclasses that never gets one of its own. The code must show the read: in the subclass's own code, or by a call on it or on one of its instances. " +
      "`@fields || []` counts too, as the subclass silently gets none of its parent's entries.",
    why:
      "A class is an object, and its `@x` is an ordinary instance variable of that object. A subclass is another object: it inherits the method that reads the variable, but not the variable, and so gets nil. " +
      "Fall back on `superclass`, copy the value in `inherited`, or use ActiveSupport's `class_attribute`.",
    example: `class Yarn
  class << self
    attr_accessor :ply
  end

  self.ply = 4
end

class SockYarn < Yarn; end

SockYarn.ply * 2
`,
    useInstead: `class Yarn
  class << self
    attr_writer :ply

    def ply = @ply || superclass.ply
  end

  self.ply = 4
end

class SockYarn < Yarn; end

SockYarn.ply * 2
`,
    leavesAlone:
      "A lazy `||=`, a copy in `inherited`, a `superclass` fallback, and any other code that is ready for nil.",
  },

  check(file, program) {
    const reports = new Map<string, Report>();
    for (const use of instanceVariableReadsIn(program, file, (_, selves) => mayBeSubclass(selves))) {
      const found = reports.has(use.name) ? undefined : variableReport(program, use);
      if (found) reports.set(use.name, found);
    }
    for (const reader of attributeReadersIn(program, file)) {
      const selves = selvesOfMethod(reader);
      const { variable } = reader.body;
      const runs = (): Run[] =>
        callsReaching(program, reader)
          .filter(({ receivers }) => receivers && concreteClasses(receivers).some(isClassSide))
          .flatMap((call) => runsOfCall(program, call));
      const found =
        !reports.has(variable) && mayBeSubclass(selves)
          ? report(program, variable, definitionOf(reader), selves, [reader], runs)
          : undefined;
      if (found) reports.set(variable, found);
    }
    return reports.values();
  },
};
