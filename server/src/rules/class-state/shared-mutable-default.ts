import type { Report } from "../../evidence/finding";
import { firstLineOf, nameOf } from "../../evidence/locations";
import type { Namespace } from "../../graph/namespace";
import type { Access } from "../../graph/trace";
import { CLASS_ATTRIBUTE_MACRO } from "../../libraries/class-state";
import type { CallUse, VariableUse } from "../../semantics/code/uses";
import { isInLibrary } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { isInProject } from "../../semantics/state/families";
import { accessesInGemsFor, gemMixinFilesOf, projectLineFor } from "../../semantics/state/gem-mixins";
import type { InPlace } from "../../semantics/state/in-place-changes";
import { overlap } from "../../semantics/state/instance-variables";
import { storedInPlace } from "../../semantics/state/stored-values";
import { literalName } from "../../syntax/nodes";
import { SIGHTED_CALLS } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atRuns, atSite, onePerPlace } from "../state-wording";
import { code, listed, named } from "../wording";
import { callsClassAttribute, ownObjectDoubts, type SharedChange, sharedChanges } from "./class-attribute-changes";
import { borrowingReadersIn, handDownsIn, type ObjectChange, objectChangesOf } from "./handed-down-objects";
import { attributeFilledByMacro } from "./library-macro-changes";
import { changeForOwnClass, elementsOf, hitsParent } from "./shared-objects";

const ASSIGN_ANEW = "`class_attribute` gives a subclass its own value only when it is assigned a new one.";

/** A library's value that the whole application adds to through its one base class harms no one. */
function harmsNoOne(changes: readonly SharedChange[], parent: Namespace): boolean {
  if (isInProject(parent) || parent.subclasses.filter(isInProject).length > 1) return false;
  return changes.every(({ subject }) => subject.superclass === parent);
}

function subclassReport(program: Program, call: CallUse, change: InPlace): Report | undefined {
  const changes = sharedChanges(program, call, change).filter(({ subject }) => isInProject(subject));
  const [first] = changes;
  if (!first || harmsNoOne(changes, first.parent)) return undefined;
  const { parent } = first;
  const origin = program.graph.trace.accesses
    .get(call.name)
    ?.findLast(({ kind, holder }) => kind === "write" && holder === parent);
  const line = isInLibrary(call) ? projectLineFor(first, call.region) : undefined;
  if (!origin) return undefined;
  return {
    claim: "mistake",
    at: line ? firstLineOf(line) : nameOf(call),
    message:
      `${line ? "A gem" : "This"} changes ${code(call.name)} in place for ${listed(changes.map(({ subject }) => subject))}, ` +
      `but the object is that of ${named(parent)}, so ${named(parent)} and its other subclasses get the change too. ${ASSIGN_ANEW}`,
    related: [
      ...(line ? [atSite(call, "The gem changes it here")] : []),
      atSite(origin.site, `${named(parent)} gets the object here`),
      ...atRuns(changes, "runs this", call),
    ],
    doubts: ownObjectDoubts(program, call, first),
  };
}

function macroReport(program: Program, call: CallUse, change: InPlace): Report | undefined {
  const declaration = isInLibrary(call) ? undefined : attributeFilledByMacro(program, call, change);
  if (!declaration) return undefined;
  return {
    claim: "mistake",
    at: nameOf(call),
    message:
      `This changes ${code(call.name)} in place. When a subclass calls ${code(call.region.methods[0]?.name ?? "")}, ` +
      `the object is that of its parent, so the parent and its other subclasses get the change too. ${ASSIGN_ANEW}`,
    related: [atSite(declaration, "Subclasses inherit this attribute's object")],
  };
}

function attributeReport(program: Program, call: CallUse): Report | undefined {
  const change = changeForOwnClass(program, call);
  if (!change) return undefined;
  const shown = callsClassAttribute(call) ? subclassReport(program, call, change) : undefined;
  return shown ?? macroReport(program, call, change);
}

function findAttributeNames(program: Program): Set<string> {
  const declarations = program.callsNamed(CLASS_ATTRIBUTE_MACRO);
  return new Set(declarations.flatMap(({ args }) => args.flatMap((argument) => literalName(argument) ?? [])));
}

/** The calls in a file that may read a `class_attribute`. */
function readerCallsIn(program: Program, file: SourceFile): CallUse[] {
  const isAttribute = (name: string): boolean =>
    program.graph.trace.accesses.has(name) || program.memo(findAttributeNames, undefined).has(name);
  const names = program.namesIn(file, SIGHTED_CALLS, isAttribute);
  const calls = program.usesAt([...names.values()].flat()).flatMap((uses) => uses.calls);
  return calls.filter(({ name, args }) => args.length === 0 && isAttribute(name));
}

