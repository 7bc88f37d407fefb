import { readFileSync } from "node:fs";
import { isFile, textIfAny } from "../disk";
import { childPath, resolvePath } from "../paths";

// Git keeps the paths that it tracks in `.git/index`. See gitformat-index(5).

const HEADER_SIZE = 12;
/** An entry has ten numbers from stat(2), the object's hash, two bytes of flags, and then its path. */
const STAT_SIZE = 40;
const HAS_MORE_FLAGS = 0x4000;

/** Git's own variable-length number. Returns it with the offset after it. */
function readNumber(bytes: Buffer, start: number): [value: number, end: number] {
  let at = start;
  let byte = bytes.readUInt8(at++);
  let value = byte & 0x7f;
  while (byte & 0x80) {
    byte = bytes.readUInt8(at++);
    value = (value + 1) * 0x80 + (byte & 0x7f);
  }
  return [value, at];
}

/** The paths in an index of version 2, 3 or 4, and the offset at which its extensions start. Throws if it is damaged. */
function readEntries(bytes: Buffer, hashSize: number): { paths: string[]; end: number } {
  const version = bytes.readUInt32BE(4);
  if (bytes.toString("latin1", 0, 4) !== "DIRC" || version < 2 || version > 4)
    throw new Error("its format is not known");
  const paths: string[] = [];
  let previous: Buffer = Buffer.alloc(0);
  let at = HEADER_SIZE;
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const flagsAt = at + STAT_SIZE + hashSize;
    const afterFlags = flagsAt + (bytes.readUInt16BE(flagsAt) & HAS_MORE_FLAGS ? 4 : 2);
    // Version 4 gives a path as what to drop from the one before, and what to add. The others pad an entry to 8 bytes.
    const [dropped, start] = version === 4 ? readNumber(bytes, afterFlags) : [previous.length, afterFlags];
    const end = bytes.indexOf(0, start);
    if (end < 0) throw new Error("it is cut short");
    const added = bytes.subarray(start, end);
    previous =
      dropped < previous.length ? Buffer.concat([previous.subarray(0, previous.length - dropped), added]) : added;
    paths.push(previous.toString("utf8"));
    at = version === 4 ? end + 1 : at + 8 * Math.ceil((end + 1 - at) / 8);
  }
  return { paths, end: at };
}

/** In a linked worktree or a submodule, `.git` is a file that names the real folder. */
function gitFolderOf(repository: string): string {
  const path = childPath(repository, ".git");
  const named = /^gitdir: (.+)/.exec(textIfAny(path) ?? "")?.[1];
  return named ? resolvePath(repository, named.trim()) : path;
}

function hashSizeIn(gitFolder: string): number {
  const shared = resolvePath(gitFolder, textIfAny(childPath(gitFolder, "commondir"))?.trim() ?? ".");
  return /^\s*objectformat\s*=\s*sha256/im.test(textIfAny(childPath(shared, "config")) ?? "") ? 32 : 20;
}

export function indexFileOf(repository: string): string {
  return childPath(gitFolderOf(repository), "index");
}

/** The paths that a repository tracks, relative to its root. Throws if its index cannot be read. */
export function trackedPaths(repository: string): string[] {
  const gitFolder = gitFolderOf(repository);
  const index = childPath(gitFolder, "index");
  if (!isFile(index)) return [];
  const hashSize = hashSizeIn(gitFolder);
  const bytes = readFileSync(index);
  const { paths, end } = readEntries(bytes, hashSize);
  // A split index holds only the changes to a shared one, which its `link` extension names.
  for (let at = end; at + 8 + hashSize < bytes.length; at += 8 + bytes.readUInt32BE(at + 4)) {
    if (bytes.toString("latin1", at, at + 4) !== "link") continue;
    const shared = childPath(gitFolder, `sharedindex.${bytes.toString("hex", at + 8, at + 8 + hashSize)}`);
    if (isFile(shared)) return [...paths, ...readEntries(readFileSync(shared), hashSize).paths];
  }
  return paths;
}
