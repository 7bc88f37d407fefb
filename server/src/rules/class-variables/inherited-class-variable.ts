import type { Evidence, Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { askersOf, type Reference, referencesTo } from "../../semantics/state/class-variable-references";
import { classVariableNamesIn, settersOf } from "../../semantics/state/class-variables";
import { classesWith } from "../../semantics/state/families";
import { onePerClass, type Run } from "../../semantics/state/runs";
import {
  askedApart,
  changersOf,
  isAlwaysTheSame,
  isCentral,
  isHandedOver,
  isOvertaken,
  isProcessWide,
  overwritesByHosts,
  redeclares,
} from "../../semantics/state/sharing";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atRuns, atSite } from "../state-wording";
import { code, listed, named } from "../wording";

/** One class variable, with all that touches it. */
interface Variable {
  readonly name: string;
  readonly owner: Namespace;
  readonly references: readonly Reference[];
}

function inProject({ declarations }: Namespace): boolean {
  return declarations[0]?.file.role === "project";
}

/** Who else sees the change. A parent counts if it has a value of its own, or is asked for one. */
function victimsOf(
  program: Program,
  { name, owner, references }: Variable,
  subclass: Namespace,
  site: Site,
): Namespace[] {
  const family = owner.origin === "core" ? [] : classesWith([owner]);
  const siblings = family.filter(
    (each) =>
      inProject(each) &&
      !hasAncestor(each, subclass) &&
      !hasAncestor(subclass, each) &&
      each.declarations.some(({ file }) => program.graph.loadTogether(file, site.file)),
  );
  const hasValue = program.graph.trace.accesses
    .get(name)
    ?.some(({ kind, self, value }) => kind === "write" && self === owner && value?.type !== "nil");
  const parents = askersOf(program, references)
    .map(({ subject }) => subject)
    .filter((each) => each !== subclass && inProject(each) && hasAncestor(subclass, each));
  return [
    ...new Set([
      ...(owner.kind === "class" && inProject(owner) && (hasValue || siblings.length > 0) ? [owner] : []),
      ...parents,
      ...siblings,
    ]),
  ];
}

function warning(
  program: Program,
  variable: Variable,
  at: Site,
  changer: Run,
  does: string,
  related: readonly Evidence[],
): Report[] {
  const { name, owner } = variable;
  const victims = victimsOf(program, variable, changer.subject, changer.site);
  const [setter] = settersOf(program, name).get(owner) ?? [];
  if (victims.length === 0 || at.file.role !== "project") return [];
  const why = owner.kind === "class" ? "a subclass gets no copy" : "a class that includes it gets no copy";
  return [
    {
      claim: "mistake",
      at: nameOf(at),
      message: `${named(changer.subject)} ${does} ${code(name)} for ${listed(victims)} too: the variable belongs to ${named(owner)}, and ${why}.`,
      related: [
        ...(setter && setter.site.node !== at.node ? [atSite(setter.site, `${named(owner)} owns ${code(name)}`)] : []),
        ...related,
      ],
    },
  ];
}

/** `ActiveRecord::Schema.verbose = false`, for a library's class or in a task, picks one of the names of a global switch. */
function switchesForAll({ subject, calls: [call] }: Run, { accessor }: Reference): boolean {
  return (
    accessor?.body.kind === "class-variable" &&
    call !== undefined &&
    !call.onSelf &&
    call.name.endsWith("=") &&
    (!inProject(subject) || !call.region.selves)
  );
}

