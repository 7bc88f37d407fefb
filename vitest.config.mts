import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{server,client}/test/**/*.test.ts"],
    // These need a real editor: see `npm run test:editor`.
    exclude: ["client/test/editor/**"],
    // No test measures speed, and some start processes on a machine that may be busy.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
