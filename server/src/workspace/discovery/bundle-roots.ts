import { textIfAny } from "../disk";
import { gemfileIn, localFoldersIn } from "../library/gemfile";
import { gemsInCheckout } from "../library/gemspecs";
import { lockfilesOf, readLockfile } from "../library/lockfile";
import { isInside, pathsUpFrom, resolvePath } from "../paths";
import { isRepositoryRoot } from "./gitignore";

/** Whether a project loads the code in a folder below it as a gem of its own, as an application loads its engines. */
function takesAsLocalGem(project: string, folder: string): boolean {
  const gemfile = gemfileIn(project);
  if (gemfile === undefined) return false;
  const locked = readLockfile(lockfilesOf(gemfile))?.gems ?? [];
  const sources = [
    ...localFoldersIn(textIfAny(gemfile) ?? "").map((remote) => ({ remote, glob: undefined })),
    ...locked.flatMap(({ source }) => (source.kind === "path" ? source : [])),
  ];
  return sources.some(({ remote, glob }) => {
    const checkout = resolvePath(project, remote);
    if (checkout === folder) return true;
    // `gemspec` locks the project's own folder, and a fixture with a gemspec in it is not loaded for that.
    const isLocked = (name: string): boolean => checkout !== project || locked.some((gem) => gem.name === name);
    const gems = isInside(checkout, folder) ? gemsInCheckout(checkout, glob) : [];
    return gems.some((gem) => gem.folder === folder && isLocked(gem.name));
  });
}

/** Whether a folder's code runs in a process of its own: it has a Gemfile, and no project above it loads it. */
export function hasOwnBundle(folder: string): boolean {
  if (gemfileIn(folder) === undefined) return false;
  for (const each of pathsUpFrom(folder)) {
    if (each !== folder && takesAsLocalGem(each, folder)) return false;
    if (isRepositoryRoot(each)) break;
  }
  return true;
}

/** The outermost folder with its own bundle that lies at or above a folder, and below the nearest of some roots. */
export function bundleRootBetween(roots: readonly string[], folder: string): string | undefined {
  const above = [...pathsUpFrom(folder)];
  const end = above.findIndex((each) => roots.includes(each));
  return above.slice(0, Math.max(end, 0)).findLast(hasOwnBundle);
}
