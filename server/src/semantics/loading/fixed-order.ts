import type { Cause } from "../../graph/context";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { isEarlierInitializer } from "../../libraries/initializers";
import { type Site, type SourceFile, visibleSite } from "../../syntax/source-file";
import type { Program } from "../program";
import { originOf } from "./origins";

/** Something that happened to a class while loading: a `Method` or a `Mixing`. */
export interface LoadStep {
  readonly site: Site | undefined;
  readonly cause: Cause | undefined;
  /** False if it happened under a condition that we could not decide. */
  readonly certain: boolean;
  readonly time: number;
}

function requirers({ graph }: Program): Map<SourceFile, SourceFile[]> {
  const found = new Map<SourceFile, SourceFile[]>();
  for (const [file, required] of graph.requires.entries()) for (const each of required) append(found, each, file);
  return found;
}

export function requirersOf(program: Program, file: SourceFile): readonly SourceFile[] {
  return program.memo(requirers, undefined).get(file) ?? [];
}

function walkUp(
  program: Program,
  file: SourceFile,
  counts: (requirer: SourceFile, required: SourceFile) => boolean,
): Set<SourceFile> {
  const found = new Set([file]);
  for (const each of found)
    for (const requirer of requirersOf(program, each)) if (counts(requirer, each)) found.add(requirer);
  return found;
}

/** A file, and all those whose loading may require it. */
export function loadersOf(program: Program, file: SourceFile): Set<SourceFile> {
  return walkUp(program, file, () => true);
}

/** A file, and all those that never load without it. */
function certainLoadersOf(program: Program, file: SourceFile): Set<SourceFile> {
  return walkUp(
    program,
    file,
    (requirer, required) => program.graph.certainRequires.get(requirer)?.includes(required) === true,
  );
}

/** The files whose loading may require both of two files. */
function commonLoaders(program: Program, a: SourceFile, b: SourceFile): SourceFile[] {
  const others = program.memo(loadersOf, b);
  return [...program.memo(loadersOf, a)].filter((file) => others.has(file));
}

function fileOf({ site, cause }: LoadStep): SourceFile | undefined {
  return site && visibleSite(originOf(site, cause)).file;
}

/**
 * Whether two changes are in files of which a process may load just one, although the loader has run both:
 *
 *     require "mac" if OS.mac?
 *     require "linux" if OS.linux?
 */
export function areAlternatives(program: Program, first: LoadStep, second: LoadStep): boolean {
  const [a, b] = [fileOf(first), fileOf(second)];
  if (!a || !b || a === b) return false;
  const common = commonLoaders(program, a, b);
  const isOptional = (file: SourceFile): boolean =>
    !common.some((loader) => program.memo(certainLoadersOf, file).has(loader));
  return common.length > 0 && isOptional(a) && isOptional(b);
}

/** Whether the code itself makes one change to `host` come before another, and not just our order of reading files. */
export function comesBefore(program: Program, first: LoadStep, second: LoadStep, host: Namespace): boolean {
  const [early, late] = [fileOf(first), fileOf(second)];
  if (first.time >= second.time || !late) return false;
  if (!early || early === late) return true;
  if (!program.graph.loadTogether(early, late) || areAlternatives(program, first, second)) return false;
  // A project's code runs after that of the libraries which it uses.
  if (early.role === "library" && late.role === "project") return true;
  if (isEarlierInitializer(early.path, late.path)) return true;
  // Code that refers to a class, and does not itself declare it, runs after the file that does.
  const declarers = host.declarations.map(({ file }) => file);
  if (declarers[0] === early && !declarers.includes(late)) return true;
  return commonLoaders(program, early, late).length > 0;
}