function* reportsFor(program: Program, variable: Variable): Iterable<Report> {
  const { name, owner, references } = variable;
  const below = ({ subject }: Run): boolean =>
    subject !== owner && subject.kind === "class" && hasAncestor(subject, owner);
  // What the hosts of a mixin do to its variable is for `shared-class-variable`.
  const byHosts = overwritesByHosts(program, references);
  const reported = new Set<Namespace>();
  const fresh = ({ subject }: Run): boolean => !reported.has(subject) && reported.add(subject) !== undefined;
  for (const change of references.filter(({ stored }) => stored)) {
    const { use, base, accessor, inPlace, stored } = change;
    const does = inPlace && !inPlace.memoises ? "changes" : stored === "derived" ? "sets" : "overwrites";
    if (base !== owner && !accessor) {
      const run = { subject: base, site: use, calls: [], exact: true };
      if (below(run) && redeclares(change, references) && !byHosts.includes(change) && fresh(run))
        yield* warning(program, variable, use, run, does, []);
      if (use.region.methods.length === 0) continue;
    }
    // The methods of a mixin are for `shared-class-variable`.
    if (base.kind === "module") continue;
    if (stored === "derived" && !inPlace && use.region.methods.some((method) => method.name === "inherited")) {
      const [, second] = base.subclasses;
      const site = second?.declarations[0];
      if (site && askersOf(program, references).some(below))
        yield* warning(program, variable, use, { subject: second, site, calls: [], exact: true }, "overwrites", [
          atSite(site, "Each new subclass runs the hook"),
        ]);
      continue;
    }
    const direct = accessor !== undefined && use.region.methods.length === 0;
    const changers = onePerClass(
      changersOf(
        program,
        direct && stored === "common" && !inPlace?.memoises ? { ...change, stored: "given" } : change,
        references,
      ).filter(below),
    )
      .filter(({ subject, calls }) => subject !== base || calls.length === 0 || accessor !== undefined)
      .filter((run) => !switchesForAll(run, change))
      .filter(fresh);
    const [first] = changers;
    if (!first || isCentral(program, change, references, changers)) continue;
    // A writer is used rightly on its owner, so a single call on a subclass is at fault. A macro is at fault itself.
    const atCall =
      direct ||
      use.file.role !== "project" ||
      (changers.length === 1 && first.calls.length === 1 && /\w=$/.test(first.calls[0]?.name ?? ""));
    if (!atCall) yield* warning(program, variable, use, first, does, atRuns(changers, "runs this", use));
    else
      for (const changer of changers)
        yield* warning(
          program,
          variable,
          changer.site,
          changer,
          does,
          changer.site === use ? [] : [atSite(use, "The call does it here")],
        );
  }
  const tally = references.find(
    ({ stored, base, use }) => stored === "tally" && base.kind === "class" && use.file.role === "project",
  );
  const askers = tally && reported.size === 0 ? askedApart(program, name, tally, references) : [];
  if (!tally || askers.length < 2 || !askers.some(below)) return;
  yield {
    claim: "mistake",
    at: nameOf(tally.use),
    message: `${listed(askers.map(({ subject }) => subject))} each get the total for all: ${code(name)} belongs to ${named(owner)}, and a subclass gets no copy.`,
    related: atRuns(askers, "uses it", tally.use),
  };
}

function reportsOn(program: Program, name: string): Report[] {
  return [...referencesTo(program, name)]
    .filter(
      ([owner, references]) =>
        owner.subclasses.length + owner.copies.length > 0 &&
        references.some(({ stored }) => stored) &&
        !isOvertaken(program, owner, name),
    )
    .filter(
      ([owner, references]) =>
        !isHandedOver(references) &&
        !isAlwaysTheSame(program, references) &&
        !isProcessWide(program, owner, references),
    )
    .flatMap(([owner, references]) => [...reportsFor(program, { name, owner, references })]);
}

export const inheritedClassVariable: Rule = {
  id: "inherited-class-variable",
  explanation: {
    summary: "A subclass changes the `@@x` that it shares with its parent and siblings",
    reports:
      "A subclass that overwrites or fills an ancestor's `@@x` or `cattr_*` value: in its own body, through a writer, or through a macro that it inherits. " +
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
      "A setting made on the owner, a registry in which each subclass files itself (`@@formats[key] = self`), a collection or counter that only the parent is asked for, and a cache. " +
      "Also a fixed value that a subclass only repeats, and one that is handed from one call to the next, which sets it back to nil.",
  },

  check(file, program) {
    return classVariableNamesIn(program, file)
      .flatMap((name) => program.memo(reportsOn, name))
      .filter(({ at }) => at.file === file);
  },
};
