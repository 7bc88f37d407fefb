import type { Cause } from "../graph/context";
import type { Namespace } from "../graph/namespace";
import { append } from "../graph/trace";
import { type Site, type SourceFile, visibleSite } from "../syntax/source-file";
import { originOf } from "./locations";
import type { Program } from "./program";

/** Something that happened to a class while loading: a `Method` or a `Mixing`. */
interface Step {
  readonly site: Site | undefined;
  readonly cause: Cause | undefined;
  readonly time: number;
}

function requirers({ graph }: Program): Map<SourceFile, SourceFile[]> {
  const found = new Map<SourceFile, SourceFile[]>();
  for (const [file, required] of graph.requires) for (const each of required) append(found, each, file);
  return found;
}

/** A file, and all those whose loading requires it. */
function loadersOf(program: Program, file: SourceFile): Set<SourceFile> {
  const found = new Set([file]);
  for (const each of found) for (const requirer of program.graphMemo(requirers, undefined).get(each) ?? []) found.add(requirer);
  return found;
}

function fileOf({ site, cause }: Step): SourceFile | undefined {
  return site && visibleSite(originOf(site, cause)).file;
}

/** Whether the code itself makes one change to `host` come before another, and not just the order in which we read the files. */
export function comesBefore(program: Program, first: Step, second: Step, host: Namespace): boolean {
  const [early, late] = [fileOf(first), fileOf(second)];
  if (first.time >= second.time || !late) return false;
  if (!early || early === late) return true;
  if (!program.graph.loadTogether(early, late)) return false;
  // Code that refers to a class, and does not itself declare it, runs after the file that does.
  const declarers = host.declarations.map(({ file }) => file);
  if (declarers[0] === early && !declarers.includes(late)) return true;
  const lateLoaders = program.graphMemo(loadersOf, late);
  return [...program.graphMemo(loadersOf, early)].some((file) => lateLoaders.has(file));
}
