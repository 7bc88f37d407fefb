import type { Evidence, Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { type Actor, bySubject } from "../../semantics/state/actors";
import { askersOf, type Touch, touchesOf } from "../../semantics/state/class-variable-changes";
import { classVariableNamesIn, settersOf } from "../../semantics/state/class-variables";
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
  takersOf,
} from "../../semantics/state/sharing";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atActors, atSite } from "../state-wording";
import { code, listed, named } from "../wording";

/** One class variable, with all that touches it. */
interface Variable {
  readonly name: string;
  readonly owner: Namespace;
  readonly touches: readonly Touch[];
}

function inProject({ declarations }: Namespace): boolean {
  return declarations[0]?.file.role === "project";
}

/** Who else sees the change. A parent counts if it has a value of its own, or is asked for one. */
function victimsOf(program: Program, { name, owner, touches }: Variable, subclass: Namespace, site: Site): Namespace[] {
  const family = owner.origin === "core" ? [] : takersOf([owner]);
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
  const parents = askersOf(program, touches)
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
  changer: Actor,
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
function switchesForAll({ subject, calls: [call] }: Actor, { accessor }: Touch): boolean {
  return (
    accessor?.body.kind === "class-variable" &&
    call !== undefined &&
    !call.onSelf &&
    call.name.endsWith("=") &&
    (!inProject(subject) || !call.region.selves)
  );
}

function* reportsFor(program: Program, variable: Variable): Iterable<Report> {
  const { name, owner, touches } = variable;
  const below = ({ subject }: Actor): boolean =>
    subject !== owner && subject.kind === "class" && hasAncestor(subject, owner);
  // What the hosts of a mixin do to its variable is for `shared-class-variable`.
  const byHosts = overwritesByHosts(program, touches);
  const reported = new Set<Namespace>();
  const fresh = ({ subject }: Actor): boolean => !reported.has(subject) && reported.add(subject) !== undefined;
  for (const change of touches.filter(({ stored }) => stored)) {
    const { use, base, accessor, inPlace, stored } = change;
    const does = inPlace && !inPlace.memoises ? "changes" : stored === "derived" ? "sets" : "overwrites";
    if (base !== owner && !accessor) {
      const actor = { subject: base, site: use, calls: [], exact: true };
      if (below(actor) && redeclares(change, touches) && !byHosts.includes(change) && fresh(actor))
        yield* warning(program, variable, use, actor, does, []);
      if (use.region.methods.length === 0) continue;
    }
    // The methods of a mixin are for `shared-class-variable`.
    if (base.kind === "module") continue;
    if (stored === "derived" && !inPlace && use.region.methods.some((method) => method.name === "inherited")) {
      const [, second] = base.subclasses;
      const site = second?.declarations[0];
      if (site && askersOf(program, touches).some(below))
        yield* warning(program, variable, use, { subject: second, site, calls: [], exact: true }, "overwrites", [
          atSite(site, "Each new subclass runs the hook"),
        ]);
      continue;
    }
    const direct = accessor !== undefined && use.region.methods.length === 0;
    const changers = bySubject(
      changersOf(
        program,
        direct && stored === "common" && !inPlace?.memoises ? { ...change, stored: "given" } : change,
        touches,
      ).filter(below),
    )
      .filter(({ subject, calls }) => subject !== base || calls.length === 0 || accessor !== undefined)
      .filter((actor) => !switchesForAll(actor, change))
      .filter(fresh);
    const [first] = changers;
    if (!first || isCentral(program, change, touches, changers)) continue;
    // A writer is used rightly on its owner, so a single call on a subclass is at fault. A macro is at fault itself.
    const atCall =
      direct ||
      use.file.role !== "project" ||
      (changers.length === 1 && first.calls.length === 1 && /\w=$/.test(first.calls[0]?.name ?? ""));
    if (!atCall) yield* warning(program, variable, use, first, does, atActors(changers, "runs this", use));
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
  const tally = touches.find(
    ({ stored, base, use }) => stored === "tally" && base.kind === "class" && use.file.role === "project",
  );
  const askers = tally && reported.size === 0 ? askedApart(program, name, tally, touches) : [];
  if (!tally || askers.length < 2 || !askers.some(below)) return;
  yield {
    claim: "mistake",
    at: nameOf(tally.use),
    message: `${listed(askers.map(({ subject }) => subject))} each get the total for all: ${code(name)} belongs to ${named(owner)}, and a subclass gets no copy.`,
    related: atActors(askers, "uses it", tally.use),
  };
}

function reportsOn(program: Program, name: string): Report[] {
  return [...touchesOf(program, name)]
    .filter(
      ([owner, touches]) =>
        owner.subclasses.length + owner.copies.length > 0 &&
        touches.some(({ stored }) => stored) &&
        !isOvertaken(program, owner, name),
    )
    .filter(
      ([owner, touches]) =>
        !isHandedOver(touches) && !isAlwaysTheSame(program, touches) && !isProcessWide(program, owner, touches),
    )
    .flatMap(([owner, touches]) => [...reportsFor(program, { name, owner, touches })]);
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
