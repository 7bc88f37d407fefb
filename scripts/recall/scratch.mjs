import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const root = mkdtempSync(join(realpathSync(tmpdir()), "mixin-lens-recall-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

/** A new empty folder, which is removed when the script ends. */
export function scratchFolder() {
  return mkdtempSync(join(root, "folder-"));
}
