import { ancestorsOf } from "../../graph/ancestors";
import type { Graph } from "../../graph/graph";
import type { Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import { baseHas, railsNameOf } from "./names";

/** The nearest class among a class and its superclasses whose name in Rails passes a test. */
export function nearestBase(namespace: Namespace, test: (name: string) => boolean): Namespace | undefined {
  let each: Namespace | undefined = namespace;
  while (each && !test(railsNameOf(each))) each = each.superclass;
  return each;
}

export function descendsFromBase(namespace: Namespace, base: string): boolean {
  return nearestBase(namespace, (name) => name === base) !== undefined;
}

/** The classes that the project declares below one of some bases, but for those of scripts and tests. */
export function ownClassesBelow(graph: Graph, test: (name: string) => boolean): { subclass: Namespace; site: Site }[] {
  const found = [];
  for (const subclass of graph.namespaces) {
    const site = subclass.kind === "class" ? subclass.declarations[0] : undefined;
    if (site?.file.role === "project" && !graph.scripts.has(site.file) && nearestBase(subclass, test))
      found.push({ subclass, site });
  }
  return found;
}

/** Like `railsHas` on the class side, for the loader: it depends on no more of the chain than it must. */
export function hasClassMethodOfRails(host: Namespace, name: string): boolean {
  const gives = (base: string): boolean => baseHas(base, "class", name);
  if (nearestBase(host, gives)) return true;
  if (ancestorsOf(host).some((ancestor) => gives(railsNameOf(ancestor)))) return true;
  // `extend ActiveModel::Callbacks` is the one that gives macros without being included.
  const extended = ancestorsOf(host.singleton).some((ancestor) => ancestor.name === "ActiveModel::Callbacks");
  return extended && (name === "define_model_callbacks" || gives("ActiveSupport::Callbacks"));
}
