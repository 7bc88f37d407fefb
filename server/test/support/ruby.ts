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
  const { vm, instance } = await DefaultRubyVM(compiled);
  // No value is kept on this side, since none would outlast a `reset`.
  const call = (name, text) =>
    vm
      .eval(`FixtureRunner.${name}(["${Buffer.from(text).toString("hex")}"].pack("H*").force_encoding("UTF-8"))`)
      .toString();
  vm.eval(await beside("runner.rb"));
  call("provide_active_support", await beside("active_support.rb"));
  // Between calls, all of Ruby's state is in its memory. Copying that back is some fifty times cheaper than a new start.
  const memory = () => new Uint8Array(instance.exports.memory.buffer);
  const clean = memory().slice();
  return { call, reset: () => memory().set(clean) };
}

/**
 * Runs a fixture in real Ruby 3.4: main.rb, or else every file in order. `error` is "Class: message" if it raised.
 * `require "active_support/all"` gives the macros of active_support.rb. Programs share a machine, which is reset after one that changes Ruby's own classes.
 */
export async function runRuby(fixture) {
  const { call, reset } = await (machine ??= startRuby());
  try {
    const { reusable, ...result } = JSON.parse(call("run", JSON.stringify(splitFiles(fixture))));
    if (!reusable) reset();
    return result;
  } catch (error) {
    // It stopped halfway through a call.
    machine = undefined;
    throw error;
  }
}
