import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { perClassStateFixes } from "../../fixes/per-class-state/index";
import { hasAncestor } from "../../graph/ancestors";
import { MIXIN_HOOKS } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import {
  isRelayed,
  type Reference,
  referencesTo,
  runsOfReference,
} from "../../semantics/state/class-variable-references";
import { classVariableNamesIn, settersOf } from "../../semantics/state/class-variables";
import { classesWith, ultimateSubject } from "../../semantics/state/families";
import { onePerClass, type Run } from "../../semantics/state/runs";
import {
  areSeveral,
  askedApart,
  changersOf,
  collectsClasses,
  countersOf,
  isAlwaysTheSame,
  isCentral,
  isHandedOver,
  isOvertaken,
  isProcessWide,
  overwritesByHosts,
} from "../../semantics/state/sharing";
import type { Site } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atRuns, atSite } from "../state-wording";
import { atMixing, code, listed, named } from "../wording";

/** The owners of the methods through which the hosts get at the variable; for an `included` block, the hosts themselves. */
function waysIn(reference: Reference): readonly Namespace[] {
  const {
    use: { region, node },
    accessor,
    base,
    owner,
  } = reference;
  if (isRelayed(reference)) return region.methods.map((method) => method.owner);
  if (base.kind !== "module" || (!accessor && node.kind !== "cvar")) return [];
  const ways = accessor
    ? [accessor.owner]
    : region.methods.length > 0
      ? region.methods.map((method) => method.owner)
      : (region.selves?.classes ?? []);
  const isOwn = (way: Namespace): boolean => way.attached !== undefined && [base, owner].includes(ultimateSubject(way));
  return ways.some(isOwn) ? [] : ways;
}

/** `def self.included(host) = @@host = host` */
function overwritesInHook({ use, stored }: Reference): boolean {
  return stored === "derived" && use.region.methods.some(({ name }) => MIXIN_HOOKS.has(name));
}

function usersThroughHosts(program: Program, references: readonly Reference[]): Run[] {
  return onePerClass(
    references
      .filter((reference) => waysIn(reference).length > 0)
      .flatMap((reference) => runsOfReference(program, reference)),
  );
}

function changersThroughHosts(program: Program, references: readonly Reference[]): Run[] {
  return onePerClass(
    references
      .filter((reference) => waysIn(reference).length > 0)
      .flatMap((reference) => changersOf(program, reference, references)),
  );
}

/** The hosts whose code shows that each expects a value of its own. Undefined if none does. */
function clash(
  program: Program,
  name: string,
  change: Reference,
  references: readonly Reference[],
  hosts: readonly Namespace[],
  everywhere: boolean,
): readonly Run[] | undefined {
  const { stored, inPlace, variable } = change;
  const isHost = ({ subject }: Run): boolean => hosts.includes(subject);
  const direct = asActors(hosts.filter(({ superclass }) => !(superclass && hosts.includes(superclass))));
  if (stored === "tally") {
    return [
      askedApart(program, name, change, references),
      countersOf(program, name, change, references, everywhere ? [] : direct),
    ].find(({ length }) => length > 0);
  }
  const changers = changersOf(program, change, references).filter(isHost);
  if (isCentral(program, change, references, changers)) return undefined;
  // `mattr_*` is chosen for its sharing, so there it takes two hosts that set it.
  const users = program.memo(variable ? usersThroughHosts : changersThroughHosts, references).filter(isHost);
  if (areSeveral(program, changers, users)) return changers;
  const forEach = stored === "derived" || (stored === "given" && (!inPlace || changers.length > 0));
  return variable && forEach && !everywhere && areSeveral(program, direct, direct) ? changers : undefined;
}

function asActors(hosts: readonly Namespace[]): Run[] {
  return hosts.flatMap((subject) =>
    subject.declarations.slice(0, 1).map((site) => ({ subject, site, calls: [], exact: true })),
  );
}

function consequence({ stored, inPlace, use }: Reference): string {
  if (stored === "tally") return "each of them gets the total for all";
  if (inPlace && !inPlace.memoises) return "what one of them adds, the others get too";
  return inPlace || ("access" in use && use.access === "default")
    ? "the first of them to ask decides it for all"
    : "the last of them to set it overwrites it for all";
}

