import { posix, relative, resolve, win32 } from "node:path";

const WINDOWS_PATH = /^(?:[\\/]?[a-z]:[\\/]|\\\\[^\\])/i;
/** A scheme has two letters or more, which sets it apart from a drive. */
const URI = /^[a-z][a-z\d+.-]+:/i;

/**
 * The one spelling of a path: absolute, with forward slashes, an upper-case drive letter, and no `.`, `..` or
 * trailing slash. The name of a buffer that has no file, such as `untitled:Untitled-1`, stays as it is.
 */
export function normalizePath(path: string): string {
  if (URI.test(path)) return path;
  const absolute = WINDOWS_PATH.test(path) ? path : resolve(path);
  if (!WINDOWS_PATH.test(absolute)) return absolute;
  const slashed = win32.normalize(absolute.replace(/^[\\/](?=[a-z]:)/i, "")).replaceAll("\\", "/");
  return slashed.replace(/^[a-z]:/, (drive) => drive.toUpperCase()).replace(/(?<!:)\/$/, "");
}

/** A path as a user or a file gives it, taken from `folder` unless it is absolute. */
export function resolvePath(folder: string, path: string): string {
  return normalizePath(WINDOWS_PATH.test(path) || posix.isAbsolute(path) ? path : childPath(folder, path));
}

export function childPath(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** Undefined at the top of a file system. */
export function parentPath(path: string): string | undefined {
  const slash = path.lastIndexOf("/");
  if (slash < 0 || slash === path.length - 1) return undefined;
  return path.slice(0, slash === 0 || path[slash - 1] === ":" ? slash + 1 : slash);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Whether a path is the folder itself or lies below it. */
export function isInside(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/" || folder.endsWith("/"))
  );
}

/** With forward slashes; empty for the folder itself. */
export function relativePath(folder: string, path: string): string {
  if (isInside(folder, path)) return path.slice(childPath(folder, "").length);
  return process.platform === "win32" ? relative(folder, path).replaceAll("\\", "/") : relative(folder, path);
}

/** A path, then each folder above it. */
export function* pathsUpFrom(path: string): Generator<string> {
  for (let current: string | undefined = path; current !== undefined; current = parentPath(current)) yield current;
}

/** The paths that lie inside no other one, sorted. */
export function outermost(paths: Iterable<string>): string[] {
  const all = new Set(paths);
  return [...all].filter((path) => ![...pathsUpFrom(path)].some((above) => above !== path && all.has(above))).sort();
}

/** Whether a path is one of some paths, or lies below one. */
export function isWithin(paths: ReadonlySet<string>, path: string): boolean {
  for (const above of pathsUpFrom(path)) if (paths.has(above)) return true;
  return false;
}
