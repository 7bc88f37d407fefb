import { randomBytes } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  ftruncateSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Rewrite } from "../engine/fix-all";
import type { Notice } from "../evidence/finding";
import { reasonOf } from "./disk";
import { decodeText, encodeLike } from "./encoding";

const ANY_WRITE_BIT = 0o222;
const OWNER_ONLY = 0o600;
const PERMISSION_BITS = 0o7777;

export function leftAloneNotice(path: string, reason: string): Notice {
  return { path, message: `${path} was left alone: ${reason}.` };
}

/** Why a file must not be replaced, if there is a reason. */
export function whyUnwritable(path: string): string | undefined {
  try {
    const { mode, nlink } = statSync(path);
    // The system lets root write to anything, but the mode says what the owner wants.
    if ((mode & ANY_WRITE_BIT) === 0) return "it is read-only";
    if (nlink > 1) return "it has another hard link, through which another project may share it";
    accessSync(path, constants.W_OK);
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EACCES" ? "it is read-only" : reasonOf(error);
  }
}

/** A file's bytes as they are, and as they are to be. Throws if it no longer holds the text that was fixed. */
export function bytesOf({ path, before, after }: Rewrite): { before: Buffer; after: Buffer } {
  const bytes = readFileSync(path);
  if (decodeText(bytes) !== before) throw new Error("it has changed since it was read");
  return { before: bytes, after: encodeLike(bytes, after) };
}

/** A file that is about to change, with a copy of its bytes on disk in case the machine stops halfway. */
interface Pending {
  readonly path: string;
  readonly before: Buffer;
  readonly after: Buffer;
  readonly backup: string;
}

function writeDurably(path: string, flags: string, write: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags, OWNER_ONLY);
  try {
    write(descriptor);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Writes into the file itself. A new file that is renamed over it would lack its ACL and its extended attributes,
 * which Node can neither read nor copy.
 */
function overwrite(path: string, bytes: Buffer): void {
  writeDurably(path, "r+", (descriptor) => {
    const { size, mode } = fstatSync(descriptor);
    // With blank lines over what is left of the old text, the file is whole Ruby even before it is cut to length.
    writeFileSync(descriptor, Buffer.concat([bytes, Buffer.alloc(Math.max(0, size - bytes.length), "\n")]));
    ftruncateSync(descriptor, bytes.length);
    // A write clears the set-user-ID and set-group-ID bits.
    if (fstatSync(descriptor).mode !== mode) fchmodSync(descriptor, mode & PERMISSION_BITS);
  });
}

function prepare(rewrite: Rewrite, backups: Set<string>): Pending {
  const { path } = rewrite;
  const reason = whyUnwritable(path);
  if (reason) throw new Error(reason);
  const { before, after } = bytesOf(rewrite);
  const target = realpathSync.native(path);
  const backup = join(
    dirname(target),
    `.mixin-lens-${randomBytes(4).toString("hex")}-${basename(target).slice(-80)}.orig`,
  );
  writeDurably(backup, "wx", (descriptor) => {
    backups.add(backup);
    writeFileSync(descriptor, before);
  });
  return { path, before, after, backup };
}

/** Undoes the writes so far. A file that cannot be put back gets a notice, and keeps its backup. */
function restore(written: readonly Pending[], backups: Set<string>): Notice[] {
  return written.flatMap(({ path, before, backup }) => {
    try {
      if (!readFileSync(path).equals(before)) overwrite(path, before);
      return [];
    } catch (error) {
      backups.delete(backup);
      const message = `${path} holds part of a fix, and could not be put back: ${reasonOf(error)}. Its old text is in ${backup}.`;
      return [{ path, message }];
    }
  });
}

/** Rewrites all of some files or none. A symbolic link stays, and its target changes. Returns notices if that could not be done. */
export function rewriteFiles(rewrites: readonly Rewrite[]): Notice[] {
  const backups = new Set<string>();
  const written: Pending[] = [];
  let current = "";
  try {
    const files = rewrites.map((rewrite) => {
      current = rewrite.path;
      return prepare(rewrite, backups);
    });
    for (const file of files) {
      current = file.path;
      if (!readFileSync(file.path).equals(file.before)) throw new Error("it has changed since it was read");
      written.push(file);
      overwrite(file.path, file.after);
    }
    return [];
  } catch (error) {
    const stuck = restore(written, backups);
    return rewrites.map(({ path }) => {
      const reason = path === current ? reasonOf(error) : "its fix also needs a file that was left alone";
      return stuck.find((notice) => notice.path === path) ?? leftAloneNotice(path, reason);
    });
  } finally {
    for (const backup of backups) rmSync(backup, { force: true });
  }
}
