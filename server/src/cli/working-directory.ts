import type { Notice } from "../evidence/finding";
import { normalizePath, relativePath } from "../workspace/paths";

let directory: string | undefined;

export function workingDirectory(): string {
  return (directory ??= normalizePath(process.cwd()));
}

/** A path as all output gives it: relative to the working directory, with forward slashes. */
export function shownPath(path: string): string {
  return relativePath(workingDirectory(), path) || ".";
}

/** A notice's message, with its file named as all output names it. One that does not name the file goes on from its name. */
export function describeNotice({ path, message }: Notice): string {
  if (path === undefined) return message;
  return message.includes(path) ? message.replace(path, () => shownPath(path)) : `${shownPath(path)} ${message}`;
}
