// Writes the JSON schema of .mixin-lens.yml from the list of rules.
import { mkdirSync, writeFileSync } from "node:fs";
import { importSource } from "./import-source.mjs";

const root = new URL("..", import.meta.url);
const { configSchema } = await importSource("server/src/workspace/config/schema.ts");
mkdirSync(new URL("schema", root), { recursive: true });
writeFileSync(new URL("schema/mixin-lens.schema.json", root), `${JSON.stringify(configSchema(), undefined, 2)}\n`);
