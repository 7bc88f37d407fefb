import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "mixin-lens-bench-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** An empty folder, for a project or a cache, that lasts until the benchmark ends. */
export const newFolder = () => mkdtempSync(join(scratch, "folder-"));
