import { defineConfig } from "vitest/config";
import { playerModels } from "./packages/player/vite-plugin.ts";
import { simdKernels } from "./packages/simd/vite-plugin.ts";

export default defineConfig({
  plugins: [playerModels(), simdKernels()],
  // Node 20 has no `using`.
  oxc: { target: "es2023" },
  test: {
    include: ["{apps,packages}/*/test/**/*.test.ts", "testing/*.test.ts"],
    // So a loop over nothing, or a branch that is never taken, fails its test.
    expect: { requireAssertions: true },
    globalSetup: "testing/setup.ts",
    // Most tests keep one core busy, and the default would leave one idle.
    maxWorkers: "100%",
    // Generous, since a software adapter compiles kernels slowly, and another suite may run. No test asserts a time.
    testTimeout: 480_000,
    hookTimeout: 480_000,
  },
});
