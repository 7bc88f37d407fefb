import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{server,client}/test/**/*.test.ts"],
    // No test measures speed, and some start processes on a machine that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
