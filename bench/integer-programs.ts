/** Runs integer solvers in fresh processes, and checks their answers without the solver's own code. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { readMps } from "../src/io/index.js";
import { limitsOf } from "../src/io/models/write.js";
import type { Program } from "../src/lp/simplex/program.js";
import type { MipOptions, MipResult } from "../src/mip/index.js";
import { besideBench } from "./cold.js";
import { ensure, ensureClose } from "./measure.js";

export type MpsProgram = Program & { integers: number[] };

export function miplibProgram(data: string, file: string): MpsProgram {
  const { program, integers } = readMps(readFileSync(join(data, "miplib", file)), file);
  return { ...(program as Program), integers };
}

/** The objective of a point, or `null` if it is fractional or breaks a bound or a row by more than 1e-6 of its scale. */
export function objectiveOf(program: MpsProgram, values: ArrayLike<number>): number | null {
  const { objective, lower, upper, rowLower, rowUpper, columnStart, rowIndex } = program;
  const [activity, scale] = [rowLower.map(() => 0), rowLower.map(() => 1)];
  for (let j = 0; j < values.length; j++) {
    for (let e = columnStart[j]; e < columnStart[j + 1]; e++) {
      activity[rowIndex[e]] += program.values[e] * values[j];
      scale[rowIndex[e]] += Math.abs(program.values[e] * values[j]);
    }
  }
  const holds =
    program.integers.every((j) => Math.abs(values[j] - Math.round(values[j])) <= 1e-6) &&
    lower.every((min, j) => values[j] >= min - 1e-6 && values[j] <= upper[j] + 1e-6) &&
    activity.every((total, i) => Math.max(rowLower[i] - total, total - rowUpper[i]) <= 1e-6 * scale[i]);
  return holds ? objective.reduce((total, cost, j) => total + cost * values[j], program.offset) : null;
}

/** Returns `null` if the process fails, or overruns its time limit by half. */
function inFreshProcess<R>(request: {
  options: MipOptions;
  [key: string]: unknown;
}): { result: R; seconds: number } | null {
  const timeout = request.options.timeLimit && 1500 * request.options.timeLimit;
  const run = spawnSync(process.execPath, [besideBench("cold-mip.mjs")], {
    input: serialize(request),
    maxBuffer: Infinity,
    timeout,
  });
  return run.status === 0 ? deserialize(run.stdout) : null;
}

/** Throws unless the answer holds. `dist` is the folder of the build to run. */
export function checkedMip(model: MpsProgram, options: MipOptions, dist = besideBench("../dist")): MipResult {
  const reply = inFreshProcess<MipResult>({ solver: "coverpack", entry: join(dist, "mip/index.js"), model, options });
  ensure(reply !== null, "solveMip failed, or overran its limit");
  const { result } = reply as { result: MipResult };
  if (result.values)
    ensureClose(objectiveOf(model, result.values) ?? Number.NaN, result.objective as number, "the answer");
  return result;
}

/** The program as a named model, in which a column with a negative lower bound is a difference of two variables. */
function namedModel({ objective, lower, upper, rowLower, rowUpper, columnStart, rowIndex, values }: MpsProgram) {
  const constraints = Object.fromEntries(Array.from(rowLower, (min, i) => [`r${i}`, limitsOf(min, rowUpper[i])]));
  const variables: Record<string, Record<string, number>> = {};
  for (let j = 0; j < objective.length; j++) {
    const entries: [string, number][] = [["cost", objective[j]]];
    for (let e = columnStart[j]; e < columnStart[j + 1]; e++) entries.push([`r${rowIndex[e]}`, values[e]]);
    if (lower[j] !== 0 || upper[j] < Infinity) {
      constraints[`b${j}`] = limitsOf(lower[j] === 0 && upper[j] > 0 ? -Infinity : lower[j], upper[j]);
      entries.push([`b${j}`, 1]);
    }
    variables[`x${j}`] = Object.fromEntries(entries);
    if (lower[j] < 0) variables[`n${j}`] = Object.fromEntries(entries.map(([name, value]) => [name, -value]));
  }
  return { constraints, variables };
}

export const JAVASCRIPT_PEERS = { yalps: "YALPS", "javascript-lp-solver": "javascript-lp-solver" } as const;

export interface PeerOutcome {
  status: string;
  /** `null` unless its values are an answer. */
  objective: number | null;
  seconds: number;
}

/** The program must be a minimisation. */
export function runJavaScriptPeer(solver: string, program: MpsProgram, timeLimit: number): PeerOutcome {
  const { constraints, variables } = namedModel(program);
  const integers = program.integers.flatMap((j) => [`x${j}`, `n${j}`]).filter((name) => name in variables);
  const model =
    solver === "yalps"
      ? { direction: "minimize", objective: "cost", constraints, variables, integers }
      : {
          opType: "min",
          optimize: "cost",
          constraints,
          variables,
          ints: Object.fromEntries(integers.map((name) => [name, 1])),
        };
  const reply = inFreshProcess<{ status: string; variables: Record<string, number> }>({
    solver,
    model,
    options: { timeLimit },
  });
  if (!reply) return { status: "timedout", objective: null, seconds: timeLimit };
  const { status, variables: found } = reply.result;
  const values = program.objective.map((_, j) => (found[`x${j}`] ?? 0) - (found[`n${j}`] ?? 0));
  return { status, objective: objectiveOf(program, values), seconds: reply.seconds };
}
