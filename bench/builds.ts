/** Other builds of the package, each in a scratch folder: that of a commit, and the working tree without some methods. */
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { PORTFOLIO } from "../src/algorithms/portfolio.js";
import { besideBench, inScratchFolder } from "./cold.js";
import { ensure, ensureAmong } from "./measure.js";

const ROOT = besideBench("..");

/** What the build and the suites read. */
const SOURCES = ["src", "page", "scripts", "bench", "examples", "package.json", "tsconfig.json", "LICENSE"];

/** The declaration ends with the first line that is not indented and ends in a semicolon. */
const PORTFOLIO_DECLARATION = /^(export const PORTFOLIO\b[^=]*=)(.*|[\s\S]*?^\S.*);$/m;

export const METHOD_NAMES = [...new Set(PORTFOLIO.map(({ name }) => name))];

function share(modules: string, folder: string): void {
  symlinkSync(join(ROOT, modules), join(folder, modules), "junction");
}

/** Builds with the working tree's tools. */
function build(folder: string): void {
  share("node_modules", folder);
  execFileSync("npm", ["run", "-s", "build"], { cwd: folder, stdio: ["ignore", "inherit", "inherit"] });
}

/** Calls `action` with the folder of the built commit. */
export function withCommit<T>(commit: string, action: (folder: string) => T): T {
  const found = spawnSync("git", ["rev-parse", "--verify", "--quiet", "--end-of-options", `${commit}^{commit}`], {
    cwd: ROOT,
    encoding: "utf8",
  });
  ensure(found.status === 0, `--against: "${commit}" is not a commit of this repository`);
  return inScratchFolder((folder) => {
    const archive = execFileSync("git", ["archive", found.stdout.trim()], { cwd: ROOT, maxBuffer: Infinity });
    execFileSync("tar", ["-x", "-C", folder], { input: archive });
    build(folder);
    return action(folder);
  });
}

/** Calls `action` with the folder of a built copy of the working tree, whose portfolio lacks the named methods. */
export function withoutMethods<T>(names: readonly string[], action: (folder: string) => T): T {
  ensureAmong(names, METHOD_NAMES, "a method of the portfolio");
  return inScratchFolder((folder) => {
    const filter = (path: string): boolean => basename(path) !== "node_modules";
    for (const source of SOURCES) cpSync(join(ROOT, source), join(folder, source), { recursive: true, filter });
    const path = join(folder, "src/algorithms/portfolio.ts");
    const text = readFileSync(path, "utf8");
    ensure(PORTFOLIO_DECLARATION.test(text), "src/algorithms/portfolio.ts does not declare PORTFOLIO");
    const filtered = (_: string, head: string, list: string): string =>
      `${head} (${list} as ScheduledMethod[]).filter((method) => !${JSON.stringify(names)}.includes(method.name));`;
    writeFileSync(path, text.replace(PORTFOLIO_DECLARATION, filtered));
    share("bench/node_modules", folder);
    build(folder);
    return action(folder);
  });
}
