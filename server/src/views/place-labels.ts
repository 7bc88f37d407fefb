import { append } from "../graph/trace";
import type { Program } from "../semantics/program";
import { type Site, visibleSite } from "../syntax/source-file";
import { baseName, lineOf } from "./places";

export type PlaceLabeler = (site: Site) => string;

function findPathsByName({ files, graph }: Program): Map<string, string[]> {
  const byName = new Map<string, string[]>();
  for (const { path, role } of [...files, ...graph.extraFiles])
    if (role !== "eval") append(byName, baseName(path), path);
  return byName;
}

/** Names a place by as much of its path as tells it from every other file: `card.rb:2`, but `card/eventable.rb:4`. */
export function placeLabeler(program: Program): PlaceLabeler {
  return (site) => {
    const { path } = visibleSite(site).file;
    const namesakes = program.memo(findPathsByName, undefined).get(baseName(path)) ?? [];
    const parts = path.split("/");
    const tails = parts.map((_, index) => parts.slice(-index - 1).join("/"));
    const unique = tails.find((tail) => !namesakes.some((other) => other !== path && other.endsWith(`/${tail}`)));
    return `${unique ?? path}:${lineOf(site)}`;
  };
}
