import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // Only a guard against a hang: no test asserts on time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The parsers are built once for all the files that a worker runs.
    isolate: false,
    maxWorkers: 2,
  },
});
