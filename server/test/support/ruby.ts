import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { DefaultRubyVM } from "@ruby/wasm-wasi/dist/node";
import { splitFiles } from "./project";

const beside = (name) => readFile(new URL(name, import.meta.url), "utf8");
let compiled;
let machine;

async function startRuby() {
  compiled ??= await WebAssembly.compile(
    await readFile(createRequire(import.meta.url).resolve("@ruby/3.4-wasm-wasi/dist/ruby+stdlib.wasm")),
  );
  const { vm } = await DefaultRubyVM(compiled);
  const runner = vm.eval(await beside("runner.rb"));
  const text = (value) => vm.eval(`["${Buffer.from(value).toString("hex")}"].pack("H*").force_encoding("UTF-8")`);
  runner.call("provide_active_support", text(await beside("active_support.rb")));
  return { runner, text };
}

/**
 * Runs a fixture in real Ruby 3.4: main.rb, or else every file in order. `error` is "Class: message" if it raised.
 * `require "active_support/all"` gives the macros of active_support.rb. Programs share a machine until one changes Ruby's own classes.
 */
export async function runRuby(fixture) {
  machine ??= await startRuby();
  const { runner, text } = machine;
  const { reusable, ...result } = JSON.parse(runner.call("run", text(JSON.stringify(splitFiles(fixture)))).toString());
  if (!reusable) machine = undefined;
  return result;
}
