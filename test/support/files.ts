import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const textOf = (...path) => readFileSync(join(ROOT, ...path), "utf8");

/** A folder of the project as file name to text. */
export const tablesOf = (folder) =>
  Object.fromEntries(readdirSync(join(ROOT, folder)).map((name) => [name, textOf(folder, name)]));

/** An empty folder that is removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "coverpack-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An instance, or an instance with a result, that sits at an edge of what the solver or the verifier must handle. */
export const solverCase = (name) => JSON.parse(textOf("test/fixtures/solver", `${name}.json`));
