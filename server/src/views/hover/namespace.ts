import { chainGapsOf, descendantsOf } from "../../graph/ancestors";
import type { Gap } from "../../graph/gap";
import type { Graph } from "../../graph/graph";
import { attachedNamespace, type Mixing, type Namespace } from "../../graph/namespace";
import { describeCause, describeGaps, named, placeOfMixing } from "../causes";
import { classSide, instanceSide } from "../chain";
import { mixingsByHost } from "../mixings";
import { declarationOf, libraryOf } from "../places";
import { at, type Block, code, count, joined, list, paragraph, type Phrase, say, strong } from "../prose";

const MOST_HOSTS = 12;
const MOST_GAPS = 5;

export function namespaceHeading(namespace: Namespace): Block {
  if (namespace.origin === "unresolved")
    return paragraph(say`${code(namespace.label)} is not defined in any file that was read`);
  const [library, reopened] = [libraryOf(namespace), namespace.declarations.length];
  return paragraph(
    say`${namespace.kind === "singleton" ? "singleton class" : namespace.kind} ${code(namespace.label)}${library ? ` from ${library}` : ""}${at(declarationOf(namespace))}${reopened > 1 ? ` (opened in ${reopened} places)` : ""}`,
  );
}

function describeHosts(module: Namespace): Block[] {
  const hosts = mixingsByHost(module);
  if (hosts.length === 0) return [];
  const further =
    new Set(descendantsOf(module).map((each) => attachedNamespace(each) ?? each)).size -
    new Set([module, ...hosts.map(([host]) => attachedNamespace(host) ?? host)]).size;
  const way = (mixing: Mixing): Phrase =>
    say`${mixing.verb}s it${mixing.cause ? say` ${describeCause(mixing.cause)}` : ""}${at(placeOfMixing(mixing))}`;
  const items = hosts.map(([host, mixings]) => say`${named(host)} — ${joined(mixings.map(way), "; ")}`);
  return list(
    say`${strong("Hosts")}${further > 0 ? ` (and ${count(further, "descendant")} of theirs)` : ""}`,
    items,
    MOST_HOSTS,
  );
}

/** Both ancestor chains of a class or module, why they may be incomplete, and a module's hosts. */
export function describeNamespace(namespace: Namespace, graph: Graph): Block[] {
  if (namespace.origin === "unresolved") return describeHosts(namespace);
  const [instanceGaps, classGaps] = [chainGapsOf(namespace), chainGapsOf(namespace.singleton)];
  const title = (name: string, gaps: readonly Gap[]): Phrase =>
    say`${strong(name)}${gaps.length > 0 ? " (may be incomplete: see below)" : ""}`;
  return [
    ...list(title("Instance side", instanceGaps), instanceSide(namespace)),
    // A module's hosts matter more than its class side, and a hover shows only its first lines.
    ...describeHosts(namespace),
    ...list(title("Class side", classGaps), classSide(namespace, graph.object)),
    ...list(strong("May be incomplete"), describeGaps([...instanceGaps, ...classGaps]), MOST_GAPS),
  ];
}
