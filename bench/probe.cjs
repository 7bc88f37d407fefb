// Loaded into the process under measurement. It reports peak memory at exit, and current memory when asked.
const { writeSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

const peakBytes = () => process.resourceUsage().maxRSS * 1024;

if (isMainThread && process.send) {
  const memories = [];
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct: (Memory, args) => memories[memories.push(new Memory(...args)) - 1],
  });
  process.on("message", () => {
    globalThis.gc();
    process.send({
      heap: process.memoryUsage().heapUsed,
      wasm: memories.reduce((sum, { buffer }) => sum + buffer.byteLength, 0),
      peak: peakBytes(),
    });
  });
} else if (isMainThread) {
  process.on("exit", () => writeSync(3, String(peakBytes())));
}
