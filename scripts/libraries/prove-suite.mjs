// Makes every safe move into ClassMethods in a copy of a gem's checkout, and runs the gem's own tests before and after.
// Usage: prove-suite.mjs [--as-application] GEM_DIR -- COMMAND...
// The tests stand for the gem's users, so they are out of view while the moves are chosen. With --as-application the
// gemspec is out of view instead, and a method stays on its module only if the code or its tests may call it there.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { rewriteCopy, safeMoves } from "./rewrite-copy.mjs";

/** The last line of RSpec or Minitest, and RSpec's list of the examples that failed. */
const SUMMARY = /^\d+ (examples|runs), .*$/m;
const FAILED = /^rspec \S+ (# .*)$/gm;

const { values, positionals } = parseArgs({
  options: { "as-application": { type: "boolean" } },
  allowPositionals: true,
});
const [source, command, ...args] = positionals;
if (!command) throw new Error("usage: prove-suite.mjs [--as-application] GEM_DIR -- COMMAND...");

const scratch = mkdtempSync(join(tmpdir(), "mixin-lens-suite-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const copy = join(scratch, "gem");
mkdirSync(copy);
cpSync(source, copy, { recursive: true });
spawnSync("chmod", ["-R", "u+w", copy]);

function runSuite() {
  const { stdout, stderr } = spawnSync(command, args, { cwd: copy, encoding: "utf8", maxBuffer: 2 ** 30, input: "" });
  const [summary] = SUMMARY.exec(stdout) ?? [];
  if (!summary || summary.startsWith("0 ")) throw new Error(`the tests did not run:\n${stdout?.slice(-2000)}${stderr}`);
  return { summary, failed: [...stdout.matchAll(FAILED)].map(([, name]) => name) };
}

const before = runSuite();
const hidden = readdirSync(copy).filter((name) =>
  (values["as-application"] ? /\.gemspec$/ : /^(spec|test)$/).test(name),
);
for (const name of hidden) renameSync(join(copy, name), join(scratch, name));
const { fixes, changed } = await rewriteCopy(copy, safeMoves);
for (const name of hidden) renameSync(join(scratch, name), join(copy, name));
if (fixes.length === 0) throw new Error("nothing was moved, so nothing was proven");
const after = runSuite();
const broken = after.failed.filter((name) => !before.failed.includes(name));
console.log(`${fixes.length} moves in ${changed.length} files\nbefore: ${before.summary}\nafter:  ${after.summary}`);
for (const name of broken) console.log(`  now fails ${name}`);
process.exitCode = broken.length === 0 && before.summary === after.summary ? 0 : 1;
