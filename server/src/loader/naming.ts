import { assignField } from "../graph/journal/changes";
import { timed } from "../graph/journal/recording";
import type { Namespace } from "../graph/namespace";
import { askForOwnNames } from "../graph/questions";
import type { Value } from "../graph/value";
import type { Site } from "../syntax/source-file";
import type { Loader } from "./loader";

export function fullName(loader: Loader, parent: Namespace, name: string): string | undefined {
  if (parent === loader.graph.object) return name;
  return parent.name === undefined ? undefined : `${parent.name}::${name}`;
}

/** A class or module takes the name of the first constant that it is assigned to, and so do those inside it. */
export function christen(loader: Loader, parent: Namespace, name: string, value: Value): void {
  if (value.type !== "namespace" || value.name !== undefined || value.kind === "singleton") return;
  value.become("parent", parent);
  value.become("name", fullName(loader, parent, name));
  if (value.name === undefined) return;
  askForOwnNames(value);
  for (const [inner, constant] of value.constants) christen(loader, value, inner, constant.value);
}

/** Sets a constant. If another script has set it, each script keeps a value of its own. */
export function setConstant(
  loader: Loader,
  parent: Namespace,
  name: string,
  value: Value,
  site: Site | undefined,
): void {
  const { graph } = loader;
  const existing = parent.constant(name);
  const script = site && graph.scriptOf(site.file);
  const rival = existing?.site && graph.scriptOf(existing.site.file);
  if (existing && script && rival && (script !== rival || existing.byScript)) {
    const byScript = new Map(existing.byScript ?? [[rival, existing.value]]).set(script, value);
    assignField(existing, "byScript", byScript, parent, name);
  } else {
    parent.setConstant(name, timed({ value, site, time: loader.clock }));
  }
  if (site?.file.role === "project" && parent !== graph.object) graph.trace.nestedConstantNames.add(name);
  christen(loader, parent, name, value);
}
