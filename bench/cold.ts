/** Runs the built package as users do: each call in a fresh process. Every answer is checked before it counts. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";
import {
  type AssignInstance,
  type CheapestInstance,
  type CheapestOptions,
  type CheapestResult,
  type Instance,
  type NearestInstance,
  type NearestOptions,
  type NearestResult,
  type Result,
  type SolveOptions,
  type TypedInstance,
  verify,
} from "../src/index.js";
import type { ThreadOptions } from "../src/node/index.js";
import { ensure, timed } from "./measure.js";

export const besideBench = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const COMMAND = besideBench("../dist/cli/bin.js");

/** The Node that runs the benchmark, and then the one that `CURRENT_NODE` names, if any. */
export function nodes(): { path: string; version: string }[] {
  return [process.execPath, ...(process.env.CURRENT_NODE ? [process.env.CURRENT_NODE] : [])].map((path) => {
    const version = spawnSync(path, ["--version"], { encoding: "utf8" }).stdout?.trim() ?? "";
    ensure(/^v\d+\./.test(version), `CURRENT_NODE: "${path}" is not the path of a node binary`);
    return { path, version };
  });
}

export interface Memory {
  /** The peak resident size of the process, Node included. */
  megabytes: number;
  /** The part of it that the call added. */
  addedMegabytes: number;
}

/** What other tasks see of an asynchronous call, in milliseconds. */
export interface Delays {
  /** Until the call returns its promise. */
  call: number;
  /** The longest that the event loop is held after that. */
  held: number;
  /** From the abort to the result, or 0 without an abort. */
  returned: number;
}

export interface Launch {
  /** The folder of the build to run. */
  dist?: string;
  /** The path of the Node to run it with. */
  node?: string;
  /** With this, the reply has `delays`, and the call is aborted after so many milliseconds. */
  abortAfter?: number;
}

/** Throws unless `verify` accepts the result. */
export function coldCall<R>(
  name: string,
  instance: AssignInstance | CheapestInstance | NearestInstance | TypedInstance,
  options: ThreadOptions & Pick<SolveOptions, "timeLimit" | "workLimit">,
  { dist = besideBench("../dist"), node = process.execPath, abortAfter }: Launch = {},
): R & Memory & { delays?: Delays } {
  const entry = join(dist, options.threads ? "node/index.js" : "index.js");
  const input = serialize({ entry, name: options.threads ? `${name}Parallel` : name, instance, options, abortAfter });
  const reply = execFileSync(node, [besideBench("cold-solve.mjs")], { input, maxBuffer: Infinity });
  const { result, delays, peakBytes, bytesBefore } = deserialize(reply);
  const faults = [
    ...verify(instance, result).problems,
    ...result.notes.filter((note: string) => note.startsWith("thread ")),
  ];
  ensure(faults.length === 0, faults.join("\n"));
  const inMegabytes = (bytes: number): number => Math.round(bytes / 2 ** 20);
  return { ...result, delays, megabytes: inMegabytes(peakBytes), addedMegabytes: inMegabytes(peakBytes - bytesBefore) };
}

/** Throws unless `verify` accepts the result and its bound is at least `known`, a value that is attained. */
export function checkedSolve(
  instance: Instance | TypedInstance,
  options: SolveOptions & ThreadOptions,
  known = 0,
  launch: Launch = {},
): Result & Memory {
  const result = coldCall<Result>("solve", instance, options, launch);
  ensure(result.upperBound >= known * (1 - 1e-12), `the bound ${result.upperBound} is below the known value ${known}`);
  return result;
}

/** Throws unless `verify` accepts the result and its bound is at most `known`, a cost that is attained. */
export function checkedCheapest(
  instance: CheapestInstance,
  options: CheapestOptions,
  known = Infinity,
): CheapestResult & Memory {
  const result = coldCall<CheapestResult>("cheapest", instance, options);
  ensure(result.lowerBound <= known * (1 + 1e-12), `the bound ${result.lowerBound} is above the known cost ${known}`);
  return result;
}

/** Throws unless `verify` accepts the result and its bound is at most `known`, a distance that is attained. */
export function checkedNearest(
  instance: NearestInstance | TypedInstance,
  options: NearestOptions,
  known = Infinity,
): NearestResult & Memory {
  const result = coldCall<NearestResult>("nearest", instance, options);
  ensure(
    result.lowerBound <= known * (1 + 1e-9),
    `the bound ${result.lowerBound} is above the known distance ${known}`,
  );
  return result;
}

/** Runs Node with these arguments, and measures the whole process. */
export function runNode(...words: string[]): { output: string; seconds: number; megabytes: number } {
  const [run, seconds] = timed(() =>
    spawnSync(process.execPath, ["--require", besideBench("report-memory.cjs"), ...words], {
      encoding: "utf8",
      maxBuffer: Infinity,
      stdio: ["ignore", "pipe", "pipe", "pipe"],
    }),
  );
  ensure(run.status === 0, run.stderr);
  return { output: run.stdout, seconds, megabytes: Math.round(Number(run.output[3]) / 1024) };
}

export function inScratchFolder<T>(action: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "coverpack-"));
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
