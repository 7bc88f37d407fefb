import { CONFIG_FILE } from "../config/config";
import { isFile, isFolder, realPath } from "../disk";
import { childPath, isInside, outermost, pathsUpFrom, relativePath, resolvePath } from "../paths";
import { hasOwnBundle } from "./bundle-roots";
import { isRepositoryRoot } from "./gitignore";

/** What one graph covers, and the paths in it that were asked for. */
export interface Project {
  readonly roots: readonly string[];
  readonly named: readonly string[];
  /** The root of a nested project, where that is named only because it lies in a folder that was. */
  readonly implied?: string;
}

function isProjectRoot(folder: string): boolean {
  return hasOwnBundle(folder) || isFile(childPath(folder, CONFIG_FILE)) || isRepositoryRoot(folder);
}

/** Discovery finds a file under its real path, so a link into the project must be asked for by that path. */
function throughLinks(root: string, path: string): string {
  const [realRoot, real] = [realPath(root), realPath(path)];
  return realRoot && real && isInside(realRoot, real) ? resolvePath(root, relativePath(realRoot, real)) : path;
}

/**
 * Groups paths by the project around them: the nearest folder with a Gemfile, a config file or a repository.
 * The paths that have none are one project together.
 */
export function projectsAround(paths: readonly string[]): Project[] {
  const byRoot = new Map<string | undefined, string[]>();
  const given = new Set(paths);
  for (const path of [...given].sort()) {
    // A path inside another one goes with that one, so that no file is checked twice.
    const outer = [...pathsUpFrom(path)].findLast((each) => given.has(each)) ?? path;
    const root = [...pathsUpFrom(outer)].find(isProjectRoot);
    byRoot.set(root, [...(byRoot.get(root) ?? []), root === undefined ? path : throughLinks(root, path)]);
  }
  return [...byRoot].map(([root, named]) => ({
    roots: root === undefined ? outermost(named.filter(isFolder)) : [root],
    named,
  }));
}

/** The projects inside another one that hold something that was asked for. */
export function projectsInside(outer: Project, nestedRoots: Iterable<string>): Project[] {
  return [...nestedRoots].sort().flatMap((root) => {
    const named = outer.named.filter((path) => isInside(root, path));
    const isImplied = !named.includes(root) && outer.named.some((path) => isInside(path, root));
    if (isImplied) return { roots: [root], named: [root, ...named], implied: root };
    return named.length > 0 ? { roots: [root], named } : [];
  });
}
