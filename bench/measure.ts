/** What every suite shares: its shape, the clock, the check that comes before a time counts, and the formats. */
import { type Instance, type Result, type SolveOptions, solve, verify } from "../src/index.js";

export interface Table {
  header: string[];
  rows: (string | number)[][];
  /** A sentence below the table. */
  summary?: string;
}

export interface Suite {
  name: string;
  needsData?: boolean;
  /** It runs native HiGHS. */
  needsScipy?: boolean;
  /** `data` is the folder of public files, if one was given. */
  run: (data: string) => Table | Promise<Table>;
}

export function timed<T>(action: () => T): [result: T, seconds: number] {
  const started = performance.now();
  const result = action();
  return [result, (performance.now() - started) / 1000];
}

/** The median time of three runs, or the time of one if that is long. */
export function typicalTime(run: () => number): number {
  const first = run();
  return first > 3 ? first : [first, run(), run()].sort((a, b) => a - b)[1];
}

export function ensure(condition: boolean, fault: string): void {
  if (!condition) throw new Error(fault);
}

export function ensureClose(value: number | null, expected: number, what: string): void {
  ensure(
    Math.abs(Number(value) - expected) <= 1e-6 * Math.max(1, Math.abs(expected)),
    `${what}: ${value}, not ${expected}`,
  );
}

/**
 * Solves, and throws unless `verify` accepts the result and its bound is at least `known`, a value that is attained.
 */
export function checkedSolve(instance: Instance, options: SolveOptions, known = 0): Result {
  const [result] = timed(() => solve(instance, options));
  const { problems } = verify(instance, result);
  ensure(problems.length === 0, problems.join("\n"));
  ensure(result.upperBound >= known * (1 - 1e-12), `the bound ${result.upperBound} is below the known value ${known}`);
  return result;
}

export const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
export const percent = (share: number, places = 2): string => `${(100 * share).toFixed(places)}%`;
export const seconds = (time: number): string => `${Number(time.toPrecision(time < 0.1 ? 2 : 3))} s`;
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
export const count = (number: number): string => number.toLocaleString("en-US");
