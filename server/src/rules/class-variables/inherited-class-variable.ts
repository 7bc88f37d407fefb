import type { Evidence, Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { isFromGem, isTestOnly } from "../../semantics/loading/file-purposes";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import {
  type ClassVariable,
  classVariablesNamed,
  type Reference,
} from "../../semantics/state/class-variable-references";
import { isOvertaken } from "../../semantics/state/class-variables";
import { classesWith, isInProject, isKnownModule, loadsWith } from "../../semantics/state/families";
import { isMacroCall, onePerClass, type Run } from "../../semantics/state/runs";
import { sourcesOf } from "../../semantics/state/value-sources";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atRuns, atSite } from "../state-wording";
import { code, listed, named } from "../wording";
import { atOwner, verbFor } from "./class-variable-wording";
import { isAlwaysTheSame, isHandedOver, isRegistry } from "./meant-for-all";
import { askedSeparately, overwritesByHosts, questionsAbout, redeclares, runsForItself } from "./meant-for-one-class";
import { reportsInFile } from "./reports-in-file";

/** A class that changes the variable, with the place to report. */
interface Overwrite {
  readonly run: Run;
  readonly change: Reference;
  readonly at: Site;
  readonly related: readonly Evidence[];
}

function isBelow({ owner }: ClassVariable, subject: Namespace): boolean {
  return subject !== owner && subject.kind === "class" && hasAncestor(subject, owner);
}

/** Who else sees the change. A parent counts if it has a value of its own, or is asked for one. */
function othersAffected(program: Program, variable: ClassVariable, { subject, site }: Run): Namespace[] {
  const { name, owner } = variable;
  const isApart = (each: Namespace): boolean => !hasAncestor(each, subject) && !hasAncestor(subject, each);
  const family = owner.origin === "core" ? [] : classesWith([owner]);
  const siblings = family.filter((each) => isApart(each) && isInProject(each) && loadsWith(program, each, site));
  const accesses = program.graph.trace.accesses.get(name) ?? [];
  const hasValue = accesses.some(
    ({ kind, self, value }) => kind === "write" && self === owner && value?.type !== "nil",
  );
  const parents = [
    ...(owner.kind === "class" && (hasValue || siblings.length > 0) ? [owner] : []),
    ...questionsAbout(program, variable).map((run) => run.subject),
  ].filter((each) => each !== subject && isInProject(each) && hasAncestor(subject, each));
  return [...new Set([...parents, ...siblings])];
}

/** `class Triangle < Polygon; @@sides = 3; end`. What a mixin's hosts do so is for `shared-class-variable`. */
function inSubclassCode(program: Program, variable: ClassVariable, change: Reference): Overwrite[] {
  const { use, base, accessor } = change;
  if (accessor || !isBelow(variable, base) || !redeclares(change, variable)) return [];
  if (program.memo(overwritesByHosts, variable).includes(change)) return [];
  return [{ run: { subject: base, site: use, calls: [], exact: true }, change, at: use, related: [] }];
}

/** `def self.inherited(child) = @@title = child.name` keeps the value of the last subclass. */
function inInheritedHook(program: Program, variable: ClassVariable, change: Reference): Overwrite[] {
  const [, subject] = change.base.subclasses;
  const site = subject?.declarations[0];
  if (!site || !questionsAbout(program, variable).some((run) => isBelow(variable, run.subject))) return [];
  const related = [atSite(site, "Each new subclass runs the hook")];
  return [{ run: { subject, site, calls: [], exact: true }, change, at: change.use, related }];
}

/** `Schema.verbose = false`, for a library's class or in a task, picks one of the names of a global switch. */
function setsGlobalSwitch({ subject, calls: [call] }: Run, { accessor }: Reference): boolean {
  if (accessor?.body.kind !== "class-variable" || !call || call.onSelf || !call.name.endsWith("=")) return false;
  return !isInProject(subject) || !call.region.selves;
}

/** A writer or a macro of the parent that is called for subclasses. */
function throughInheritedMethod(program: Program, variable: ClassVariable, change: Reference): Overwrite[] {
  const { use, base, accessor, stored, inPlace } = change;
  const isDirectCall = accessor !== undefined && use.region.methods.length === 0;
  // `self.options = {}` in a subclass's body is a value for it, though a method that does so only resets.
  const meant =
    isDirectCall && stored === "common" && !inPlace?.memoises ? { ...change, stored: "given" as const } : change;
  const runs = onePerClass(runsForItself(program, variable, meant).filter(({ subject }) => isBelow(variable, subject)))
    .filter(
      ({ subject, calls }) => subject !== base || accessor || (calls.length === 0 && !isKnownModule(variable.owner)),
    )
    .filter((run) => !setsGlobalSwitch(run, change));
  const first = runs.find((run) => othersAffected(program, variable, run).length > 0) ?? runs[0];
  if (!first || isRegistry(program, variable, change, runs)) return [];
  // A writer is used rightly on its owner, so a single call on a subclass is at fault. A macro is at fault itself.
  const isOneWriterCall = runs.length === 1 && first.calls.length === 1 && /\w=$/.test(first.calls[0]?.name ?? "");
  if (!isDirectCall && !isOneWriterCall && !isInLibrary(use))
    return [{ run: first, change, at: use, related: atRuns(runs, "runs this", use) }];
  const related = (run: Run): Evidence[] => (run.site === use ? [] : [atSite(use, "The call does it here")]);
  return runs.map((run) => ({ run, change, at: run.site, related: related(run) }));
}

