import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { getSystemErrorMap } from "node:util";
import type { Notice } from "../evidence/finding";
import { LimitError, LIMITS } from "../limits";
import { decodeText } from "./encoding";
import { normalizePath } from "./paths";

/** Opening a named pipe would otherwise wait for a writer. */
const READ_FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

/** Nearly every source file fits. Fresh memory for each would cost more than reading it. */
const scratch = Buffer.allocUnsafe(256 * 1024);

/** The first bytes of a file: as many as `lengthFor` asks for, given its size. The next call may overwrite them. */
export function readStart(path: string, lengthFor: (size: number) => number): Buffer {
  const descriptor = openSync(path, READ_FLAGS);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    const wanted = lengthFor(stats.size);
    const bytes = wanted <= scratch.length ? scratch : Buffer.allocUnsafe(wanted);
    let length = 0;
    for (let read = 1; read > 0 && length < wanted; length += read)
      read = readSync(descriptor, bytes, length, wanted - length, length);
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

export function checkSize(size: number): number {
  if (size > LIMITS.fileSize) throw new LimitError(`it is larger than the limit of ${LIMITS.fileSize / 2 ** 20} MiB`);
  return size;
}

/** Throws if the file cannot be read or passes the size limit. */
export function readText(path: string): string {
  return decodeText(readStart(path, checkSize));
}

/** What went wrong, without the code and the path that Node puts around a system error. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? error.message;
}

export function skippedNotice(path: string, reason: string): Notice {
  return { path, message: `${path} was skipped: ${reason}.` };
}

// The rest probe for what may well not be there, so a failure is an answer.

function attempt<T>(probe: () => T): T | undefined {
  try {
    return probe();
  } catch {
    return undefined;
  }
}

/** Follows links. */
export function statOf(path: string): Stats | undefined {
  return attempt(() => statSync(path, { throwIfNoEntry: false }));
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

export function realPath(path: string): string | undefined {
  return attempt(() => normalizePath(realpathSync.native(path)));
}

export function textIfAny(path: string): string | undefined {
  return isFile(path) ? attempt(() => readText(path)) : undefined;
}

/** Sorted, so that nothing depends on the order of a directory. */
export function namesIn(folder: string): string[] {
  return (isFolder(folder) ? attempt(() => readdirSync(folder).sort()) : undefined) ?? [];
}

/** The names of the folders in a folder, sorted. Links are not followed. */
export function foldersIn(folder: string): string[] {
  const entries = attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => (entry.isDirectory() ? entry.name : [])).sort();
}

/** Why `statOf` has nothing for a path. */
export function whyMissing(path: string): string {
  try {
    statSync(path);
    return "it has only just appeared";
  } catch (error) {
    return reasonOf(error);
  }
}
