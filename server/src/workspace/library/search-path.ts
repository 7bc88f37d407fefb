import type { Notice } from "../../evidence/finding";
import { isFolder } from "../disk";
import type { Machine } from "../machine";
import { childPath, isInside } from "../paths";
import { type Bundle, findBundle } from "./bundler";
import { GemHomes } from "./gem-homes";
import type { Gem } from "./gemspecs";
import { environmentHomes, expand, gemHomesIn, installedHomes, rubyPrefixes, standardLibraryIn } from "./layouts";
import { findLockedGems } from "./locked-gems";
import { pinFiles, pinnedRubyVersion } from "./ruby-version";
import { findUnlockedGems, type FoundGems } from "./unlocked-gems";

/** Where a project's libraries lie. */
export interface SearchPath {
  readonly gems: readonly Gem[];
  /** What `require` searches, in order. */
  readonly loadPaths: readonly string[];
  /** The folders whose code is not the project's, even if they lie in it. */
  readonly libraryFolders: readonly string[];
  /** The version of Ruby that the project pins, if any. */
  readonly rubyVersion: string | undefined;
  /** The files, present or not, whose change calls for a new search. */
  readonly inputs: readonly string[];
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

const NAMED_IN_NOTICE = 2;

/** @param whose The file that asks for them, or words for several. */
export function describeMissingGems(whose: string, missing: readonly string[]): string {
  const names = missing.slice(0, NAMED_IN_NOTICE).join(", ");
  const list = missing.length > NAMED_IN_NOTICE ? `${names}, ...` : names;
  const gems = missing.length === 1 ? `1 gem of ${whose} was` : `${missing.length} gems of ${whose} were`;
  return `${gems} not found (${list}), so less is checked. Run \`bundle install\`.`;
}

function missingNotice({ askedIn, missing }: FoundGems): Notice {
  return { path: askedIn, message: describeMissingGems(askedIn, missing), missingGems: missing };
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

function gemHomesFor(bundle: Bundle | undefined, ruby: string | undefined, options: SearchOptions): GemHomes {
  const { libraryFolders, machine } = options;
  const prefixes = rubyPrefixes(machine);
  const homes = [
    ...libraryFolders.flatMap(gemHomesIn),
    ...(bundle?.homes ?? []),
    ...environmentHomes(machine),
    ...installedHomes(ruby ? [ruby, ...prefixes] : prefixes, machine),
  ];
  return new GemHomes([...new Set(homes)].filter(isFolder), libraryFolders);
}

/** Finds a project's gems and the standard library, by looking at folders alone. */
export function findSearchPath(options: SearchOptions): SearchPath {
  const { root, gems: readsOutside, machine, onNotice } = options;
  const mayRead = (path: string): boolean => readsOutside || (root !== undefined && isInside(root, path));
  const folders = options.libraryFolders.filter(mayRead);
  for (const path of folders)
    if (!isFolder(path)) onNotice({ path, message: `The library folder ${path} does not exist.` });

  const bundle = root === undefined ? undefined : findBundle(root, machine, mayRead);
  const rubyVersion = bundle && pinnedRubyVersion(bundle);
  const ruby = readsOutside ? chooseRuby(rubyPrefixes(machine), rubyVersion) : undefined;
  const standardLibrary = ruby === undefined ? [] : standardLibraryIn(ruby);

  const homes = readsOutside ? gemHomesFor(bundle, ruby, options) : new GemHomes([], []);
  const found = bundle?.lockfile
    ? findLockedGems(bundle.lockfile, bundle, homes, mayRead)
    : bundle && findUnlockedGems(bundle, homes, mayRead);
  if (readsOutside && found?.missing.length) onNotice(missingNotice(found));
  // With no lockfile to choose among them, all gems in the library folders count.
  const named = readsOutside && !bundle?.lockfile ? new GemHomes(folders.flatMap(gemHomesIn), folders).all() : [];
  const gems = [...named, ...(found?.gems ?? [])];

  const isOutside = (folder: string): boolean =>
    root === undefined || !(isInside(root, folder) || isInside(folder, root));
  return {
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
      ...(bundle?.homes ?? []),
      ...gems.map((gem) => gem.folder).filter(isOutside),
    ],
    rubyVersion,
    inputs: bundle ? [...bundle.inputs, ...pinFiles(bundle.root)] : [],
  };
}
