import type { Evidence, Report } from "../../evidence/finding";
import { firstLineOf } from "../../evidence/locations";
import { inheritValueFixes } from "../../fixes/state/inherit-value";
import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { missedInheritedFor } from "../../semantics/hooks/missing-super/cut-off";
import { bearsOn } from "../../semantics/loading/reach";
import type { Program } from "../../semantics/program";
import { isInProject } from "../../semantics/state/families";
import { gemMixinFilesOf, projectLineFor } from "../../semantics/state/gem-mixins";
import { expectsNil } from "../../semantics/state/nil-checks";
import { onePerClass, type Run } from "../../semantics/state/runs";
import type { Rule } from "../rule";
import { hiddenWriteDoubts, unknownObjectDoubt } from "../state-doubts";
import { atRuns, atSite } from "../state-wording";
import { code, listed, named } from "../wording";
import { type ClassLevelRead, classLevelReadsIn, mindsHierarchy, runsOfRead } from "./class-level-reads";
import { type Setting, settingsOf, unknownSettingsOf } from "./class-level-settings";
import { subclassFailure } from "./imagined-subclasses";

const WHY = "a subclass inherits methods, but not a class's own `@` variables";

/** The setting of a superclass that the author expected a class to inherit. */
function inheritedSetting(
  { graph }: Program,
  settings: readonly Setting[],
  { subject, site }: Run,
): Setting | undefined {
  return settings
    .filter((each) => each.exact && !each.toNil && each.subject.kind === "class")
    .find((each) => hasAncestor(subject, each.subject) && graph.loadTogether(each.site.file, site.file));
}

function hasOwnSetting(settings: readonly Setting[], run: Run): boolean {
  return settings.some(({ subject, exact }) => {
    if (subject === run.subject) return true;
    return (!exact && hasAncestor(run.subject, subject)) || (!run.exact && hasAncestor(subject, run.subject));
  });
}

/** An override that calls `super` may well deal with the nil. */
function isOverridden({ methods }: ClassLevelRead, { subject }: Run): boolean {
  const isInForce = (method: Method): boolean =>
    [subject, subject.singleton].some((lookup) => findMethod(lookup, method.name) === method);
  return methods.length > 0 && !methods.some(isInForce);
}

/** The subclasses that make a read, have no value, and are not ready for that. */
function runsThatGetNil(program: Program, read: ClassLevelRead, settings: readonly Setting[]): Run[] {
  const runs = runsOfRead(program, read)
    .filter((run) => inheritedSetting(program, settings, run))
    .filter((run) => !hasOwnSetting(settings, run) && !isOverridden(read, run));
  const isReady = ({ calls }: Run): boolean => calls.some((call) => expectsNil(program, call) || mindsHierarchy(call));
  const ready = new Set(runs.filter(isReady).map(({ subject }) => subject));
  // Where a hook was cut off, that is the cause, and `hook-missing-super` reports it.
  return onePerClass(runs).filter(
    ({ subject }) => !ready.has(subject) && !missedInheritedFor(program, subject, read.name),
  );
}

function shownReport(program: Program, read: ClassLevelRead): Report | undefined {
  const { name, at } = read;
  const settings = settingsOf(program, name, read.readers);
  if (!settings.some(({ subject, toNil }) => !toNil && subject.subclasses.length > 0)) return undefined;
  const runs = runsThatGetNil(program, read, settings).filter(({ subject }) => isInProject(subject));
  const [first] = runs;
  const parent = first && inheritedSetting(program, settings, first);
  if (!parent) return undefined;
  const isInGem = at.file.role === "library";
  const line = isInGem ? projectLineFor({ ...first, subject: parent.subject }, read) : undefined;
  const isElsewhere = (each: Evidence): boolean => each.at.file !== at.file || each.at.start !== at.start;
  const unknown = unknownSettingsOf(program, name, read.readers).filter(({ file }) =>
    bearsOn(program, file, first.site.file),
  );
  return {
    claim: "mistake",
    at: line ? firstLineOf(line) : at,
    message:
      `${code(name)} is nil for ${listed(runs.map(({ subject }) => subject))}: ` +
      `it is set on the superclass ${named(parent.subject)}, and ${WHY}.`,
    related: [
      ...(isInGem ? [{ at, message: `The gem reads ${code(name)} here` }] : []),
      atSite(parent.site, `This sets ${code(name)} for ${named(parent.subject)} alone`),
      ...atRuns(runs, "reads it", parent.site).filter(isElsewhere),
    ],
    doubts: [
      ...unknown.map((site) => unknownObjectDoubt(site, name)),
      ...hiddenWriteDoubts(program, first.subject.singleton, name),
    ],
    fixes: () => inheritValueFixes(program, read),
  };
}

function imaginedReport(program: Program, read: ClassLevelRead): Report | undefined {
  const { name, at } = read;
  const failure = at.file.role === "library" ? undefined : subclassFailure(program, read);
  if (!failure) return undefined;
  const { mixin, write, raises } = failure;
  return {
    claim: "mistake",
    at,
    message: `${code(name)} is nil for any subclass of a class that uses ${named(mixin)}: it is set on that class alone, and ${WHY}.`,
    related: [
      atSite(write, `This sets ${code(name)} for one class`),
      atSite(raises, "This raises NoMethodError on nil"),
    ],
    doubts: hiddenWriteDoubts(program, mixin, name),
    fixes: () => inheritValueFixes(program, read),
  };
}

export const classIvarNotInherited: Rule = {
  id: "class-ivar-not-inherited",
  explanation: {
    summary: "A class-level `@x` is set for a parent and read through a subclass",
    reports:
      "A class-level `@x` that is set for a class, and read for one of its subclasses that never gets one of its own. The code must show the read: in the subclass's own code, or by a call on it or on one of its instances. " +
      "`@fields || []` counts too, as the subclass silently gets none of its parent's entries.\n\n" +
      "A library's mixin needs no subclass in view: it is reported if its hook sets the variable, or a macro that also calls other macros does, and its other methods raise on nil. A gem's mixin is reported at the line that brings it in.",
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
    fix:
      "Makes the reader fall back on the superclass, or copies the value to each subclass in `inherited`. A value that is changed in place is only ever copied, with `dup`. " +
      "Both are unsafe, as code may rely on the nil.",
  },

  check(file, program) {
    const reads = [file, ...gemMixinFilesOf(program, file)].flatMap((each) => program.memo(classLevelReadsIn, each));
    const reports = new Map<string, Report>();
    for (const reportOn of [shownReport, imaginedReport]) {
      for (const read of reads) {
        const report = reports.has(read.name) ? undefined : program.memo(reportOn, read);
        if (report?.at.file === file) reports.set(read.name, report);
      }
    }
    return reports.values();
  },
};
