import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{server,client}/test/**/*.test.ts"],
    // The files of a worker share the product's modules, the parsers and one Ruby. Each costs seconds to start.
    isolate: false,
    // The default leaves a core free, which is half of a small machine.
    maxWorkers: Math.min(availableParallelism(), 8),
    // The random tests make thousands of graphs that are dropped at once. With this much room, few are ever copied.
    execArgv: ["--min-semi-space-size=64", "--max-semi-space-size=64"],
    // No test measures speed, and some start processes on a machine that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
