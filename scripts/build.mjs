/**
 * Builds the package into dist: type declarations by tsc, and JavaScript by esbuild. Node takes about a millisecond to
 * load each module, so the source is bundled into a few files. Nothing is minified, and profiles keep our function names.
 */
import { execSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { buildPage } from "./build-page.mjs";

rmSync("dist", { recursive: true, force: true });
execSync("tsc --emitDeclarationOnly", { stdio: "inherit" });
rmSync("dist/cli", { recursive: true });

const common = { bundle: true, platform: "node", target: "es2022", charset: "utf8", logLevel: "warning" };

// The entries share their code through chunks, so that there is one `InputError` class for all of them.
buildSync({
  ...common,
  entryPoints: ["index", "rounding", "lp/index", "mip/index", "io/index", "node/index", "node/coverpack-worker"].map(
    (name) => `src/${name}.ts`,
  ),
  outdir: "dist",
  format: "esm",
  splitting: true,
  chunkNames: "chunks/[hash]",
});

// No chunk has side effects, so the imports that only fix their order are needless. A user's bundler would warn of each.
for (const file of readdirSync("dist", { recursive: true }).filter((name) => name.endsWith(".js")))
  writeFileSync(`dist/${file}`, readFileSync(`dist/${file}`, "utf8").replace(/^import "\.[^"]+\.js";\n/gm, ""));

// The command is one CommonJS file, which spares the start of Node's loader for ES modules.
buildSync({
  ...common,
  entryPoints: ["src/cli/bin.ts"],
  outfile: "dist/cli/bin.js",
  format: "cjs",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
});
writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');

writeFileSync("dist/coverpack.html", buildPage());
