// Installs the package elsewhere, from its tarball and from a git URL, and checks the example project with each.
// The git URL gives the last commit, not the working tree.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const root = new URL("..", import.meta.url);
const scratch = mkdtempSync(join(tmpdir(), "mixin-lens-install-"));
const env = { ...process.env, XDG_CACHE_HOME: join(scratch, "cache") };
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

try {
  const tarball = join(scratch, run(root, "npm", "pack", "--silent", "--pack-destination", scratch).split("\n").at(-1));
  for (const [name, source] of [
    ["tarball", tarball],
    ["git URL", `git+${root.href.replace(/\/$/, "")}`],
  ]) {
    const project = join(scratch, name);
    mkdirSync(project);
    cpSync(new URL("test-fixtures/example", root), project, { recursive: true });
    writeFileSync(join(project, "package.json"), "{}");
    run(project, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", source);
    const { diagnostics } = JSON.parse(
      run(project, join(project, "node_modules/.bin/mixin-lens"), "check", "--format", "json", "--fail-on", "none"),
    );
    assert(
      diagnostics.some(({ rule }) => rule === "singleton-method-not-mixed-in"),
      `installed from its ${name}, it misses the example's pitfall`,
    );
    console.log(`Installed from its ${name}, mixin-lens checks the example.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
