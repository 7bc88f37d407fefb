// Writes server/src/graph/core-table.json by reflection in real Ruby (WebAssembly). Run it with `npm run generate:core`.
import { readFile, writeFile } from "node:fs/promises";
import { DefaultRubyVM } from "@ruby/wasm-wasi/dist/node";

const wasm = await readFile(new URL(import.meta.resolve("@ruby/4.0-wasm-wasi/dist/ruby.wasm")));
const { vm } = await DefaultRubyVM(await WebAssembly.compile(wasm));
const table = JSON.parse(vm.eval(await readFile(new URL("reflect-core.rb", import.meta.url), "utf8")).toString());
const rows = table.namespaces.map((entry) => JSON.stringify(entry)).join(",\n");
await writeFile(
  new URL("../server/src/graph/core-table.json", import.meta.url),
  `{"ruby":${JSON.stringify(table.ruby)},"namespaces":[\n${rows}\n]}\n`,
);
