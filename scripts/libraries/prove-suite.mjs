// Makes every safe move into ClassMethods in a copy of a gem's checkout, and runs the gem's own tests before and after.
// Usage: prove-suite.mjs [--as-application] GEM_DIR -- COMMAND...
// --as-application removes the gemspec, so that a method stays on its module only if the checkout's own code may call it there.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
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
if (values["as-application"])
  for (const name of readdirSync(copy)) if (name.endsWith(".gemspec")) rmSync(join(copy, name));
const { fixes, changed } = await rewriteCopy(copy, safeMoves);
if (fixes.length === 0) throw new Error("nothing was moved, so nothing was proven");
const after = runSuite();
const broken = after.failed.filter((name) => !before.failed.includes(name));
console.log(`${fixes.length} moves in ${changed.length} files\nbefore: ${before.summary}\nafter:  ${after.summary}`);
for (const name of broken) console.log(`  now fails ${name}`);
process.exitCode = broken.length === 0 && before.summary === after.summary ? 0 : 1;
