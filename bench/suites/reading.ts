/** How fast large files are read. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { type Suite, seconds, times } from "../measure.js";

function apart(kind: string, scale: number, action: "read" | "split"): { megabytes: number; time: number } {
  const script = fileURLToPath(new URL("../read-apart.ts", import.meta.url));
  const heap = `--max-old-space-size=${action === "read" ? 1000 : 4000}`;
  return JSON.parse(
    execFileSync(process.execPath, [...process.execArgv, heap, script, kind, String(scale), action], {
      encoding: "utf8",
    }),
  );
}

export const reading: Suite = {
  name: "reading",
  run: () => ({
    header: ["File", "Size", "Read and checked", "Split into cells or lines", "Ratio", "Read at a tenth of the size"],
    rows: Object.entries({ distances: "Distances, 20,000 × 500", lcov: "LCOV, 1,100 tests" }).map(([kind, label]) => {
      const [{ megabytes, time }, split, tenth] = [
        apart(kind, 1, "read"),
        apart(kind, 1, "split"),
        apart(kind, 0.1, "read"),
      ];
      return [
        label,
        `${megabytes} MB`,
        seconds(time),
        seconds(split.time),
        times(time / split.time),
        seconds(tenth.time),
      ];
    }),
  }),
};
