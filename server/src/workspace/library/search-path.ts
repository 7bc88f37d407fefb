import type { Notice } from "../../evidence/finding";
import { isFolder } from "../disk";
import type { Machine } from "../machine";
import { childPath, isInside, resolvePath } from "../paths";
import { type Gem, GemHomes, gemInCheckout } from "./gem-homes";
import {
  bundlerHomes,
  environmentHomes,
  expand,
  gemHomesIn,
  installedHomes,
  pinnedRubyVersion,
  rubyPrefixes,
  standardLibraryIn,
} from "./layouts";
import { type LockedGem, readLockfile } from "./lockfile";

/** Where a project's libraries lie. */
export interface SearchPath {
  readonly gems: readonly Gem[];
  /** What `require` searches, in order. */
  readonly loadPaths: readonly string[];
  /** The folders whose code is not the project's, even if they lie in it. */
  readonly libraryFolders: readonly string[];
}

export interface SearchOptions {
  /** The project's folder. Undefined for files that lie in none. */
  readonly root: string | undefined;
  /** False keeps the search inside the project. */
  readonly gems: boolean;
  /** Absolute. Each is a gem home, a folder of gems, or a folder of Ruby files. */
  readonly libraryFolders: readonly string[];
  readonly machine: Machine;
  readonly onNotice: (notice: Notice) => void;
}

const NAMED_IN_NOTICE = 5;

function missingNotice(lockfile: string, missing: readonly LockedGem[]): string {
  const names = missing
    .slice(0, NAMED_IN_NOTICE)
    .map(({ name, version }) => `${name} ${version}`)
    .join(", ");
  const list = missing.length > NAMED_IN_NOTICE ? `${names} and ${missing.length - NAMED_IN_NOTICE} more` : names;
  const [count, them] =
    missing.length === 1 ? [`1 gem of ${lockfile} was`, "it"] : [`${missing.length} gems of ${lockfile} were`, "them"];
  return `${count} not found (${list}), so code that builds on ${them} is checked less. Run \`bundle install\`, or name the folder in \`libraryFolders\`.`;
}

/** The installation whose path names the version, else the likeliest. */
function chooseRuby(prefixes: readonly string[], version: string | undefined): string | undefined {
  const installed = prefixes.filter((prefix) => standardLibraryIn(prefix).length > 0);
  const naming = (wanted: string | undefined): string | undefined =>
    wanted &&
    installed.find((prefix) =>
      new RegExp(`(?<![\\d.])${wanted.replaceAll(".", "\\.")}(?!\\d)`).test(standardLibraryIn(prefix)[0] ?? ""),
    );
  return naming(version) ?? naming(version?.split(".", 2).join(".")) ?? installed[0];
}

/** Finds the gems of Gemfile.lock and the standard library, by looking at folders alone. */
export function findSearchPath({
  root,
  gems: readsOutside,
  libraryFolders,
  machine,
  onNotice,
}: SearchOptions): SearchPath {
  const lockfile = root === undefined ? undefined : readLockfile(root);
  const locked = lockfile?.gems ?? [];
  const mayRead = (path: string): boolean => readsOutside || (root !== undefined && isInside(root, path));
  const local = ({ name, source }: LockedGem): Gem | undefined => {
    const folder = source.kind === "path" && root !== undefined ? resolvePath(root, source.remote) : undefined;
    return folder !== undefined && mayRead(folder) ? gemInCheckout(name, folder) : undefined;
  };
  const folders = libraryFolders.filter(mayRead);
  for (const path of folders)
    if (!isFolder(path)) onNotice({ path, message: `The library folder ${path} does not exist.` });
  const bundled = root === undefined ? [] : bundlerHomes(root, machine, mayRead);
  const searchPath = (gems: readonly Gem[], standardLibrary: readonly string[]): SearchPath => ({
    gems,
    // The project's own lib/ is here for the files in it that discovery passes over.
    loadPaths: [
      ...expand(root, "lib"),
      ...gems.flatMap((gem) => gem.loadPaths),
      ...folders.flatMap((folder) => [folder, childPath(folder, "lib")]),
      ...standardLibrary,
    ],
    libraryFolders: [
      ...folders,
      ...standardLibrary,
      ...bundled,
      ...gems.map((gem) => gem.folder).filter((folder) => root === undefined || !isInside(root, folder)),
    ],
  });
  if (!readsOutside)
    return searchPath(
      locked.flatMap((gem) => local(gem) ?? []),
      [],
    );

  const prefixes = rubyPrefixes(machine);
  const ruby = chooseRuby(prefixes, (root && pinnedRubyVersion(root)) ?? lockfile?.rubyVersion);
  const standardLibrary = ruby === undefined ? [] : standardLibraryIn(ruby);
  if (root === undefined || !lockfile)
    return searchPath(new GemHomes(folders.flatMap(gemHomesIn), folders).all(), standardLibrary);

  const homePaths = [
    ...folders.flatMap(gemHomesIn),
    ...bundled,
    ...environmentHomes(machine),
    ...installedHomes(ruby ? [ruby, ...prefixes] : prefixes, machine),
  ];
  const homes = new GemHomes([...new Set(homePaths)].filter(isFolder), folders);
  const found = locked.map((gem) => (gem.source.kind === "path" ? local(gem) : homes.find(gem)));
  const missing = locked.filter(
    (gem, index) => !found[index] && !(gem.source.kind === "registry" && homes.isPreinstalled(gem)),
  );
  if (missing.length > 0) onNotice({ path: lockfile.path, message: missingNotice(lockfile.path, missing) });
  return searchPath(
    found.filter((gem) => gem !== undefined),
    standardLibrary,
  );
}
