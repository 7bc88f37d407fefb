import { randomBytes } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { Rewrite } from "../engine/fix-all";
import type { Notice } from "../evidence/finding";
import { reasonOf } from "./disk";
import { decodeText, encodeLike } from "./encoding";

const ANY_WRITE_BIT = 0o222;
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
    if (nlink > 1) return "it has another hard link, which would keep the old text";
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

/** Writes bytes beside a file, with its owner and permissions, ready to be renamed over it. */
function stage(target: string, bytes: Buffer, staged: string[]): string {
  const { mode, uid, gid } = statSync(target);
  const temporary = join(dirname(target), `.mixin-lens-${randomBytes(6).toString("hex")}.tmp`);
  const descriptor = openSync(temporary, "wx", 0o600);
  staged.push(temporary);
  try {
    writeFileSync(descriptor, bytes);
    try {
      fchownSync(descriptor, uid, gid);
    } catch {
      // Only root may give a file away. For anyone else it becomes theirs, as it does when an editor saves it.
    }
    fchmodSync(descriptor, mode & PERMISSION_BITS);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  return temporary;
}

/**
 * Replaces all of some files or none, each in one step, so that no reader and no crash meets half a file.
 * A symbolic link stays, and its target is replaced. Returns notices if that could not be done.
 */
export function rewriteFiles(rewrites: readonly Rewrite[]): Notice[] {
  const staged: string[] = [];
  const replaced: { path: string; target: string; before: Buffer }[] = [];
  let current = "";
  try {
    const files = rewrites.map((rewrite) => {
      const reason = whyUnwritable((current = rewrite.path));
      if (reason) throw new Error(reason);
      const target = realpathSync.native(current);
      const { before, after } = bytesOf(rewrite);
      return { path: current, target, before, temporary: stage(target, after, staged) };
    });
    for (const file of files) {
      current = file.path;
      if (!readFileSync(file.target).equals(file.before)) throw new Error("it has changed since it was read");
      renameSync(file.temporary, file.target);
      replaced.push(file);
    }
    return [];
  } catch (error) {
    const stuck = new Map(
      replaced.flatMap(({ path, target, before }) => {
        try {
          renameSync(stage(target, before, staged), target);
          return [];
        } catch (cause) {
          return [
            [
              path,
              { path, message: `${path} holds part of a fix, and could not be put back: ${reasonOf(cause)}.` },
            ] as const,
          ];
        }
      }),
    );
    return rewrites.map(
      ({ path }) =>
        stuck.get(path) ??
        leftAloneNotice(path, path === current ? reasonOf(error) : "its fix also needs a file that was left alone"),
    );
  } finally {
    for (const temporary of staged) rmSync(temporary, { force: true });
  }
}