/** Those, and the ones in gems that the file has run for its classes. */
function readerCallsFor(program: Program, file: SourceFile): CallUse[] {
  const inGems = accessesInGemsFor(program, file).filter(
    ({ kind, self, holder }) => kind === "read" && self !== holder,
  );
  const files = new Set([file, ...gemMixinFilesOf(program, file), ...inGems.map(({ site }) => site.file)]);
  return [...files].flatMap((each) => program.memo(readerCallsIn, each));
}

function handDownReport(program: Program, { name, holder, value, site }: Access): Report | undefined {
  const parent = holder.superclass;
  const inherited = parent?.ivars.get(name);
  if (!parent || holder.ivars.get(name) !== value) return undefined;
  if (value !== inherited && !elementsOf(value).some((each) => elementsOf(inherited).includes(each))) return undefined;
  for (const { change, use, runs } of objectChangesOf(program, name)) {
    const own = runs.filter(({ subject }) => subject === holder);
    if (own.length === 0 || !hitsParent(program, change, value, inherited)) continue;
    const line = isInLibrary(site) ? own.map((run) => projectLineFor(run, use.region))[0] : undefined;
    const what =
      value === inherited
        ? `the very ${value?.type} that ${named(parent)} has, not a copy`
        : `a shallow copy, whose elements are still those of ${named(parent)}`;
    return {
      claim: "mistake",
      at: line ? firstLineOf(line) : nameOf(site),
      message:
        `\`inherited\` gives ${named(holder)} as its ${code(name)} ${what}. ` +
        `When ${named(holder)} changes it in place, ${named(parent)} and its other subclasses get the change too.`,
      related: [atSite(use, "It is changed in place here"), ...atRuns(own, "makes the change", use)],
    };
  }
  return undefined;
}

function borrowingReport(program: Program, reader: VariableUse): Report | undefined {
  const isByMacro = ({ use, change }: ObjectChange): boolean => {
    const selves = "receivers" in use ? use.receivers : use.holders;
    if (!selves || selves.exact || !reader.holders || !overlap(selves, reader.holders)) return false;
    return storedInPlace(program, use, change) === "given";
  };
  const found = objectChangesOf(program, reader.name).find(isByMacro);
  if (!found) return undefined;
  return {
    claim: "mistake",
    at: nameOf(reader),
    message:
      `A subclass gets as its ${code(reader.name)} the very object that its parent has, not a copy. ` +
      "When it changes that in place, the parent and its other subclasses get the change too.",
    related: [atSite(found.use, "It is changed in place here")],
  };
}

export const sharedMutableDefault: Rule = {
  id: "shared-mutable-default",
  explanation: {
    summary: "A subclass changes in place an object that it shares with its parent",
    reports:
      "A `class_attribute` value, or an array or hash that `inherited` or `@x ||= superclass.x` hands down without a copy, that is changed in place for a subclass. A shallow copy counts where an element is changed.\n\n" +
      "A library's macro needs no subclass in view: it is reported if it puts its arguments into a `class_attribute` that no method of the library assigns anew. A gem's macro is reported at the line that brings it in.",
    why:
      "Until a subclass assigns a value of its own, `class_attribute` gives it the very object that its parent has, and so does an `inherited` hook that passes on `@x`. " +
      "`<<`, `[]=` and `merge!` then change that one object for the whole family. Assign a new object (`self.x += [item]`, `self.x = x.merge(...)`), or hand down a `dup`.",
    example: `require "active_support/all"

class Report
  class_attribute :columns, default: [:id]
end

class SalesReport < Report
  columns << :total
end

raise "Report has #{Report.columns}" unless Report.columns == [:id]
`,
    useInstead: `require "active_support/all"

class Report
  class_attribute :columns, default: [:id]
end

class SalesReport < Report
  self.columns += [:total]
end

raise "Report has #{Report.columns}" unless Report.columns == [:id]
`,
    leavesAlone:
      "A copy made first, a change made on the class that holds the value, a cache, and a registry in which each subclass files itself.",
  },

  check(file, program) {
    const reports = [
      ...readerCallsFor(program, file).map((call) => program.memo(attributeReport, call)),
      ...[file, ...gemMixinFilesOf(program, file)]
        .flatMap((each) => handDownsIn(program, each))
        .map((access) => program.memo(handDownReport, access)),
      ...borrowingReadersIn(program, file).map((reader) => borrowingReport(program, reader)),
    ];
    return onePerPlace(reports.flatMap((report) => (report?.at.file === file ? report : [])));
  },
};
