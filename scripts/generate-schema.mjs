// Writes the JSON schema of .mixin-lens.yml from the list of rules.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = new URL("..", import.meta.url);
const { outputFiles } = await build({
  stdin: { contents: 'export { configSchema } from "./server/src/workspace/config/schema";', resolveDir: fileURLToPath(root) },
  bundle: true, platform: "node", format: "esm", write: false,
});
const { configSchema } = await import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
mkdirSync(new URL("schema", root), { recursive: true });
writeFileSync(new URL("schema/mixin-lens.schema.json", root), `${JSON.stringify(configSchema(), undefined, 2)}\n`);
