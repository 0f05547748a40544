import { defineConfig } from "vitest/config";

export default defineConfig({
  // Node 20 has no `using`.
  oxc: { target: "es2023" },
  test: {
    include: ["{apps,packages}/*/test/**/*.test.ts"],
    // Generous, since a software adapter compiles kernels slowly. No test asserts a time.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
