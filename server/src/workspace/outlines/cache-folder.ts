import { rmSync } from "node:fs";
import { isAbsolute } from "node:path";
import { namesIn, statOf } from "../disk";
import { homeFolder } from "../machine";
import { childPath, resolvePath } from "../paths";

export const CACHE_EXTENSION = ".outlines";
/** The bound on the whole folder. */
export const MAX_CACHE_BYTES = 512 * 2 ** 20;
const MAX_CACHE_FILES = 200;
/** A temporary file this old belongs to a process that was killed. */
const ABANDONED_AFTER_MILLISECONDS = 10 * 60_000;

export function cacheFolder(env: NodeJS.ProcessEnv): string {
  const { XDG_CACHE_HOME: xdg, LOCALAPPDATA: local } = env;
  const usual =
    process.platform === "darwin" ? "Library/Caches" : process.platform === "win32" && local ? local : ".cache";
  return childPath(resolvePath(homeFolder(env), xdg && isAbsolute(xdg) ? xdg : usual), "mixin-lens");
}

/** Deletes the cache files that were used longest ago, until the rest fit the bound. */
export function trimCacheFolder(folder: string, maxBytes: number): void {
  const files = namesIn(folder)
    .filter((name) => name.includes(CACHE_EXTENSION))
    .flatMap((name) => {
      const path = childPath(folder, name);
      const stats = statOf(path);
      return stats?.isFile() ? [{ path, size: stats.size, time: stats.mtimeMs }] : [];
    });
  let bytes = 0;
  let count = 0;
  for (const { path, size, time } of files.sort((a, b) => b.time - a.time)) {
    const goes = path.endsWith(CACHE_EXTENSION)
      ? (bytes += size) > maxBytes || ++count > MAX_CACHE_FILES
      : Date.now() - time > ABANDONED_AFTER_MILLISECONDS;
    if (goes) rmSync(path, { force: true });
  }
}