function report(
  program: Program,
  name: string,
  module: Namespace,
  references: readonly Reference[],
): Report | undefined {
  const ways = references.flatMap(waysIn);
  const changes = references.filter(
    (reference) =>
      reference.stored &&
      (waysIn(reference).length > 0 || overwritesInHook(reference)) &&
      (reference.variable ?? reference.use).file.role === "project",
  );
  if (changes.length === 0 || ways.length === 0 || isOvertaken(program, module, name)) return undefined;
  const hosts = classesWith(ways).filter((host) => host !== module);
  // What is mixed into `Object` or `Module` reaches every class, which shows nothing until two of them use it.
  const everywhere = hosts.some(({ origin }) => origin === "core");
  const mixings = [...new Set(ways)]
    .flatMap((way) => way.hosts)
    .slice(0, 5)
    .flatMap(atMixing);
  const shown = ({ variable, use }: Reference): Site => variable ?? use;
  const mayClash =
    hosts.length > 1 &&
    !references.some((reference) => collectsClasses(program, reference)) &&
    !isProcessWide(program, module, references);
  for (const change of mayClash ? changes : []) {
    const runs = clash(program, name, change, references, hosts, everywhere);
    if (!runs) continue;
    const there = shown(change) === change.use ? [] : [atSite(change.use, "It is changed in place here")];
    return {
      claim: "mistake",
      at: nameOf(shown(change)),
      message: `${code(name)} belongs to ${named(module)}, so ${listed([...runs.map(({ subject }) => subject), ...hosts.filter(({ origin }) => origin !== "core")])} share one value: ${consequence(change)}.`,
      related: [
        ...there,
        ...atRuns(
          runs.filter(({ site, subject }) => site !== subject.declarations[0]),
          change.stored === "tally" ? "uses it" : "changes it",
          change.use,
        ),
        ...mixings,
      ],
      fixes: () => perClassStateFixes(program, name, module, references),
    };
  }
  const first =
    changes.find(({ stored, variable }) => variable && stored !== "filed" && stored !== "common") ??
    changes.find(({ stored, variable }) => stored === "common" && variable?.access === "default");
  if (!first || changes.some(({ stored }) => stored === "filed")) return undefined;
  return {
    claim: "notable",
    at: nameOf(shown(first)),
    message: `${code(name)} belongs to ${named(module)}, so ${hosts.length > 1 && !everywhere ? `${listed(hosts)} share` : "every class that mixes it in will share"} one value.`,
    related:
      mixings.length > 0
        ? mixings
        : module.declarations.slice(0, 1).map((site) => atSite(site, `${named(module)} owns it`)),
  };
}

/** `class Upload; include Retrying; @@tries = 10; end` */
function overwriteReports(
  program: Program,
  name: string,
  module: Namespace,
  references: readonly Reference[],
): Report[] {
  const overwrites = isOvertaken(program, module, name) ? [] : overwritesByHosts(program, references);
  return overwrites
    .filter((change) => overwrites.find(({ base }) => base === change.base) === change)
    .map(({ use, base, inPlace }) => ({
      claim: "mistake",
      at: nameOf(use),
      message:
        `${code(name)} belongs to ${named(module)}, and a class that includes it gets no copy: ` +
        `${named(base)} ${inPlace ? "changes" : "overwrites"} it for ${listed(classesWith([module]).filter((host) => !hasAncestor(host, base)))} too.`,
      related: [
        ...(settersOf(program, name).get(module) ?? [])
          .slice(0, 1)
          .map(({ site }) => atSite(site, `${named(module)} owns ${code(name)}`)),
        ...module.hosts.slice(0, 5).flatMap(atMixing),
      ],
      fixes: () => perClassStateFixes(program, name, module, references),
    }));
}

function reportsOn(program: Program, name: string): Report[] {
  return [...referencesTo(program, name)]
    .filter(
      ([{ kind }, references]) =>
        kind === "module" && !isHandedOver(references) && !isAlwaysTheSame(program, references),
    )
    .flatMap(([module, references]) => {
      const [found, overwrites] = [
        report(program, name, module, references),
        overwriteReports(program, name, module, references),
      ];
      return found && (found.claim === "mistake" || overwrites.length === 0) ? [found, ...overwrites] : overwrites;
    });
}

export const sharedClassVariable: Rule = {
  id: "shared-class-variable",
  explanation: {
    summary: "A module's `@@x` holds what each host means to keep for itself",
    reports:
      "A module's `@@x` that its mixed-in methods or its hosts assign or change in place, where the module has two or more hosts (subclasses count). " +
      "A host and its own subclasses count once the code uses the value through two of them. " +
      "It is information while there are fewer, or where the value does not depend on the host, as with one memoised client or a count that makes up identifiers. " +
      "So is a value that the module resets in a `self.` method and no class body sets, and a list that the hosts fill for just one of them to read.",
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
      "A registry that only the module's own `self.` methods touch, a table with an entry for each host (`@@options[self]`), a number whose name says that it is one for all (`@@unique_id`, `@@total`), " +
      "a value that is only read, and one that is handed from one call to the next, which sets it back to nil.",
    fix:
      "Keeps the value in a class-level `@x`, behind a reader that starts each subclass off from its parent's value, with a copy of its own if that is an array or a hash. " +
      "A count or a memo starts afresh in each class. Where the project has ActiveSupport, a second fix uses `class_attribute` and turns changes in place into assignments. A `mattr_accessor` becomes a `class_attribute`. " +
      "These are unsafe, as code may rely on the sharing, so only a warning offers them. If the module's own `self.` methods use the variable too, it stays as the value that each host starts from.",
  },

  check(file, program) {
    return classVariableNamesIn(program, file)
      .flatMap((name) => program.memo(reportsOn, name))
      .filter(({ at }) => at.file === file);
  },
};
