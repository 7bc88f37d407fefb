// Prints the milliseconds that a bare parse of a folder's Ruby files takes on one thread. Start-up and reading are not counted.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Language, Parser } from "web-tree-sitter";
import { rubyFilesIn } from "./corpus.mjs";

const texts = rubyFilesIn(process.argv[2]).map((path) => readFileSync(join(process.argv[2], path), "utf8"));
await Parser.init();
const parser = new Parser().setLanguage(
  await Language.load(fileURLToPath(import.meta.resolve("tree-sitter-ruby/tree-sitter-ruby.wasm"))),
);
const start = performance.now();
for (const text of texts) parser.parse(text).delete();
console.log(performance.now() - start);
