/** The package as a user gets it. These tests need the registry and git, so they are not part of `npm test`. */

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { bundleSize } from "../../bench/bundle.js";
import { generate } from "../../bench/generate.js";
import { ROOT, scratchFolder } from "../support/files.js";

const folder = scratchFolder();
const tarball = join(folder, "coverpack.tgz");
const run = (cwd, command, ...words) => execFileSync(command, words, { cwd, encoding: "utf8", stdio: "pipe" });
const tool = (name) => join(ROOT, "node_modules/.bin", name);

const PROGRAM = `import { type Result, solve } from "coverpack";
import { readInstance } from "coverpack/io";
import { solveLp } from "coverpack/lp";
import { solveModel } from "coverpack/mip";
import { solveRelaxation } from "coverpack/rounding";
const instance = readInstance("id,cost,profit\\na,2,3\\nb,2,5", { budgets: [3] });
const result: Result = solve(instance);
// @ts-expect-error: the types know the algorithms.
const wrong: Result["algorithm"] = "magic";
const model = { optimize: "gain", opType: "max", constraints: { room: { max: 7 } }, variables: { box: { gain: 3, room: 2 } }, ints: { box: 1 } };
console.log(solveModel(model).variables.box, result.value, solveRelaxation(instance).value, solveLp({ objective: [1], rows: [] }).status, typeof WebAssembly);
`;

beforeAll(() => {
  const [{ filename }] = JSON.parse(run(ROOT, "npm", "pack", "--json", "--pack-destination", folder));
  run(folder, "mv", filename, tarball);
});

it("passes publint and attw", () => {
  expect(run(ROOT, tool("publint"), "run", tarball, "--strict")).toContain("All good");
  expect(
    JSON.parse(
      run(
        ROOT,
        tool("attw"),
        tarball,
        "--profile",
        "esm-only",
        "--exclude-entrypoints",
        "coverpack.html",
        "--format",
        "json",
      ),
    ).analysis.types,
  ).toEqual({ kind: "included" });
});

it("leaves the methods of nearest and assign out of a bundle that does not import them, and draws no warning from the bundler", () => {
  const bundled = (name) =>
    buildSync({
      stdin: { contents: `export { ${name} } from "./dist/index.js"`, resolveDir: ROOT },
      bundle: true,
      format: "esm",
      write: false,
    });
  const ofSolve = bundled("solve");
  const holders = (part) =>
    ["solve", "cheapest", "nearest", "verify", "assign"].filter((name) =>
      bundled(name).outputFiles[0].text.includes(part),
    );
  expect(["NearestRun", "leastRadius", "PatternDiving"].map(holders)).toEqual([["nearest"], ["nearest"], ["assign"]]);
  expect(holders("FleetTree")).not.toContain("verify");
  expect(ofSolve.warnings).toEqual([]);
});

it("is small in a bundle", () => {
  expect(bundleSize('export { solve } from "./src/index.js"')).toBeLessThanOrEqual(192_000);
  expect(bundleSize('export * from "./src/lp/index.js"')).toBeLessThanOrEqual(20_000);
  expect(bundleSize('export * from "./src/mip/index.js"')).toBeLessThanOrEqual(45_000);
});

describe.each([
  ["tarball", tarball],
  ["git", `git+${pathToFileURL(ROOT)}`],
])("installed by %s in an empty folder", (name, source) => {
  const cwd = join(folder, name);

  beforeAll(() => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
    writeFileSync(join(cwd, "main.ts"), PROGRAM);
    run(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  });

  it("has a working bin", () => {
    expect(run(cwd, "node_modules/.bin/coverpack", "solve", join(ROOT, "examples/harbour.json"))).toMatch(/^Value 85/);
  });

  it("starts its workers, also from a script given on the command line", () => {
    writeFileSync(join(cwd, "hard.json"), JSON.stringify(generate("random", 400)));
    const script = `import { solveParallel } from "coverpack/node";
      import { readFileSync } from "node:fs";
      const { notes, stoppedBy } = await solveParallel(JSON.parse(readFileSync("hard.json")), { threads: 2, workLimit: 1.2e8 });
      console.log(notes.length, stoppedBy);`;
    expect(run(cwd, process.execPath, "--input-type=module", "--eval", script)).toBe("0 work\n");
  });

  it("has typed entries, which also run without WebAssembly", () => {
    run(cwd, tool("tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "main.ts");
    expect(run(cwd, process.execPath, "--jitless", "main.js")).toBe("3 5 6.5 optimal undefined\n");
  });
});
