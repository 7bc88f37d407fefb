import { resolvePath } from "../paths";
import type { Bundle } from "./bundler";
import type { GemHomes } from "./gem-homes";
import { Checkouts, type Gem } from "./gemspecs";
import type { LockedGem, Lockfile } from "./lockfile";
import type { FoundGems } from "./unlocked-gems";

/** Finds the gems of a lockfile, each at exactly its locked version. */
export function findLockedGems(
  lockfile: Lockfile,
  bundle: Bundle,
  homes: GemHomes,
  mayRead: (path: string) => boolean,
): FoundGems {
  const checkouts = new Checkouts();
  const find = (gem: LockedGem): Gem | undefined => {
    const { name, source } = gem;
    if (source.kind === "registry") return homes.find(gem);
    const folder =
      source.kind === "path"
        ? resolvePath(bundle.folder, source.remote)
        : (bundle.localOverride(name) ?? homes.checkoutOf(source));
    return folder !== undefined && mayRead(folder) ? checkouts.find(name, folder, source.glob) : undefined;
  };
  const gems: Gem[] = [];
  const missing: string[] = [];
  for (const locked of lockfile.gems) {
    const gem = find(locked);
    const comesWithRuby = (): boolean =>
      locked.source.kind === "registry" && homes.isPreinstalled(locked.name, locked.version);
    if (gem) gems.push(gem);
    else if (!comesWithRuby()) missing.push(`${locked.name} ${locked.version}`);
  }
  return { gems, missing, askedIn: lockfile.path };
}
