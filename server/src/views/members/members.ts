import { type Ancestor, explainAncestors, gapsOf } from "../../graph/ancestors";
import type { Gap } from "../../graph/gap";
import type { Graph } from "../../graph/graph";
import type { Method, Visibility } from "../../graph/method";
import { definitionsInChain, findEntry } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import { declarationOf, inProject } from "../places";
import { mixinOfEntry, mixinThatRan, projectSiteOf } from "./origins";

export type MemberSide = "instance" | "class";

/** One definition of a method in one of the two chains of a class or module. */
export interface ChainMember {
  readonly method: Method;
  readonly side: MemberSide;
  /** The mixin or class that gives it. For what a concern's `included` block defines on its host, that concern. */
  readonly from: Namespace;
  /** The `def`, or the call of the macro that made it. */
  readonly site: Site | undefined;
  readonly visibility: Visibility;
  /** Whether a script or test adds it to a class that the rest of the program has without it. */
  readonly onlyInScript: boolean;
  /** The definition that a lookup meets just before this one, or that overwrote it. The winner has none. */
  readonly overriddenBy: Method | undefined;
  /** The definition that its `super` goes to. */
  readonly overrides: Method | undefined;
}

export interface Selection {
  /** Whether to list the methods of libraries and of Ruby itself as well. */
  readonly libraries: boolean;
}

function isCallable({ body }: Method): boolean {
  return body.kind !== "undefined" && body.kind !== "inherited";
}

/** The methods of one class or module that the project writes, or makes with a macro. */
function findProjectMethods(_: Program, owner: Namespace): Method[] {
  return [...owner.methods.values()].filter((method) => isCallable(method) && projectSiteOf(method));
}

export function lookupOf(subject: Namespace, side: MemberSide): Namespace {
  return side === "class" ? subject.singleton : subject;
}

/** A module may stand in a chain twice. Its first entry is the one that counts. */
function distinctEntries(lookup: Namespace): Ancestor[] {
  const seen = new Set<Namespace>();
  return explainAncestors(lookup).filter(({ namespace }) => !seen.has(namespace) && seen.add(namespace));
}

function isAddedByScript(graph: Graph, site: Site | undefined, declaration: Site | undefined): boolean {
  const script = site && graph.scriptOf(site.file);
  return script !== undefined && declaration !== undefined && script !== graph.scriptOf(declaration.file);
}

/** A method, followed by the definitions in the same owner that it overwrote. */
function membersFor(graph: Graph, method: Method, entry: Ancestor, lookup: Namespace, side: MemberSide): ChainMember[] {
  const chain = definitionsInChain(lookup, method.name);
  const place = chain.indexOf(method);
  const next = chain[place + 1];
  const describe = (definition: Method): Omit<ChainMember, "overriddenBy" | "overrides"> => ({
    method: definition,
    side,
    from: mixinThatRan(definition.cause) ?? mixinOfEntry(entry),
    site: projectSiteOf(definition) ?? definition.site,
    visibility: definition.visibility,
    onlyInScript: isAddedByScript(graph, definition.site, declarationOf(method.owner)),
  });
  const members: ChainMember[] = [
    {
      ...describe(method),
      // `private :x` in a subclass sets the visibility of a method that it inherits.
      visibility: ((place === 0 && findEntry(lookup, method.name)) || method).visibility,
      overriddenBy: chain[place - 1],
      overrides: next && isCallable(next) ? next : undefined,
    },
  ];
  for (let later = method; later.replaced; later = later.replaced) {
    const { replaced } = later;
    const isOtherCode = isCallable(replaced) && replaced.site?.node !== later.site?.node;
    if (isOtherCode && inProject(replaced.site))
      members.push({ ...describe(replaced), overriddenBy: later, overrides: undefined });
  }
  return members;
}

/** Every definition on both sides of a class or module, in lookup order. */
export function membersOf(program: Program, subject: Namespace, { libraries }: Selection): ChainMember[] {
  const methodsOf = (owner: Namespace): Method[] =>
    libraries ? [...owner.methods.values()].filter(isCallable) : program.graphMemo(findProjectMethods, owner);
  return (["instance", "class"] as const).flatMap((side) => {
    const lookup = lookupOf(subject, side);
    return distinctEntries(lookup).flatMap((entry) =>
      methodsOf(entry.namespace).flatMap((method) => membersFor(program.graph, method, entry, lookup, side)),
    );
  });
}

/** Every definition of one name on one side, those of libraries too, in the order in which `super` goes through them. */
export function membersNamed(graph: Graph, subject: Namespace, side: MemberSide, name: string): ChainMember[] {
  const lookup = lookupOf(subject, side);
  return distinctEntries(lookup).flatMap((entry) => {
    const method = entry.namespace.methods.get(name);
    return method && isCallable(method) ? membersFor(graph, method, entry, lookup, side) : [];
  });
}

/** The macro that made a member, if no `def` of the project did. */
export function makerOf({ method, site }: ChainMember): string | undefined {
  if (method.body.kind === "generated") return method.body.macro;
  return site?.node.kind === "call" ? site.node.name : undefined;
}

/** What was not followed in the project's own part of both chains, and so may hide members or callbacks. */
export function gapsInMembers(subject: Namespace): Gap[] {
  return [...gapsOf(subject), ...gapsOf(subject.singleton)].filter(({ site }) => inProject(site));
}