function overwritesBy(program: Program, variable: ClassVariable, change: Reference): Overwrite[] {
  const { use, base, accessor, stored, inPlace } = change;
  const own = inSubclassCode(program, variable, change);
  const isInSubclassBody = base !== variable.owner && !accessor && use.region.methods.length === 0;
  // The methods of a mixin are for `shared-class-variable`.
  if (isInSubclassBody || isKnownModule(base)) return own;
  const isInHook = stored === "derived" && !inPlace && use.region.methods.some(({ name }) => name === "inherited");
  return [...own, ...(isInHook ? inInheritedHook : throughInheritedMethod)(program, variable, change)];
}

/** The other subclasses of a library's base class are in the code of its users. */
function describeOthers(program: Program, variable: ClassVariable, run: Run): string | undefined {
  const { owner } = variable;
  const others = othersAffected(program, variable, run);
  if (others.length > 0) return listed(others);
  const isLibraryBase = owner.kind === "class" && isInProject(owner) && isFromGem(program, owner);
  return isLibraryBase && isMacroCall(run) ? `every other subclass of ${named(owner)}` : undefined;
}

function overwriteReport(program: Program, variable: ClassVariable, { run, change, at, related }: Overwrite): Report[] {
  const { name, owner } = variable;
  const others = isInLibrary(at) ? undefined : describeOthers(program, variable, run);
  if (!others) return [];
  const heir = isKnownModule(owner) ? "a class that includes it" : "a subclass";
  const message =
    `${named(run.subject)} ${verbFor(name, change)} ${code(name)} for ${others} too: ` +
    `the variable belongs to ${named(owner)}, and ${heir} gets no copy.`;
  return [{ claim: "mistake", at: nameOf(at), message, related: [...atOwner(program, variable, at), ...related] }];
}

/** `@@count += 1` and `@@all << self`, but no entry that a caller makes in a registry. */
function countsAllComers(program: Program, { stored, inPlace, use }: Reference): boolean {
  if (stored !== "self" || !inPlace) return stored === "count" || stored === "self";
  return inPlace.keys.length === 0 && !sourcesOf(program, use, inPlace.values).has("caller");
}

/** `Cat.count` and `Dog.count`, where `Animal#initialize` counts. */
function countReport(program: Program, variable: ClassVariable): Report[] {
  const { name, owner, references } = variable;
  const change = references.find(
    (each) => countsAllComers(program, each) && each.base.kind === "class" && !isInLibrary(each.use),
  );
  const runs = change ? askedSeparately(program, variable, change) : [];
  if (!change || !runs.some(({ subject }) => isBelow(variable, subject))) return [];
  const message =
    `${listed(runs.map(({ subject }) => subject))} each get the total for all: ` +
    `${code(name)} belongs to ${named(owner)}, and a subclass gets no copy.`;
  return [{ claim: "mistake", at: nameOf(change.use), message, related: atRuns(runs, "uses it", change.use) }];
}

function reportsFor(program: Program, variable: ClassVariable): Report[] {
  const overwrites = variable.references
    .filter(({ stored }) => stored)
    .flatMap((change) => overwritesBy(program, variable, change))
    .filter(({ run }, index, all) => all.findIndex((each) => each.run.subject === run.subject) === index);
  if (overwrites.length === 0) return countReport(program, variable);
  return overwrites.flatMap((overwrite) => overwriteReport(program, variable, overwrite));
}

/** A test's class with a `cattr_*` records what all of its subclasses do, for the test to look at. */
function isTestRecorder(program: Program, { owner, references }: ClassVariable): boolean {
  return isTestOnly(program, owner) && references.every(({ accessor }) => accessor !== undefined);
}

function reportsOn(program: Program, name: string): Report[] {
  return classVariablesNamed(program, name)
    .filter(({ owner }) => owner.subclasses.length + owner.copies.length > 0 && !isOvertaken(program, owner, name))
    .filter((variable) => !isHandedOver(variable) && !isAlwaysTheSame(program, variable))
    .filter((variable) => !isTestRecorder(program, variable))
    .flatMap((variable) => reportsFor(program, variable));
}

export const inheritedClassVariable: Rule = {
  id: "inherited-class-variable",
  explanation: {
    summary: "A subclass changes the `@@x` that it shares with its parent and siblings",
    reports:
      "A subclass that overwrites or fills an ancestor's `@@x` or `cattr_*` value: in its own body, through a writer, or through a macro that it inherits. A library's base class needs no second subclass in view. " +
      "Also a count or list that is asked of subclasses and never of its owner.",
    why:
      "Assigning an `@@x` makes a new variable only if no ancestor has one. Otherwise it changes the ancestor's, which the parent and all its subclasses share. " +
      "`cattr_accessor` keeps its value in such a variable. For a value that each subclass may override, use a class-level `@x`, a method, or ActiveSupport's `class_attribute`.",
    example: `class Polygon
  @@sides = 0
  def self.sides = @@sides
end

class Triangle < Polygon
  @@sides = 3
end

class Square < Polygon
  @@sides = 4
end

raise "a triangle has #{Triangle.sides} sides" unless Triangle.sides == 3
`,
    useInstead: `class Polygon
  @sides = 0
  def self.sides = @sides
end

class Triangle < Polygon
  @sides = 3
end

class Square < Polygon
  @sides = 4
end

raise "a triangle has #{Triangle.sides} sides" unless Triangle.sides == 3
`,
    leavesAlone:
      "A setting made on the owner, a registry in which each subclass enters itself (`@@formats[key] = self`) or a key of its own, a collection or counter that only the parent is asked for, and a cache. " +
      "Also a fixed value that a subclass only repeats, and one that is handed from one call to the next, which sets it back to nil. " +
      "A `cattr_*` of a class that only tests declare is there to record what its subclasses do.",
  },

  check: (file, program) => reportsInFile(program, file, reportsOn),
};
