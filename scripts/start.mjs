// `npm start` checks the example project, and `npm start -- DIR` checks another.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const given = process.argv.slice(2);
const { positionals } = parseArgs({
  args: given,
  strict: false,
  options: { format: { type: "string" }, "fail-on": { type: "string" } },
});

// The example is meant to have findings, so they do not fail the script.
const args = positionals.length > 0 ? given : [inRepository("test-fixtures/example"), "--fail-on", "none", ...given];
// npm runs a script in the package's folder, and says in INIT_CWD where the user stands.
const run = spawnSync(process.execPath, [inRepository("dist/cli.js"), "check", ...args], {
  cwd: process.env.INIT_CWD,
  stdio: "inherit",
});
if (positionals.length === 0) console.error("\nThat was the example project. To check your own: npm start -- DIR");
process.exitCode = run.status ?? 2;
