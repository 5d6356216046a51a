import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "page" ? ["properties/*.browser.ts"] : ["src/**/*.test.ts", "properties/**/*.test.ts"],
    maxWorkers: 2,
    // No test is timed: the limit only ends a hang, so it leaves room for a busy machine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
