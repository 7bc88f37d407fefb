// Bundles everything into dist/. `node esbuild.mjs --watch` rebuilds on every change.
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, context } from "esbuild";
import { thirdPartyNotices } from "./scripts/third-party-notices.mjs";

const root = fileURLToPath(new URL(".", import.meta.url));
const { resolve } = createRequire(import.meta.url);

/** The name of each bundle in dist/, and its source. */
const ENTRY_POINTS = {
  cli: "server/src/cli/main.ts",
  extension: "client/src/extension.ts",
  worker: "server/src/workspace/outlines/worker.ts",
};

/** Few runs need these large packages. In bundles of their own, they cost the others no time at start. */
const LAZY_PACKAGES = ["iconv-lite", "yaml"];

const lazyPackages = {
  name: "lazy-packages",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${LAZY_PACKAGES.join("|")})$`) }, ({ path }) => ({
      path: `./${path}.js`,
      external: true,
    }));
  },
};

const WASM_FILES = [
  resolve("web-tree-sitter/web-tree-sitter.wasm"),
  resolve("tree-sitter-ruby/tree-sitter-ruby.wasm"),
  resolve("@ruby/prism/src/prism.wasm"),
];

/** The bundles and the WebAssembly files hold other people's code, whose licences must ship with them. */
const notices = {
  name: "third-party-notices",
  setup(bundler) {
    bundler.onEnd(({ metafile }) => {
      if (!metafile) return;
      const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
      const files = [...bundled.map((path) => join(root, path)), ...WASM_FILES];
      writeFileSync(join(root, "dist/THIRD-PARTY-NOTICES.txt"), thirdPartyNotices(files));
    });
  },
};

/** Covers all that decides the outlines and findings in the cache, so that no build reads another's. */
function buildHash() {
  const folder = join(root, "server/src");
  const sources = readdirSync(folder, { recursive: true })
    .filter((name) => /\.(ts|json)$/.test(name))
    .sort();
  const hash = createHash("sha256");
  for (const file of [...sources.map((name) => join(folder, name)), ...WASM_FILES]) hash.update(readFileSync(file));
  return hash.digest("hex").slice(0, 16);
}

const watch = process.argv.includes("--watch");

const options = {
  absWorkingDir: root,
  entryPoints: { ...ENTRY_POINTS, ...Object.fromEntries(LAZY_PACKAGES.map((name) => [name, resolve(name)])) },
  plugins: [lazyPackages, notices],
  metafile: true,
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  external: ["vscode"],
  // Less text loads faster. Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  lineLimit: 160,
  sourcemap: "linked",
  sourcesContent: false,
  logLevel: watch ? "info" : "warning",
  define: {
    // A watching build outlives the sources that the hash was taken from, so it gets no cache.
    BUILD_HASH: watch ? "undefined" : JSON.stringify(buildHash()),
    BUNDLE_FOLDER: "__dirname",
    // web-tree-sitter is an ES module that passes its own location to `createRequire`, which also takes a path.
    "import.meta.url": "__filename",
  },
};

mkdirSync(join(root, "dist"), { recursive: true });
for (const file of WASM_FILES) copyFileSync(file, join(root, "dist", basename(file)));
if (watch) await (await context(options)).watch();
else await build(options).catch(() => (process.exitCode = 1));
