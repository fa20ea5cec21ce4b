import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/{unit,engine}/**/*.test.ts"],
    setupFiles: ["tests/support/vitest-setup.ts"],
    // Engine tests start child processes of their own, and llama.cpp crawls without a free core.
    maxWorkers: 2,
    env: { FOOTNOTE_CORES: "1" },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
