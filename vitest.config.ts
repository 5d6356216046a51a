import { defineConfig } from "vitest/config";
import { V8_FLAGS } from "./src/cli/tuning.js";

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "page" ? ["properties/*.browser.ts"] : ["src/**/*.test.ts", "properties/**/*.test.ts"],
    globalSetup: "scripts/test-environment.js",
    maxWorkers: 2,
    execArgv: [...V8_FLAGS],
    // A worker loads each module once, for all its files. So a test must leave no module or global changed.
    isolate: false,
    // No test is timed: the limit only ends a hang, so it leaves room for a busy machine.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
