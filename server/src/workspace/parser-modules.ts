import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { ParserModules } from "../syntax/parser-runtime";
import { bundledFile, isBundled } from "./bundle";
import { baseName } from "./paths";

let loading: Promise<ParserModules> | undefined;

/** @param file Its path among the packages. The build copies it beside the bundles. */
async function compile(file: string): Promise<WebAssembly.Module> {
  const path = isBundled ? bundledFile(baseName(file)) : createRequire(__filename).resolve(file);
  return WebAssembly.compile(await readFile(path));
}

/** Compiles the parsers and the Ruby grammar, once in a process. */
export function loadParserModules(): Promise<ParserModules> {
  return (loading ??= Promise.all([
    compile("web-tree-sitter/web-tree-sitter.wasm"),
    compile("tree-sitter-ruby/tree-sitter-ruby.wasm"),
    compile("@ruby/prism/src/prism.wasm"),
  ]).then(([runtime, grammar, prism]) => ({ runtime, grammar, prism })));
}
