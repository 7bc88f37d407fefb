import type { Doubt } from "../../evidence/doubts";
import type { MethodBody } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Value } from "../../graph/value";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { InPlace } from "../../semantics/state/in-place-changes";
import { onePerClass, type Run, runsOfCall, runsWhileLoading } from "../../semantics/state/runs";
import { unknownObjectDoubt } from "../state-doubts";
import { hitsParent } from "./shared-objects";

/** For which subclasses a change in place of a `class_attribute` reaches the object of a parent. */

type ClassAttribute = Extract<MethodBody, { kind: "class-attribute" }>;

/** A run of the change for a subclass, with the class that holds the object. */
export interface SharedChange extends Run {
  readonly parent: Namespace;
}

const ADDS = /^(<<|\[\]=|push|append|concat|unshift|merge!?|deep_merge!|add)$/;

function attributeOf(lookup: Namespace, name: string): ClassAttribute | undefined {
  const body = findMethod(lookup, name)?.body;
  return body?.kind === "class-attribute" ? body : undefined;
}

export function callsClassAttribute({ receivers, name }: CallUse): boolean {
  return receivers !== undefined && concreteClasses(receivers).some((lookup) => attributeOf(lookup, name));
}

function holderOf(attribute: ClassAttribute, start: Namespace | undefined): Namespace | undefined {
  return !start || attribute.values.has(start) ? start : holderOf(attribute, start.superclass);
}

function isCollection(value: Value | undefined): boolean {
  return value?.type === "array" || value?.type === "hash" || value?.type === "string";
}

/** Whether the loader saw a subclass read its parent's object for the change. */
function hitWhileLoading({ graph }: Program, call: CallUse, subclass: Namespace): boolean {
  return (graph.trace.accesses.get(call.name) ?? [])
    .filter(({ kind, certain, site }) => kind === "read" && certain && site.node === call.node)
    .some(({ self, holder }) => self === subclass && holder !== subclass);
}

/** The calls of the writer that the loader did not run for a subclass, though they are made for it or may be. */
function unseenAssignments(program: Program, read: CallUse, subclass: Namespace): CallUse[] {
  const seen = program.graph.trace.accesses.get(read.name) ?? [];
  return program.callsNamed(`${read.name}=`).filter((write) => {
    const ran = seen.filter(({ kind, site }) => kind === "write" && site.node === write.node);
    if (ran.some(({ holder }) => holder === subclass)) return false;
    if (write.region === read.region && write.region.methods.length > 0) return write.node.end <= read.node.start;
    if (!write.receivers) return ran.length === 0;
    return runsOfCall(program, write).some(({ subject, calls }) => subject === subclass && calls.length > 0);
  });
}

function parentHitBy(program: Program, call: CallUse, change: InPlace, { subject, exact }: Run): Namespace | undefined {
  const attribute = attributeOf(subject.singleton, call.name);
  const parent = attribute && holderOf(attribute, subject.superclass);
  if (!parent) return undefined;
  const inherited = attribute.values.get(parent);
  // An object that we do not know is taken for a collection where a named class adds to it.
  const adds = exact && change.statement.kind === "call" && ADDS.test(change.statement.name);
  if (!isCollection(inherited) && !(inherited?.type === "unknown" && adds)) return undefined;
  if (hitWhileLoading(program, call, subject)) return parent;
  if (!isCollection(inherited) && attribute.values.has(subject)) return undefined;
  if (!hitsParent(program, change, attribute.values.get(subject) ?? inherited, inherited)) return undefined;
  return unseenAssignments(program, call, subject).some(({ receivers }) => receivers) ? undefined : parent;
}

/** The subclasses for which the code shows that a change hits the object of a parent. */
export function sharedChanges(program: Program, call: CallUse, change: InPlace): SharedChange[] {
  const runs = onePerClass([...runsOfCall(program, call), ...runsWhileLoading(program, call, call.name)]);
  return runs.flatMap((run) => {
    const parent = parentHitBy(program, call, change, run);
    return parent ? { ...run, parent } : [];
  });
}

/** An assignment on a class that we do not know may give the subclass an object of its own. */
export function ownObjectDoubts(program: Program, call: CallUse, { subject }: SharedChange): Doubt[] {
  if (hitWhileLoading(program, call, subject)) return [];
  return unseenAssignments(program, call, subject).map((write) => unknownObjectDoubt(write, call.name));
}
