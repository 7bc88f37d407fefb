import type { Notice } from "../../evidence/finding";
import { reasonOf } from "../disk";
import { baseName, childPath, parentPath, pathsUpFrom } from "../paths";
import { indexFileOf, trackedPaths } from "./git-index";
import { isRepositoryRoot } from "./gitignore";
import { mayBeRuby } from "./ruby-files";

/** The files that git tracks. No .gitignore applies to them. An index is read when a path in its repository is asked for. */
export class TrackedFiles {
  private readonly byFolder = new Map<string, ReadonlySet<string>>();

  constructor(private readonly onNotice: (notice: Notice) => void) {}

  /** Whether a path is a tracked file that may be Ruby, or a folder with one in it. */
  has(path: string): boolean {
    return this.trackedAround(parentPath(path)).has(path);
  }

  private trackedAround(folder: string | undefined): ReadonlySet<string> {
    if (folder === undefined) return new Set();
    const tracked =
      this.byFolder.get(folder) ??
      (isRepositoryRoot(folder) ? this.read(folder) : this.trackedAround(parentPath(folder)));
    this.byFolder.set(folder, tracked);
    return tracked;
  }

  private read(repository: string): ReadonlySet<string> {
    const tracked = new Set([repository]);
    try {
      for (const name of trackedPaths(repository)) {
        if (name === "" || !mayBeRuby(baseName(name))) continue;
        for (const path of pathsUpFrom(childPath(repository, name))) {
          if (tracked.has(path)) break;
          tracked.add(path);
        }
      }
    } catch (error) {
      const path = indexFileOf(repository);
      const reason = error instanceof RangeError ? "it is cut short" : reasonOf(error);
      this.onNotice({ path, message: `${path} cannot be read (${reason}), so .gitignore hides tracked files too.` });
    }
    return tracked;
  }
}
