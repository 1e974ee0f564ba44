/** Native HiGHS as a peer, through SciPy. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Instance } from "../src/index.js";
import { carefulModel } from "./careful-model.js";

export interface NativeOutcome {
  optimal: boolean;
  value: number | null;
  bound: number | null;
  /** Without starting Python and reading the model. */
  seconds: number;
}

/** The version of HiGHS, or `null` where Python or SciPy is missing. */
export function nativeVersion(): string | null {
  const program = "from scipy.optimize._highspy import _core; print(_core._Highs().version())";
  const { status, stdout } = spawnSync("python3", ["-c", program], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : null;
}

export function runNative(instance: Partial<Instance>, timeLimit: number, target?: number): NativeOutcome {
  const folder = mkdtempSync(join(tmpdir(), "coverpack-"));
  try {
    const [script, model] = [fileURLToPath(new URL("native-highs.py", import.meta.url)), join(folder, "model.lp")];
    writeFileSync(model, carefulModel(instance, target));
    return JSON.parse(
      execFileSync("python3", [script, model, String(timeLimit)], {
        encoding: "utf8",
        stdio: ["ignore", "pipe", "ignore"],
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
