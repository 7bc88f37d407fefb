import { randomBytes } from "node:crypto";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { realPath, statOf, textIfAny } from "../disk";
import { type BaselineEntry, formatBaseline } from "./baseline-file";

/** Replaces a baseline in one step, so that no reader and no crash meets half of it. Throws if it cannot. */
export function writeBaseline(path: string, entries: readonly BaselineEntry[]): void {
  const before = textIfAny(path);
  const text = formatBaseline(entries);
  // Git on Windows checks the file out with CRLF.
  const after = before?.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
  if (after === before) return;
  const target = realPath(path) ?? path;
  const temporary = `${target}.${randomBytes(6).toString("hex")}.tmp`;
  try {
    writeFileSync(temporary, after, { flag: "wx", mode: statOf(target)?.mode });
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
