import { chainGapsOf, descendantsOf } from "../../graph/ancestors";
import type { Graph } from "../../graph/graph";
import type { Namespace } from "../../graph/namespace";
import { describeCause, describeGaps, hostOf, named } from "../causes";
import { classSide, instanceSide } from "../chain";
import { hostsOf } from "../mixings";
import { declarationOf, libraryOf } from "../places";
import { at, type Block, code, count, list, paragraph, say, strong } from "../prose";

const MOST_HOSTS = 8;
const MOST_GAPS = 3;

export function namespaceHeading(namespace: Namespace): Block {
  if (namespace.origin === "unresolved") return paragraph(say`${code(namespace.label)} is not defined in any file that was read`);
  const [library, reopened] = [libraryOf(namespace), namespace.declarations.length];
  return paragraph(say`${namespace.kind === "singleton" ? "singleton class" : namespace.kind} ${code(namespace.label)}${library ? ` from ${library}` : ""}${at(declarationOf(namespace))}${reopened > 1 ? ` (opened in ${reopened} places)` : ""}`);
}

function describeHosts(module: Namespace): Block[] {
  const hosts = hostsOf(module);
  const further = descendantsOf(module).length - 1 - new Set(hosts.map(({ host }) => host)).size;
  const items = hosts.map((mixing) => say`${named(hostOf(mixing))} — ${mixing.verb}s it${mixing.cause ? say` ${describeCause(mixing.cause)}` : ""}${at(mixing.site)}`);
  return list(say`${strong("Hosts")}${further > 0 ? ` (and ${count(further, "descendant")} of theirs)` : ""}`, items, MOST_HOSTS);
}

/** Both ancestor chains of a class or module, why they may be incomplete, and a module's hosts. */
export function describeNamespace(namespace: Namespace, graph: Graph): Block[] {
  if (namespace.origin === "unresolved") return describeHosts(namespace);
  const gaps = describeGaps([...chainGapsOf(namespace), ...chainGapsOf(namespace.singleton)]);
  return [
    ...list(strong("May be incomplete"), gaps, MOST_GAPS),
    ...list(strong("Instance side"), instanceSide(namespace)),
    ...list(strong("Class side"), classSide(namespace, graph.object)),
    ...describeHosts(namespace),
  ];
}
