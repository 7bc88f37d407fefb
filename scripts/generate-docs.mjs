// Writes docs/rules/ from the rules' explanations.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { importSource } from "./import-source.mjs";

const folder = new URL("../docs/rules/", import.meta.url);
const { ruleDocuments } = await importSource("server/src/cli/formats/rule-markdown.ts");
const documents = ruleDocuments();
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, text] of Object.entries(documents)) writeFileSync(new URL(name, folder), text);
