import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// No test measures time. The limits only end one that hangs.
const shared = { setupFiles: ["test/support/setup.ts"], testTimeout: 240_000, hookTimeout: 240_000, isolate: false };

// The properties make many short-lived objects, and a large young generation collects them less often.
const execArgv = ["--min-semi-space-size=64", "--max-semi-space-size=64"];

// These files build bundles, or start processes or threads.
const integration = [
  "test/bench/harness.test.ts",
  "test/cli/commands.test.ts",
  "test/project/manual.test.ts",
  "test/solver/threads.test.ts",
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        // The page imports the package by name, which would otherwise be its last build.
        resolve: { alias: { "coverpack/io": fileURLToPath(new URL("src/io/index.ts", import.meta.url)) } },
        test: {
          ...shared,
          execArgv,
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/browser", "test/engines", "test/package", ...integration],
        },
      },
      { test: { ...shared, name: "integration", include: integration } },
      // Several of these files rebuild dist, so they take turns.
      { test: { ...shared, name: "package", include: ["test/package/*.test.ts"], fileParallelism: false } },
      {
        test: { ...shared, name: "browser", globalSetup: "test/browser/build.ts", include: ["test/browser/*.test.ts"] },
      },
      {
        test: { ...shared, name: "engines", globalSetup: "test/browser/build.ts", include: ["test/engines/*.test.ts"] },
      },
    ],
  },
});
