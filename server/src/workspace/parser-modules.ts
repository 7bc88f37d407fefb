import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { ParserModules } from "../syntax/parser-runtime";
import { bundledFile, isBundled } from "./bundle";

let loading: Promise<ParserModules> | undefined;

async function compile(packageName: string): Promise<WebAssembly.Module> {
  const name = `${packageName}.wasm`;
  return WebAssembly.compile(
    await readFile(isBundled ? bundledFile(name) : createRequire(__filename).resolve(`${packageName}/${name}`)),
  );
}

/** Compiles the parser and the Ruby grammar, once in a process. */
export function loadParserModules(): Promise<ParserModules> {
  return (loading ??= Promise.all([compile("web-tree-sitter"), compile("tree-sitter-ruby")]).then(
    ([runtime, grammar]) => ({ runtime, grammar }),
  ));
}
