import { defineConfig } from "vitest/config";

/** The tests that drive a real editor. They need programs beyond Node, so `npm test` leaves them out. */
export default defineConfig({
  test: {
    include: ["client/test/**/*.editor.ts"],
    // Each file starts an editor of its own.
    fileParallelism: false,
    reporters: "verbose",
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 200 } },
  },
});
