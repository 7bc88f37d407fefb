import type { Graph } from "../graph/graph";
import { type Method, originalOf } from "../graph/method";
import { findMethod } from "../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { isInRails } from "../libraries/rails/source";
import type { Program } from "../semantics/program";
import type { Site } from "../syntax/source-file";
import { projectSiteOf } from "./members/origins";
import { overridersOf, superTargets } from "./overrides";
import { declarationOf } from "./places";
import { settersOfVariable } from "./setters";
import type { Subject } from "./subject";

type Sites = (Site | undefined)[];

/** The methods that a word defines or leads to. */
export function methodsMeantBy(subject: Subject): readonly Method[] {
  switch (subject.kind) {
    case "call":
      return [...new Set(subject.receivers.flatMap((receiver) => findMethod(receiver, subject.name) ?? []))];
    case "callback":
      return [...new Set(subject.calls.flatMap(({ host }) => findMethod(host, subject.name) ?? []))];
    case "definition":
      return subject.methods;
    case "super":
      return subject.methods.flatMap((method) => [...superTargets(method).keys()].flatMap((target) => target ?? []));
    default:
      return [];
  }
}

/** A method that one of Rails' macros makes lies at the project's call of that macro. */
function placeOfMethod(method: Method): Site | undefined {
  return isInRails(method.site) ? (projectSiteOf(method) ?? method.site) : method.site;
}

/** Where "go to definition" leads. */
export function definitionsOf(subject: Subject, program: Program): Sites {
  switch (subject.kind) {
    case "namespace": {
      const { namespace } = subject;
      // A module that only gives its files a namespace is opened by each of them, which would bury its definition.
      const substantial = namespace.declarations.filter(
        ({ node }) => !("body" in node) || node.body.some(({ kind }) => kind !== "class" && kind !== "module"),
      );
      return [declarationOf(namespace), ...substantial];
    }
    case "call":
    case "callback":
    case "definition":
    case "super":
      return [...new Set(methodsMeantBy(subject).flatMap((method) => [method, originalOf(method)]))].map(placeOfMethod);
    case "object":
      return subject.selves ? settersOfVariable(program, subject.name, subject.selves).map(({ site }) => site) : [];
    case "mixing":
    case "class-variable":
      return [];
  }
}

/** Where "go to implementation" leads: to a module's hosts, through other modules too; to subclasses; to overriding methods. */
export function implementationsOf(subject: Subject, graph: Graph): Sites {
  if (subject.kind !== "namespace")
    return methodsMeantBy(subject)
      .flatMap((method) => overridersOf(method, graph))
      .map(({ site }) => site);
  const { copies, subclasses } = subject.namespace;
  const hostSite = (host: Namespace, mixedAt: Site | undefined): Site | undefined =>
    (attachedNamespace(host) ?? host).declarations.find(({ file }) => file === mixedAt?.file) ??
    declarationOf(host) ??
    mixedAt;
  return [
    ...copies
      .toSorted((a, b) => (a.host.label < b.host.label ? -1 : 1))
      .map(({ host, link }) => hostSite(host, link.mixing?.site)),
    ...subclasses.filter(({ kind }) => kind === "class").map(declarationOf),
  ];
}
