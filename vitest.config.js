import os from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/fixtures/**", "test/frozen/**", "test/{frameworks,hosts}/**"],
    // By default one core is left free, which on two cores doubles the time.
    maxWorkers: os.availableParallelism(),
    // Most tests start real programs, and a loaded machine must not fail them.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
