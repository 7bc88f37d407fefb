import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import type { Cause } from "../../graph/context";
import type { MethodBody } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { type Access, append } from "../../graph/trace";
import type { Value } from "../../graph/value";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { callsReaching } from "../../semantics/state/calls-reaching";
import { assigns } from "../../semantics/state/class-variables";
import { changeInPlace, type InPlace, returnsVariable } from "../../semantics/state/in-place-changes";
import { attributesOf } from "../../semantics/state/instance-variables";
import { onePerClass, type Run, runsOf, runsOfCall, runsWhileLoading } from "../../semantics/state/runs";
import { storedInPlace } from "../../semantics/state/stored-values";
import { SIGHTED_CALLS } from "../../syntax/roles";
import type { Site, SourceFile } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { atRuns, atSite } from "../state-wording";
import { code, listed, named } from "../wording";

type ClassAttribute = Extract<MethodBody, { kind: "class-attribute" }>;

const ADDS = /^(<<|\[\]=|push|append|concat|unshift|merge!?|deep_merge!|add)$/;

function elementsOf(value: Value | undefined): Value[] {
  return value?.type === "array"
    ? value.items
    : value?.type === "hash"
      ? [...value.entries.values()].map(([, each]) => each)
      : [];
}

/** A change that is meant for its own class: no cache, and no entry that says whose it is. */
function ownChange(program: Program, use: CallUse | VariableUse): InPlace | undefined {
  const change = changeInPlace(program, use);
  const stored = change && storedInPlace(program, use, change);
  // `list.replace(@saved)` puts back what was there.
  const restores =
    change?.statement.kind === "call" &&
    change.statement.name === "replace" &&
    change.statement.args[0]?.kind === "ivar";
  return change &&
    !restores &&
    (!change.memoises || stored === "given") &&
    stored !== "keyed" &&
    stored !== "self" &&
    !change.values.some(({ kind }) => kind === "self")
    ? change
    : undefined;
}

/** Whether the change hits an object that the parent's value has too. `dup` copies a hash, but not the arrays in it. */
function hitsParent({ graph }: Program, change: InPlace, own: Value | undefined, parent: Value | undefined): boolean {
  if (own === parent) return own !== undefined;
  const shared = change.nested ? elementsOf(own).filter((element) => elementsOf(parent).includes(element)) : [];
  return (
    shared.length > 0 &&
    graph.trace.mutations.some(({ site, object }) => site.node === change.statement && shared.includes(object))
  );
}

function holderOf(attribute: ClassAttribute, start: Namespace | undefined): Namespace | undefined {
  return !start || attribute.values.has(start) ? start : holderOf(attribute, start.superclass);
}

/** Whether an assignment that the loader did not see may give the subclass an object of its own. */
function mayAssignUnseen(program: Program, read: CallUse, subclass: Namespace): boolean {
  const seen = program.graph.trace.accesses.get(read.name) ?? [];
  return program.calls(`${read.name}=`).some((write) => {
    const ran = seen.filter(({ kind, site }) => kind === "write" && site.node === write.node);
    if (write.region === read.region && write.region.methods.length > 0)
      return write.node.end <= read.node.start && !ran.some(({ holder }) => holder === subclass);
    return write.receivers
      ? runsOfCall(program, write).some(
          ({ subject, calls }) =>
            subject === subclass && !ran.some(({ holder }) => holder === subclass) && calls.length > 0,
        )
      : ran.length === 0;
  });
}

function attributeReport(program: Program, call: CallUse): Report | undefined {
  const isAttribute =
    call.receivers &&
    concreteClasses(call.receivers).some((each) => findMethod(each, call.name)?.body.kind === "class-attribute");
  const change = isAttribute && ownChange(program, call);
  if (!change) return undefined;
  const accesses = program.graph.trace.accesses.get(call.name) ?? [];
  const parents = new Map<Namespace, Namespace>();
  const changers = onePerClass([...runsOfCall(program, call), ...runsWhileLoading(program, call, call.name)]).filter(
    ({ subject, exact }) => {
      const body = findMethod(subject.singleton, call.name)?.body;
      const parent = body?.kind === "class-attribute" ? holderOf(body, subject.superclass) : undefined;
      if (body?.kind !== "class-attribute" || !parent) return false;
      const inherited = body.values.get(parent);
      const isCollection = inherited?.type === "array" || inherited?.type === "hash" || inherited?.type === "string";
      if (
        !isCollection &&
        !(
          inherited?.type === "unknown" &&
          exact &&
          change.statement.kind === "call" &&
          ADDS.test(change.statement.name)
        )
      )
        return false;
      const hitWhileLoading = accesses.some(
        ({ kind, site, self, holder, certain }) =>
          kind === "read" && certain && site.node === call.node && self === subject && holder !== subject,
      );
      const own = body.values.get(subject) ?? inherited;
      if (
        !hitWhileLoading &&
        (!hitsParent(program, change, own, inherited) ||
          (!isCollection && body.values.has(subject)) ||
          mayAssignUnseen(program, call, subject))
      )
        return false;
      parents.set(subject, parent);
      return true;
    },
  );
  const parent = changers[0] && parents.get(changers[0].subject);
  const origin = accesses.findLast(({ kind, holder }) => kind === "write" && holder === parent);
  // A library's value that the whole application adds to through its base class harms no one.
  const alone =
    parent?.declarations[0]?.file.role !== "project" &&
    (parent?.subclasses.filter(({ declarations }) => declarations[0]?.file.role === "project").length ?? 0) < 2;
  if (!parent || !origin || (alone && changers.every(({ subject }) => subject.superclass === parent))) return undefined;
  return {
    claim: "mistake",
    at: nameOf(call),
    message:
      `This changes ${code(call.name)} in place for ${listed(changers.map(({ subject }) => subject))}, but the object is that of ${named(parent)}, so ${named(parent)} and its other subclasses get the change too. ` +
      "`class_attribute` gives a subclass its own value only when it is assigned a new one.",
    related: [atSite(origin.site, `${named(parent)} gets the object here`), ...atRuns(changers, "runs this", call)],
  };
}

