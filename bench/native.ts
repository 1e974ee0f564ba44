/** Native HiGHS, SCIP and CP-SAT as peers, through the Python that `PEERS_PYTHON` names. */
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Instance } from "../src/index.js";
import { carefulModel } from "./careful-model.js";
import { besideBench, inScratchFolder } from "./cold.js";

const PYTHON = process.env.PEERS_PYTHON ?? "python3";

export const PEERS = { highs: "HiGHS", scip: "SCIP", cpsat: "CP-SAT" } as const;
export type Peer = keyof typeof PEERS;

export interface NativeOutcome {
  optimal: boolean;
  /** It is proved that there is no answer. */
  infeasible: boolean;
  value: number | null;
  bound: number | null;
  /** Without starting up and reading the model. */
  seconds: number;
}

/** The peers with their versions, or `null` if one is missing. */
export function nativeVersions(): string | null {
  const program =
    "import sys, highspy, ortools, scipy; print(highspy.Highs().version(), ortools.__version__, sys.executable)";
  const python = spawnSync(PYTHON, ["-c", program], { encoding: "utf8" });
  const [, highs, cpsat, executable] = /^(\S+) (\S+) (.+)/.exec(python.stdout ?? "") ?? [];
  if (!executable) return null;
  const banner = spawnSync(join(dirname(executable), "scip"), ["--version"], { encoding: "utf8" }).stdout ?? "";
  const scip = /SCIP version (\S+)/.exec(banner)?.[1];
  return scip ? `HiGHS ${highs}, SCIP ${scip}, CP-SAT ${cpsat}` : null;
}

export function runNative(peer: Peer, instance: Partial<Instance>, timeLimit: number, target?: number): NativeOutcome {
  return runNativeModel(peer, carefulModel(instance, target), timeLimit);
}

/** `text` is a model in LP form. With `gap`, a run that reaches that relative gap counts as optimal. */
export function runNativeModel(peer: Peer, text: string, timeLimit: number, gap = 0): NativeOutcome {
  return inScratchFolder((folder) => {
    const model = join(folder, "model.lp");
    writeFileSync(model, text);
    return runNativeFile(peer, model, timeLimit, gap);
  });
}

/** `path` is an LP or MPS file. */
export function runNativeFile(peer: Peer, path: string, timeLimit: number, gap = 0): NativeOutcome {
  const words = [besideBench("native-peer.py"), peer, path, String(timeLimit), String(gap)];
  return JSON.parse(execFileSync(PYTHON, words, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }));
}
