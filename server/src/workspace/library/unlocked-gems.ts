import { append } from "../../graph/trace";
import { textIfAny } from "../disk";
import { isInside, resolvePath } from "../paths";
import type { Bundle } from "./bundler";
import type { GemHomes } from "./gem-homes";
import { type Dependency, gemfileDependencies, gemfileIn, gemspecDependencies, localFoldersIn } from "./gemfile";
import { type Gem, gemsInCheckout } from "./gemspecs";

/** The gems that a project asks for, as far as they were found. */
export interface FoundGems {
  readonly gems: readonly Gem[];
  /** Each as a name, with its version if that is known. */
  readonly missing: readonly string[];
  /** The file that asks for them. */
  readonly askedIn: string;
}

/** The project's own gems, and those that its Gemfile takes from folders. */
function localGems(bundle: Bundle, mayRead: (path: string) => boolean): Gem[] {
  const { root } = bundle;
  const folders = localFoldersIn(textIfAny(bundle.gemfile) ?? "").map((path) => resolvePath(bundle.folder, path));
  const atTop = gemsInCheckout(root, "*.gemspec");
  // In a repository of several gems, each has a folder. One with a Gemfile of its own is another project.
  const inFolders = gemsInCheckout(root, "*/*.gemspec").filter(({ folder }) => gemfileIn(folder) === undefined);
  return [...atTop, ...inFolders, ...folders.filter(mayRead).flatMap((folder) => gemsInCheckout(folder))];
}

function dependenciesOf({ gemspec }: Gem): Dependency[] {
  return gemspecDependencies(textIfAny(gemspec) ?? "");
}

/** What all who ask for a gem require of it. Undefined if none of them says so in a way that we can read. */
function requirementsOf(asked: readonly Dependency[]): string[] | undefined {
  const readable = asked.flatMap(({ requirements }) => (requirements ? [requirements] : []));
  return readable.length > 0 ? readable.flat() : undefined;
}

/**
 * A gem's repository seldom has a lockfile. For each gem that its gemspec or Gemfile names, and for their dependencies
 * in turn, we take the newest installed version that meets the requirements.
 */
export function findUnlockedGems(bundle: Bundle, homes: GemHomes, mayRead: (path: string) => boolean): FoundGems {
  const local = localGems(bundle, mayRead);
  const [own] = local.filter(({ folder }) => isInside(bundle.root, folder));
  const inGemfile = gemfileDependencies(textIfAny(bundle.gemfile) ?? "", own !== undefined);
  const asked = new Map<string, Dependency[]>();
  for (const dependency of [...local.flatMap(dependenciesOf), ...inGemfile]) append(asked, dependency.name, dependency);

  const gems = [...local];
  const missing: string[] = [];
  // A map's loop goes on to the entries that are added during it.
  for (const [name, dependencies] of asked) {
    if (local.some((gem) => gem.name === name)) continue;
    const requirements = requirementsOf(dependencies);
    const gem = requirements && homes.newestMeeting(name, requirements);
    const forDevelopment = dependencies.every((dependency) => dependency.forDevelopment);
    if (gem) gems.push(gem);
    else if (!forDevelopment && !homes.isPreinstalled(name)) missing.push(name);
    for (const next of gem ? dependenciesOf(gem) : [])
      if (!next.forDevelopment) append(asked, next.name, { ...next, forDevelopment });
  }
  return { gems, missing, askedIn: own?.gemspec ?? bundle.gemfile };
}
