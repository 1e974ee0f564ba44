import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { ROOT, scratchFolder, textOf } from "../support/files.js";

const folder = scratchFolder();
const pages = [
  "README.md",
  "examples/README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const ENTRIES = {
  coverpack: "index",
  "coverpack/lp": "lp/index",
  "coverpack/mip": "mip/index",
  "coverpack/io": "io/index",
  "coverpack/node": "node/index",
  "coverpack/rounding": "rounding",
};

/** What Node prints on standard output when it is run with these arguments. */
const outputOf = (words, cwd) => execFileSync(process.execPath, words, { cwd, encoding: "utf8", stdio: "pipe" });

/** Runs a program against the source, and returns what it prints. */
function run(contents) {
  const alias = Object.fromEntries(Object.entries(ENTRIES).map(([name, file]) => [name, join(ROOT, `src/${file}.ts`)]));
  const [{ text }] = buildSync({
    stdin: { contents, loader: "ts" },
    alias,
    bundle: true,
    format: "esm",
    platform: "node",
    write: false,
  }).outputFiles;
  writeFileSync(join(folder, "program.mjs"), text);
  return outputOf([join(folder, "program.mjs")], ROOT);
}

const snippets = pages.flatMap((page) =>
  [...textOf(page).matchAll(/```ts\n(import .*?)```/gs)].map(([, code], at) => [page, at + 1, code]),
);

describe("the manual", () => {
  it.each(snippets)("%s, snippet %d, prints what its comments say", (_page, _at, code) => {
    const promised = [...code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, output]) => `${output}\n`);
    expect(promised.length).toBeGreaterThan(0);
    expect(run(code)).toBe(promised.join(""));
  });

  it("has a README command that solves an example", () => {
    const words = /npm run -s coverpack -- (solve \S+)/.exec(textOf("README.md"))[1].split(" ");
    const [, ...script] = JSON.parse(textOf("package.json")).scripts.coverpack.split(" ");
    expect(outputOf([...script, ...words], ROOT)).toMatch(/kestrel.*Optimal/s);
  });

  it.each(pages)("%s names only files that exist", (page) => {
    const links = [...textOf(page).matchAll(/\]\((?!http)([^)#]+)/g)].map(([, path]) => join(dirname(page), path));
    const sources = [...textOf(page).matchAll(/`((?:src|test|bench)\/[\w/.-]+)`/g)].map(([, path]) => path);
    expect([...links, ...sources].filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  });
});

describe("the recipes", () => {
  const recipes = [...textOf("docs/recipes.md").matchAll(/^coverpack (.*)\n# (.*)$/gm)].map(([, line, first]) => [
    line,
    first,
  ]);
  const bin = join(folder, "bin.mjs");
  beforeAll(() => {
    buildSync({
      entryPoints: [join(ROOT, "src/cli/bin.ts")],
      outfile: bin,
      bundle: true,
      platform: "node",
      format: "esm",
    });
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  });

  it("and the worked example print what the manual shows", () => {
    const commands = [...textOf("docs/model.md").matchAll(/^\$ coverpack (.*)\n([^`]*)```/gm)];
    const untimed = (text) => text.replace(/after [\d.]+ s/, "");
    expect(commands).toHaveLength(2);
    for (const [, line, shown] of commands)
      expect(untimed(outputOf([bin, ...line.split(" ")], folder))).toBe(untimed(shown));
  });

  it("are all found", () => expect(recipes).toHaveLength(23));

  it.each(recipes)("%s", (line, first) => {
    const { stdout, stderr } = spawnSync(process.execPath, [bin, ...line.split(" ")], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(stderr).toMatch(/^Read [^\n]*\n$/);
    expect(stdout.split("\n")[0]).toBe(first);
  });
});

it("the CI example picks its tests", () => {
  expect(run(textOf("examples/ci-runners/pick-tests.ts"))).toMatch(
    /^1020 changed lines.*optimal.*smoke.*browser-1: e2e-checkout.*22 minutes exercise 1000 of 1080 lines \(optimal\)\ne2e-checkout adds 390/s,
  );
});
