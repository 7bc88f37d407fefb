import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Ten times the corpus needs more than the 4 GB that Node allows by itself. */
const HEAP_LIMIT = "--max-old-space-size=12000";

function node(args, options) {
  const start = performance.now();
  const result = spawnSync(process.execPath, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    ...options,
  });
  if (result.status !== 0 && result.status !== 1)
    throw new Error(`node ${args.join(" ")} ended with ${result.status ?? result.signal}: ${result.stderr}`);
  return { milliseconds: performance.now() - start, stdout: result.stdout, peak: Number(result.output[3]) };
}

export function baseline(folder) {
  return Number(node([beside("baseline.mjs"), folder]).stdout);
}

/** Times one whole process of the command line. */
export function mixinLens(args, folder, cache, { gems = false } = {}) {
  const options = { cwd: folder, env: { ...process.env, XDG_CACHE_HOME: cache } };
  return node(
    [
      HEAP_LIMIT,
      "--require",
      beside("probe.cjs"),
      beside("../dist/cli.js"),
      ...args,
      ...(gems ? [] : ["--no-gems"]),
      "--format",
      "json",
    ],
    options,
  );
}
