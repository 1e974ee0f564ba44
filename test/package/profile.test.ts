/** `npm run profile`. It builds the package, so it is not part of `npm test`. */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, textOf } from "../support/files.js";

const GRAPH = "profile/flamegraph.html";
const profile = (line) =>
  spawnSync("npm", ["run", "-s", "profile", "--", ...line.split(" ")], { cwd: ROOT, encoding: "utf8" });

it("profiles the manual's command", () => {
  const [, line] = /^npm run profile -- (.*)$/m.exec(textOf("docs/profiling.md"));
  expect(profile(line)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Total distance/) });
  expect(textOf(GRAPH)).toContain(line);
});

it.each([
  ["nearest missing.csv", 2, false],
  ["cheapest examples/harbour.json --target 9999", 1, true],
])("fails as %s does", (line, status, hasGraph) => {
  expect(profile(line)).toMatchObject({ status, stderr: expect.stringContaining(`failed with exit status ${status}`) });
  expect(existsSync(join(ROOT, GRAPH))).toBe(hasGraph);
});
