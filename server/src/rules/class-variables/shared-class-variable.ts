import type { Evidence, Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import { deliberateSharingFix } from "../../fixes/per-class-state/deliberate-sharing";
import { perClassStateFixes } from "../../fixes/per-class-state/index";
import { hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { broughtInAt } from "../../semantics/chains/imagined-hosts";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import {
  type ClassVariable,
  classVariablesNamed,
  type Reference,
  runsOfReference,
} from "../../semantics/state/class-variable-references";
import { isOvertaken, settersOf } from "../../semantics/state/class-variables";
import { classesWith, isInProject, isKnownModule } from "../../semantics/state/families";
import { projectLineFor } from "../../semantics/state/gem-mixins";
import { isNamedCall, onePerClass, type Run } from "../../semantics/state/runs";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atRuns, atSite } from "../state-wording";
import { atMixing, code, listed, named } from "../wording";
import { atOwner, verbFor } from "./class-variable-wording";
import { consequenceOf, storesHostValue } from "./host-values";
import { isAlwaysTheSame, isHandedOver } from "./meant-for-all";
import { overwritesByHosts, reachesAnother, runsForItself } from "./meant-for-one-class";
import { areSeveral, hostsSharing, isInLibraryMacro, isOutsideCall, keepsLastHost, waysIn } from "./mixed-in-code";
import { reportsInFile } from "./reports-in-file";

const MAX_MIXINGS = 5;

/** The `@@x` itself, if there is one: `tags << name` is shown in the `tags` that returns the variable. */
function shownAt({ variable, use }: Reference): Site {
  return variable ?? use;
}

function sharing({ name, owner }: ClassVariable, hosts: readonly Namespace[]): string {
  const who = hosts.length > 1 ? `${listed(hosts)} share` : "all classes that mix it in share";
  return `${code(name)} belongs to ${named(owner)}, so ${who} one value`;
}

function atMixings(program: Program, { owner, references }: ClassVariable): Evidence[] {
  const ways = new Set(references.flatMap((reference) => waysIn(program, reference)));
  const mixings = [...ways]
    .flatMap((way) => way.hosts)
    .slice(0, MAX_MIXINGS)
    .flatMap(atMixing);
  if (mixings.length > 0) return mixings;
  return owner.declarations.slice(0, 1).map((site) => atSite(site, `${named(owner)} owns it`));
}

function mistake(program: Program, variable: ClassVariable, change: Reference, hosts: readonly Namespace[]): Report {
  const { name, owner, references } = variable;
  const runs = runsOfReference(program, change).filter(({ subject }) => hosts.includes(subject));
  return {
    claim: "mistake",
    at: nameOf(shownAt(change)),
    message: `${sharing(variable, [...new Set([...runs.map(({ subject }) => subject), ...hosts])])}: ${consequenceOf(name, change)}.`,
    related: [
      ...(shownAt(change) === change.use ? [] : [atSite(change.use, "It is changed in place here")]),
      ...atRuns(runs, "changes it", change.use),
      ...atMixings(program, variable),
    ],
    fixes: () => perClassStateFixes(program, name, owner, references),
  };
}

/** The runs in which the hosts store a value for themselves, through any of some changes. */
function runsByHosts(
  program: Program,
  variable: ClassVariable,
  changes: readonly Reference[],
  hosts: readonly Namespace[],
): Run[] {
  const runs = changes.flatMap((change) => runsForItself(program, variable, change));
  return onePerClass(runs).filter(({ subject }) => hosts.includes(subject));
}

function mixinReport(program: Program, variable: ClassVariable, changes: readonly Reference[]): Report | undefined {
  const hosts = hostsSharing(program, variable);
  const isShared = areSeveral(program, hosts);
  const inMixin = changes.filter((change) => !isOutsideCall(change));
  const harmful = inMixin.find(
    (change) => (isShared || isInLibraryMacro(program, change)) && storesHostValue(program, variable, change),
  );
  if (harmful) return mistake(program, variable, harmful, hosts);

  // `mattr_*` is chosen for its sharing, so there it takes two hosts that set it.
  const runs = runsByHosts(program, variable, changes.filter(isOutsideCall), hosts);
  const call = changes.find((change) => runsForItself(program, variable, change).some((run) => runs.includes(run)));
  if (call && reachesAnother(program, runs, runs)) return mistake(program, variable, call, hosts);

  // Setting up or clearing a table that has an entry for each class is part of keeping that table.
  const isTable = changes.some(({ stored }) => stored === "keyed");
  const shown =
    inMixin.find(({ stored }) => stored !== "keyed" && stored !== "common") ?? (isTable ? undefined : inMixin[0]);
  // One that nothing sets is for `unreachable-class-variable`.
  if (!shown || !settersOf(program, variable.name).has(variable.owner)) return undefined;
  return {
    claim: "notable",
    at: nameOf(shownAt(shown)),
    message: `${sharing(variable, hosts)}.`,
    related: atMixings(program, variable),
    fixes: () => deliberateSharingFix(program, variable.name, variable.owner, variable.references),
  };
}

/**
 * A gem's mixin is reported once the project's code shows the harm: one of its classes stores what another one gets.
 */
function gemReport(program: Program, variable: ClassVariable, change: Reference): Report | undefined {
  if (!storesHostValue(program, variable, change) || change.stored === "self") return undefined;
  const ownRuns = runsOfReference(program, change).filter((run) => isNamedCall(run) && isInProject(run.subject));
  if (ownRuns.length === 0) return undefined;
  const hosts = hostsSharing(program, variable).filter(isInProject);
  const runs = onePerClass(ownRuns).filter(({ subject }) => hosts.includes(subject));
  const ownHosts = hosts.filter((host) => waysIn(program, change).some((way) => broughtInAt(host, way)));
  const last = runs.at(-1);
  const line = last && projectLineFor(last, change.use.region);
  if (!last || !line) return undefined;
  if (runs.length < 2 && ownHosts.every((host) => hasAncestor(host, last.subject))) return undefined;
  const { message, related } = mistake(program, variable, change, hosts);
  const inGem = atSite(shownAt(change), `The gem changes ${code(variable.name)} here`);
  return { claim: "mistake", at: firstLineOf(line), message, related: [inGem, ...related] };
}

/** `class Upload; include Retrying; @@tries = 10; end` */
function overwriteReport(program: Program, variable: ClassVariable, change: Reference): Report {
  const { name, owner, references } = variable;
  const others = classesWith([owner]).filter((host) => !hasAncestor(host, change.base));
  return {
    claim: "mistake",
    at: nameOf(change.use),
    message:
      `${code(name)} belongs to ${named(owner)}, and a class that includes it gets no copy: ` +
      `${named(change.base)} ${verbFor(name, change)} it for ${listed(others)} too.`,
    related: [...atOwner(program, variable, change.use), ...owner.hosts.slice(0, MAX_MIXINGS).flatMap(atMixing)],
    fixes: () => perClassStateFixes(program, name, owner, references),
  };
}

function changesForHosts(program: Program, { references }: ClassVariable): Reference[] {
  const isMixedIn = (reference: Reference): boolean => waysIn(program, reference).length > 0;
  if (!references.some(isMixedIn)) return [];
  return references.filter((reference) => reference.stored && (isMixedIn(reference) || keepsLastHost(reference)));
}

function reportsFor(program: Program, variable: ClassVariable): Report[] {
  const changes = changesForHosts(program, variable);
  const inProject = changes.filter((change) => !isInLibrary(shownAt(change)));
  const inGems = changes.filter((change) => isInLibrary(shownAt(change)));
  const found =
    inProject.length > 0
      ? [mixinReport(program, variable, inProject)]
      : inGems.map((change) => gemReport(program, variable, change));
  const report = found.find((each) => each !== undefined);
  const isHarmless = isHandedOver(variable) || isAlwaysTheSame(program, variable);
  const overwrites = (isHarmless ? [] : overwritesByHosts(program, variable))
    .filter((change, index, all) => all.findIndex(({ base }) => base === change.base) === index)
    .map((change) => overwriteReport(program, variable, change));
  return report && (report.claim === "mistake" || overwrites.length === 0) ? [report, ...overwrites] : overwrites;
}

function reportsOn(program: Program, name: string): Report[] {
  return classVariablesNamed(program, name)
    .filter(({ owner }) => isKnownModule(owner) && !isOvertaken(program, owner, name))
    .flatMap((variable) => reportsFor(program, variable));
}

export const sharedClassVariable: Rule = {
  id: "shared-class-variable",
  explanation: {
    summary: "A module's `@@x` holds what each host means to keep for itself",
    reports:
      "Every `@@x` of a module that its mixed-in methods assign or change in place. It is a warning if both of these hold, and otherwise information.\n\n" +
      "1. The value comes from the host or from the method's arguments: from `self`, an `@x`, a parameter, or a method that the mixin does not define, through any locals and helpers. " +
      "So does a literal that a macro sets for the class which calls it, and a count that the code asks of one host by name. " +
      "A cache whose key alone decides its value does not, and nor does a value that is put back after a `yield` or cleared by whatever reads it, or a list that only the module's `self.` methods read.\n" +
      "2. The module has two or more hosts, or a library's macro stores the value. Subclasses count as hosts, and the classes of tests do not. A macro is a class method that the library gives to its users' classes.\n\n" +
      "Also a host that assigns its mixin's `@@x`, and a `mattr_*` that two hosts set. A gem's mixin is reported at the line that brings it in, once a class of the project stores what another one gets.",
    why: "An `@@x` belongs to the class or module in whose body it is written, and not to `self`. There is one for the module, however many classes mix it in.",
    example: `module Limits
  def limit(value = nil)
    value ? @@limit = value : @@limit
  end
end

class Street
  extend Limits
  limit 80
end

class Postcode
  extend Limits
  limit 8
end

raise "Street's limit is #{Street.limit}" unless Street.limit == 80
`,
    useInstead: `module Limits
  def limit(value = nil)
    value ? @limit = value : @limit
  end
end

class Street
  extend Limits
  limit 80
end

class Postcode
  extend Limits
  limit 8
end

raise "Street's limit is #{Street.limit}" unless Street.limit == 80
`,
    leavesAlone:
      "A registry that only the module's own `self.` methods use, a value that is only read, and a table keyed by the host's class (`@@options[self]`, `@@cache[[self.class, id]]`).",
    fix:
      "Keeps the value in a class-level `@x`, behind a reader that starts each subclass off from its parent's value, with a copy of its own if that is an array or a hash. " +
      "A count or a memo starts afresh in each class. A second fix, which information offers too, says that the sharing is meant: the value becomes an `@x` of the module, behind an accessor. Where the project has ActiveSupport, a third uses `class_attribute` and turns changes in place into assignments. A `mattr_accessor` becomes a `class_attribute`. " +
      "All are unsafe, as code may rely on the sharing. If the module's own `self.` methods use the variable too, it stays as the value that each host starts from.",
  },

  check: (file, program) => reportsInFile(program, file, reportsOn),
};
