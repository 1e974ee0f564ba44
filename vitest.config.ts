import { defineConfig } from "vitest/config";

// No test measures time. The limits only end one that hangs.
const shared = { setupFiles: ["test/support/setup.ts"], testTimeout: 240_000, hookTimeout: 240_000, isolate: false };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...shared, name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/browser", "test/package"] } },
      // Several of these files rebuild dist, so they take turns.
      { test: { ...shared, name: "package", include: ["test/package/*.test.ts"], fileParallelism: false } },
      {
        test: { ...shared, name: "browser", globalSetup: "test/browser/build.ts", include: ["test/browser/*.test.ts"] },
      },
    ],
  },
});
