// Real libraries from Debian's packages, as Ruby loads them. .ci/run lists the packages.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "mixin-lens-libraries-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Ruby files that each load one set of libraries. */
export const LOADERS = readdirSync(beside("sets"))
  .sort()
  .map((name) => beside(`sets/${name}`));

function run(command, args, options, acceptable = [0]) {
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 30, ...options });
  if (!acceptable.includes(result.status))
    throw new Error(`${command} ${args.join(" ")} failed: ${result.error?.message ?? result.stderr}`);
  return result.stdout;
}

/** Loads a set in real Ruby. `source` is a scratch copy of the files that it loaded, and `expected` their true ancestors. */
export function reflect(loader) {
  const out = mkdtempSync(join(scratch, "set-"));
  run("ruby", ["-W0", beside("reflect.rb"), loader, out]);
  return {
    name: basename(loader, ".rb"),
    source: join(out, "src"),
    expected: JSON.parse(readFileSync(join(out, "expected.json"), "utf8")),
  };
}

/** Loads a set with the text of its files taken from a copy. `sides` has the public methods and ancestors of each `Name#` and `Name.`. */
export function publicMethods(loader, copy) {
  return JSON.parse(run("ruby", ["-W0", beside("public-methods.rb"), loader, copy]));
}

/** Runs the built command line in a folder, on that folder's files alone, and parses its JSON. */
export function mixinLens(args, cwd) {
  const env = { ...process.env, XDG_CACHE_HOME: join(scratch, "cache") };
  return JSON.parse(
    run(
      process.execPath,
      [beside("../../dist/cli.js"), ...args, "--no-gems", "--format", "json"],
      { cwd, env },
      [0, 1],
    ),
  );
}
