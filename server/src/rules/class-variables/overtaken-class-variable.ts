import type { Doubt } from "../../evidence/doubts";
import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { explainAncestors, hasAncestor } from "../../graph/ancestors";
import type { Mixing, Namespace } from "../../graph/namespace";
import { isInLibrary, originOf } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { classVariablesNamed } from "../../semantics/state/class-variable-references";
import { basesOf, rivalOwners, type Setter, settersOf } from "../../semantics/state/class-variables";
import { isKnownModule } from "../../semantics/state/families";
import type { Site, SourceFile } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atSite, onePerPlace } from "../state-wording";
import { atMixing, code, named } from "../wording";
import { reportsInFile } from "./reports-in-file";

/** Two owners of one `@@x` in the chain of `base`: `front` comes first in it, and `back` overtakes it. */
interface Overtaking {
  readonly name: string;
  readonly base: Namespace;
  readonly front: Namespace;
  readonly back: Namespace;
  readonly frontSetter: Setter;
  readonly backSetter: Setter;
  /** The mixings that brought `back` into the chain. */
  readonly route: readonly Mixing[];
}

function overtakingIn(program: Program, base: Namespace, name: string): Overtaking | undefined {
  const [front, ...rest] = rivalOwners(program, base, name);
  const back = rest.at(-1);
  if (!front || !back) return undefined;
  const [frontSetter, backSetter] = [front, back].map((owner) => settersOf(program, name).get(owner)?.[0]);
  if (!frontSetter || !backSetter) return undefined;
  const route = explainAncestors(base).find(({ namespace }) => namespace === back)?.route ?? [];
  return { name, base, front, back, frontSetter, backSetter, route };
}

/** A use that starts its lookup at `base` once both variables exist, and whether loading gets to it. */
function failingUse(program: Program, overtaking: Overtaking): { site: Site; loads: boolean } | undefined {
  const { name, base, frontSetter, backSetter, route } = overtaking;
  const since = Math.max(...[frontSetter, backSetter, ...route].map(({ time }) => time ?? 0));
  const uses = classVariablesNamed(program, name)
    .flatMap(({ references }) => references)
    .filter((reference) => reference.base === base && reference.variable?.access !== "test")
    .map(({ use }) => use);
  const seen = program.graph.trace.accesses
    .get(name)
    ?.find(({ site, time, certain }) => certain && time > since && uses.some(({ node }) => node === site.node));
  if (seen) return { site: originOf(seen.site, seen.cause), loads: true };
  const readers = [base, base.singleton].map(({ methods }) => methods.get(name.slice(2)));
  const site =
    uses.find(({ region }) => region.methods.length > 0 || !region.selves) ??
    readers.find((method) => method?.body.kind === "class-variable")?.site;
  return site && { site, loads: false };
}

/** Had the ancestor's file come first, there would be one shared variable. */
function isOrderFixed({ graph }: Program, { name, frontSetter, backSetter, route }: Overtaking): boolean {
  if (backSetter.time === undefined || route.some(({ time }) => time > (frontSetter.time ?? 0))) return true;
  const fileOf = ({ site, time }: Setter): SourceFile =>
    originOf(site, graph.trace.accesses.get(name)?.find((access) => access.time === time)?.cause).file;
  const files = [fileOf(frontSetter), fileOf(backSetter)];
  if (files[0] === files[1]) return true;
  return graph.requires
    .entries()
    .some(([file, required]) => files.every((each) => each === file || required.includes(each)));
}

function doubtsAbout(program: Program, overtaking: Overtaking): Doubt[] {
  const { frontSetter, backSetter, route } = overtaking;
  const doubts: Doubt[] = [];
  const { site } = backSetter;
  if (!program.graph.loadTogether(frontSetter.site.file, site.file))
    doubts.push({ kind: "other-program", site, sentence: "the two are set by different scripts" });
  if (!isOrderFixed(program, overtaking))
    doubts.push({ kind: "other-program", site, sentence: "nothing fixes which of the two files loads first" });
  const conditional = [frontSetter, backSetter, ...route].find(({ time, certain }) => time !== undefined && !certain);
  if (conditional)
    doubts.push({
      kind: "guarded",
      site: conditional.site,
      sentence: "one of the two is there only under a condition",
    });
  return doubts;
}

function report(program: Program, overtaking: Overtaking): Report | undefined {
  const { name, base, front, back, frontSetter, backSetter, route } = overtaking;
  const use = failingUse(program, overtaking);
  // The later of the two makes the trouble.
  const isFrontLater = (frontSetter.time ?? 0) > (backSetter.time ?? Infinity);
  const setters = isFrontLater ? [frontSetter, backSetter] : [backSetter, frontSetter];
  const blamed = setters.find(({ site }) => !isInLibrary(site));
  if (!use || !blamed) return undefined;
  // Otherwise a method sets the second one, and nothing raises until that is called.
  const hasBoth = backSetter.time !== undefined;
  const role = isKnownModule(back) ? "mixin" : "superclass";
  const rival = hasAncestor(front, back)
    ? `its ${role} ${named(back)}`
    : `${named(back)}, both ancestors of ${named(base)},`;
  const [otherSetter, otherOwner] = blamed === backSetter ? [frontSetter, front] : [backSetter, back];
  const { isRuby2, rubyVersion } = program.graph;
  const effect = isRuby2 ? `gets that of ${named(back)} in Ruby ${rubyVersion}, and in Ruby 3 raises` : "raises";
  return {
    claim: hasBoth && !isRuby2 ? "raises" : "mistake",
    at: nameOf(blamed.site),
    message:
      `${named(front)} and ${rival} each get their own ${code(name)}. ` +
      `${hasBoth ? "From then on" : "Once both have it"}, any use of it in ${named(base)} ` +
      `${effect} RuntimeError: "class variable ${name} of ${front.label} is overtaken by ${back.label}".`,
    related: [
      atSite(otherSetter.site, `${named(otherOwner)} gets its ${code(name)} here`),
      ...route.slice(0, 1).flatMap(atMixing),
      ...(use.site.node === frontSetter.site.node
        ? []
        : [atSite(use.site, use.loads ? "This raises" : "This will raise")]),
    ],
    doubts: doubtsAbout(program, overtaking),
  };
}

function reportsOn(program: Program, name: string): Report[] {
  const setters = settersOf(program, name);
  if (setters.size < 2) return [];
  const bases = new Set([...setters.keys(), ...program.variablesNamed(name).flatMap(basesOf)]);
  return onePerPlace(
    [...bases]
      .flatMap((base) => overtakingIn(program, base, name) ?? [])
      .flatMap((each) => report(program, each) ?? []),
  );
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
      "Owners that are unrelated, and a module that is only extended. It is withheld for two files whose order the code does not fix.",
  },

  check: (file, program) => reportsInFile(program, file, reportsOn),
};
