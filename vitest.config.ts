import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** Vitest starts the largest files first, but the manual's examples take longest, and their file is short. */
class ManualFirst extends BaseSequencer {
  async sort(files) {
    const isManual = ({ moduleId }) => Number(moduleId.endsWith("cases/docs.test.ts"));
    return (await super.sort(files)).sort((a, b) => isManual(b) - isManual(a));
  }
}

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
    sequence: { sequencer: ManualFirst },
  },
});
