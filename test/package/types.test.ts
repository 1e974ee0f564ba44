/** The declarations, under our own TypeScript and under the oldest one that the manual promises. */

import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { ROOT, scratchFolder, textOf } from "../support/files.js";

/** The first stable release of its line. */
const OLDEST = "5.7.2";

const folder = scratchFolder();
const ownCompiler = join(ROOT, "node_modules/.bin/tsc");

const FUNCTIONS = {
  coverpack: "solve solveAsync cheapest cheapestAsync nearest nearestAsync sweep sweepNearest".split(" "),
  "coverpack/node": ["solveParallel", "cheapestParallel", "nearestParallel"],
};
const names = Object.values(FUNCTIONS).flat();
const imports = Object.entries(FUNCTIONS).map(([entry, own]) => `import { ${own} } from "${entry}";`);
const named = (more = "", item = "") =>
  `{ items: [{ id: "a", ${item} }], knapsacks: [{ id: "k", capacity: 1 }], ${more} }`;
const typed = (more = "") => `{ profits: [1], costs: [1], capacities: [1], ${more} }`;
const call = (name, instance, options = "{}") =>
  `${name}(${instance}, ${name.startsWith("sweep") ? "[1], " : ""}${options})`;

const TYPOS = [
  ...names.flatMap((name) => [
    ["maxSet", call(name, named("maxSet: 1"))],
    ["proft", call(name, named("", "proft: 1"))],
    ["knapsack", call(name, named().replace("knapsacks", "knapsack"))],
    ["clustrOf", call(name, typed("clustrOf: [0]"))],
    ["timeLimt", call(name, named(), "{ timeLimt: 1 }")],
    ["timeLimt", call(name, typed(), "{ timeLimt: 1 }")],
  ]),
  ["timeLimt", `sweep(${named()}, { scales: [1], timeLimt: 1 })`],
  ["maxSet", `sweep(${named("maxSet: 1")}, { scales: [1] })`],
];

const entries = Object.keys(JSON.parse(textOf("package.json")).exports).filter((key) => /^\.(\/\w+)?$/.test(key));
const VALID = [
  ...imports,
  ...entries.map((entry, at) => `export * as entry${at} from "coverpack${entry.slice(1)}";`),
  'import type { Instance, Result, TypedInstance } from "coverpack";',
  "type Names<T> = T extends readonly { result: infer R }[] ? Names<R> : T extends { unassigned: (infer N)[] } ? N : never;",
  "declare function namesOf<T>(result: T): 0 extends 1 & Names<T> ? unknown : Names<T>;",
  ...names.flatMap((name) => [
    `namesOf(await ${call(name, named())}) satisfies string;`,
    `namesOf(await ${call(name, 'JSON.parse("")')}) satisfies string;`,
    `namesOf(await ${call(name, typed())}) satisfies number;`,
    `${call(name, named('clusters: [{ id: "c", maxSets: 1 }]', 'count: "unlimited", group: null'))};`,
    "// @ts-expect-error: the two forms do not mix.",
    `${call(name, named("profits: [1]"))};`,
  ]),
  "declare const either: Instance | TypedInstance;",
  "solve(either).value satisfies number;",
  "declare const read: Required<Instance>;",
  "[read.clusters[0].capacity, read.items[0].count ?? 1] satisfies number[];",
  "declare const returned: ReturnType<typeof solve>;",
  "returned satisfies Result<number>;",
];

beforeAll(() => {
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  execFileSync("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", `typescript@${OLDEST}`], {
    cwd: folder,
  });
  const installed = join(folder, "node_modules/coverpack");
  execFileSync(ownCompiler, ["--emitDeclarationOnly", "--outDir", join(installed, "dist")], { cwd: ROOT });
  copyFileSync(join(ROOT, "package.json"), join(installed, "package.json"));
});

it("the manual names the oldest TypeScript that is tested", () => {
  expect(textOf("docs/api.md")).toContain(`TypeScript ${OLDEST.replace(/\.\d+$/, "")} or later`);
});

describe.each([
  ["our own TypeScript", ownCompiler],
  [`TypeScript ${OLDEST}`, join(folder, "node_modules/.bin/tsc")],
])("%s", (_, compiler) => {
  const compile = (lines) => {
    writeFileSync(join(folder, "main.ts"), lines.join("\n"));
    const flags = "--noEmit --strict --pretty false --module nodenext --target es2022 --lib es2022".split(" ");
    return spawnSync(compiler, [...flags, "main.ts"], { cwd: folder, encoding: "utf8" });
  };

  it("accepts every entry, and knows whether a result has ids or indices", () => {
    expect(compile(VALID)).toMatchObject({ stdout: "", status: 0 });
  });

  it("names a misspelt key", () => {
    const errors = compile([...imports, ...TYPOS.map(([, code]) => `${code};`)]).stdout.split(/^(?=main\.ts\()/m);
    const isNamed = ([typo], at) =>
      errors.some(
        (error) =>
          error.startsWith(`main.ts(${imports.length + at + 1},`) && error.includes(`'${typo}' does not exist`),
      );
    expect(TYPOS.filter((typo, at) => !isNamed(typo, at))).toEqual([]);
  });
});
