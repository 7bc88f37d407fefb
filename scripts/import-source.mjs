import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Imports a TypeScript module of the project, by its path from the project's root. */
export async function importSource(path) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(`../${path}`, import.meta.url))],
    bundle: true,
    platform: "node",
    format: "esm",
    write: false,
    // The parser's runtime needs to know where its own file lies.
    alias: { "web-tree-sitter": import.meta.resolve("web-tree-sitter") },
    external: ["file:*"],
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}
