import { rootCause } from "../graph/context";
import type { Graph } from "../graph/graph";
import type { Site, SourceFile } from "../syntax/source-file";
import { descendants } from "../syntax/walk";
import { hostOf, mixedInto } from "./causes";
import { hostsOf } from "./mixings";
import { onlyNests } from "./places";
import { plainPhrase } from "./plain-text";
import { series, text } from "./prose";

/** The hosts of one module, in a line. */
export interface HostSummary {
  readonly declaration: Site;
  /** "included in Invoice, Order and 3 more · extended onto Report" */
  readonly title: string;
  /** For each host, the statement that set off the mixing. */
  readonly mixings: readonly (Site | undefined)[];
}

export function hostSummaries(graph: Graph, file: SourceFile): HostSummary[] {
  return descendants(file.unit(0)).flatMap((node) => {
    const module = node.kind === "module" ? graph.trace.contexts.get(node)?.[0]?.self : undefined;
    if (node.kind !== "module" || module?.type !== "namespace" || onlyNests(node, module)) return [];
    const hosts = hostsOf(module);
    const parts = (["include", "prepend", "extend"] as const).flatMap((verb) => {
      const names = hosts.filter((mixing) => mixing.verb === verb).map((mixing) => text(hostOf(mixing).label));
      return names.length > 0 ? [`${mixedInto(verb)} ${plainPhrase(series(names, 3))}`] : [];
    });
    const mixings = hosts.map(({ cause, site }) => (cause ? rootCause(cause).site : site));
    return hosts.length > 0 ? [{ declaration: { file, node }, title: parts.join(" · "), mixings }] : [];
  });
}
