import { CONFIG_FILE } from "../config/config";
import { isFile, isFolder, realPath } from "../disk";
import { childPath, isInside, outermost, pathsUpFrom, relativePath, resolvePath } from "../paths";
import { isRepositoryRoot } from "./gitignore";

/** What one graph covers, and the paths in it that were asked for. */
export interface Project {
  readonly roots: readonly string[];
  readonly named: readonly string[];
}

function isProjectRoot(folder: string): boolean {
  return (
    ["Gemfile", "gems.rb", CONFIG_FILE].some((name) => isFile(childPath(folder, name))) || isRepositoryRoot(folder)
  );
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
