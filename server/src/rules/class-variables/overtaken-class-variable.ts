import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { explainAncestors, hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { classVariablesNamed } from "../../semantics/state/class-variable-references";
import {
  basesOf,
  classVariableNamesIn,
  rivalOwners,
  type Setter,
  settersOf,
} from "../../semantics/state/class-variables";
import { type Site, visibleSite } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atSite } from "../state-wording";
import { atMixing, code, named } from "../wording";

/** A use that starts its lookup at `base` once both variables exist, and whether loading gets to it. */
function failingUse(
  program: Program,
  base: Namespace,
  name: string,
  since: number,
): { site: Site; loads: boolean } | undefined {
  const uses = classVariablesNamed(program, name)
    .flatMap(({ references }) => references)
    .filter((reference) => reference.base === base && !("access" in reference.use && reference.use.access === "test"))
    .map(({ use }) => use);
  const seen = program.graph.trace.accesses
    .get(name)
    ?.find(({ site, time, certain }) => certain && time > since && uses.some(({ node }) => node === site.node));
  if (seen) return { site: originOf(seen.site, seen.cause), loads: true };
  const site =
    uses.find(({ region }) => region.methods.length > 0 || !region.selves) ??
    [base, base.singleton]
      .map(({ methods }) => methods.get(name.slice(2)))
      .find((method) => method?.body.kind === "class-variable")?.site;
  return site && { site, loads: false };
}

/** Had the ancestor's file come first, there would be one shared variable. */
function orderIsFixed(program: Program, name: string, lower: Setter, upper: Setter, mixedInAt: number): boolean {
  if (upper.time === undefined || mixedInAt > (lower.time ?? 0)) return true;
  const [first, second] = [lower, upper].map(
    ({ site, time }) =>
      originOf(site, program.graph.trace.accesses.get(name)?.find((access) => access.time === time)?.cause).file,
  );
  const requires = [...program.graph.requires];
  return (
    first === second ||
    requires.some(
      ([file, required]) =>
        first && second && [file, ...required].includes(first) && [file, ...required].includes(second),
    )
  );
}

function report(
  program: Program,
  name: string,
  base: Namespace,
  front: Namespace,
  back: Namespace,
): Report | undefined {
  const setters = settersOf(program, name);
  const [lower] = setters.get(front) ?? [];
  const [upper] = setters.get(back) ?? [];
  if (!lower || !upper || !program.graph.loadTogether(lower.site.file, upper.site.file)) return undefined;
  const route = explainAncestors(base).find(({ namespace }) => namespace === back)?.route ?? [];
  const mixedInAt = Math.max(0, ...route.map(({ time }) => time));
  if (
    [lower, upper].some(({ time, certain }) => time !== undefined && !certain) ||
    route.some(({ certain }) => !certain)
  )
    return undefined;
  const use = failingUse(program, base, name, Math.max(lower.time ?? 0, upper.time ?? 0, mixedInAt));
  if (!use || !orderIsFixed(program, name, lower, upper, mixedInAt)) return undefined;
  // The later of the two makes the trouble.
  const byBlame = (lower.time ?? 0) > (upper.time ?? Infinity) ? [lower, upper] : [upper, lower];
  const blamed = byBlame.find(({ site }) => visibleSite(site).file.role === "project");
  if (!blamed) return undefined;
  const certain = upper.certain;
  const relation = hasAncestor(front, back)
    ? `its ${back.kind === "class" ? "superclass" : "mixin"} ${named(back)}`
    : `${named(back)}, both ancestors of ${named(base)},`;
  const { isRuby2, rubyVersion } = program.graph;
  const effect = isRuby2 ? `gets that of ${named(back)} in Ruby ${rubyVersion}, and in Ruby 3 raises` : "raises";
  return {
    claim: certain && !isRuby2 ? "raises" : "mistake",
    at: nameOf(blamed.site),
    message:
      `${named(front)} and ${relation} each get their own ${code(name)}. ${certain ? "From then on" : "Once both have it"}, any use of it in ${named(base)} ` +
      `${effect} RuntimeError: "class variable ${name} of ${front.label} is overtaken by ${back.label}".`,
    related: [
      blamed === upper
        ? atSite(lower.site, `${named(front)} gets its ${code(name)} here`)
        : atSite(upper.site, `${named(back)} gets its ${code(name)} here`),
      ...route.slice(0, 1).flatMap(atMixing),
      ...(use.site.node === lower.site.node ? [] : [atSite(use.site, use.loads ? "This raises" : "This will raise")]),
    ],
  };
}

function reportsOn(program: Program, name: string): Report[] {
  const setters = settersOf(program, name);
  const reports: Report[] = [];
  for (const base of setters.size > 1
    ? new Set([...setters.keys(), ...program.variablesNamed(name).flatMap(basesOf)])
    : []) {
    const [front, ...rest] = rivalOwners(program, base, name);
    const back = rest.at(-1);
    const found = front && back && report(program, name, base, front, back);
    if (found && !reports.some(({ at }) => at.file === found.at.file && at.start === found.at.start))
      reports.push(found);
  }
  return reports;
}

export const overtakenClassVariable: Rule = {
  id: "overtaken-class-variable",
  explanation: {
    summary: "A class and one of its ancestors each own the same `@@x`",
    reports:
      "One `@@x` that is owned both by a class and by its superclass or mixin, or by two of its mixins, through `cattr_*` and `class_variable_set` too. " +
      "It is a warning where the second one is set by a method that may never run.",
    why:
      "A class gets an `@@x` of its own if no ancestor has one at that moment. When an ancestor gets one later, or a module that has one is included later, the chain has two, " +
      "and Ruby 3 raises RuntimeError at each use in the class. Ruby 2.x instead drops the class's variable and uses the ancestor's, with a warning only under `-w`. " +
      "Rename one of the two, or keep the value in one place.",
    example: `module Retrying
  @@limit = 3
end

class Upload
  @@limit = 10_000
  include Retrying

  def self.limit = @@limit
end

Upload.limit
`,
    useInstead: `module Retrying
  @@retry_limit = 3
end

class Upload
  @@limit = 10_000
  include Retrying

  def self.limit = @@limit
end

Upload.limit
`,
    leavesAlone:
      "Owners that are unrelated, a module that is only extended, and two files whose order the code does not fix.",
  },

  check(file, program) {
    return classVariableNamesIn(program, file)
      .flatMap((name) => program.memo(reportsOn, name))
      .filter(({ at }) => at.file === file);
  },
};