function inInheritedHook(cause: Cause | undefined): boolean {
  return cause !== undefined && ((cause.kind === "hook" && cause.name === "inherited") || inInheritedHook(cause.outer));
}

/** The arrays and hashes that `inherited` hooks put into a subclass's `@x`, by the file that does it. */
function handedDown({ graph }: Program): Map<SourceFile, Access[]> {
  const found = new Map<SourceFile, Access[]>();
  for (const [name, accesses] of graph.trace.accesses) {
    if (name[0] !== "@" || name[1] === "@") continue;
    for (const access of accesses) {
      if (
        access.kind !== "write" ||
        (access.value?.type !== "array" && access.value?.type !== "hash") ||
        !inInheritedHook(access.cause)
      )
        continue;
      // A hand-written writer is not at fault, but the hook that calls it.
      const site = /\w=$/.test(access.cause?.name ?? "") ? (access.cause?.site ?? access.site) : access.site;
      append(found, site.file, { ...access, site });
    }
  }
  return found;
}

/** The changes in place of a class-level `@x`, directly or through a reader, each with those that make it. */
function changesOf(
  program: Program,
  name: string,
): { change: InPlace; use: CallUse | VariableUse; runs: readonly Run[] }[] {
  const variables = program.variablesNamed(name);
  const readers = [
    ...attributesOf(program, name, "reader"),
    ...variables.flatMap(({ region, node }) => region.methods.filter((method) => returnsVariable(method, node))),
  ];
  return [...variables, ...readers.flatMap((reader) => callsReaching(program, reader))].flatMap((use) => {
    const change = ownChange(program, use);
    const copiesFirst = variables.some(
      (other) =>
        assigns(other) &&
        other.access === "write" &&
        other.region === use.region &&
        other.region.methods.length > 0 &&
        other.node.start < use.node.start,
    );
    return change && (change.nested || !copiesFirst)
      ? { change, use, runs: "receivers" in use ? runsOfCall(program, use) : runsOf(program, use, use.holders) }
      : [];
  });
}

function handDownReport(program: Program, { name, holder, value, site }: Access): Report | undefined {
  const parent = holder.superclass;
  const inherited = parent?.ivars.get(name);
  if (
    !parent ||
    holder.ivars.get(name) !== value ||
    (value !== inherited && !elementsOf(value).some((element) => elementsOf(inherited).includes(element)))
  )
    return undefined;
  for (const { change, use, runs } of program.memo(changesOf, name)) {
    const changers = runs.filter(({ subject }) => subject === holder);
    if (changers.length === 0 || !hitsParent(program, change, value, inherited)) continue;
    const what =
      value === inherited
        ? `the very ${value?.type} that ${named(parent)} has, not a copy`
        : `a shallow copy, whose elements are still those of ${named(parent)}`;
    return {
      claim: "mistake",
      at: nameOf(site),
      message: `\`inherited\` gives ${named(holder)} as its ${code(name)} ${what}. When ${named(holder)} changes it in place, ${named(parent)} and its other subclasses get the change too.`,
      related: [atSite(use, "It is changed in place here"), ...atRuns(changers, "makes the change", use)],
    };
  }
  return undefined;
}

export const sharedMutableDefault: Rule = {
  id: "shared-mutable-default",
  explanation: {
    summary: "A subclass changes in place an object that it shares with its parent",
    reports:
      "A `class_attribute` value, or an array or hash that `inherited` hands down without a copy, that is changed in place for a subclass. A shallow copy counts where an element is changed.",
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

  *check(file, program) {
    const { accesses } = program.graph.trace;
    for (const { calls } of program.usesAt(
      [...program.namesIn(file, SIGHTED_CALLS, (name) => accesses.has(name)).values()].flat(),
    )) {
      for (const call of calls) {
        const found =
          call.receivers && call.args.length === 0 && accesses.has(call.name)
            ? attributeReport(program, call)
            : undefined;
        if (found) yield found;
      }
    }
    const reported = new Set<Site["node"]>();
    for (const access of file.text.includes("inherited")
      ? (program.graphMemo(handedDown, undefined).get(file) ?? [])
      : []) {
      const found = reported.has(access.site.node) ? undefined : handDownReport(program, access);
      if (found && reported.add(access.site.node)) yield found;
    }
  },
};
