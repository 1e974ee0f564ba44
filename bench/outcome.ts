/** The results of all three goals in one shape, and the check of one run's claims against another run. */
import type { CheapestResult, NearestResult, Result } from "../src/index.js";

export type Goal = "solve" | "cheapest" | "nearest";
export type AnyResult = Result | CheapestResult | NearestResult;

/** 1 if a larger value is better, and −1 if a smaller one is. */
export type Direction = 1 | -1;

export interface Outcome {
  readonly status: string;
  /** The value, the cost or the distance. It is `null` without an answer. */
  readonly value: number | null;
  readonly bound: number;
  readonly work: number;
  readonly seconds: number;
}

/** What a run of any solver says about the optimum. */
export type Claim = Pick<Outcome, "status" | "value" | "bound">;

/** The native solvers accept answers that break a row by about this fraction. */
const TOLERANCE = 1e-6;

export const directionOf = (goal: Goal): Direction => (goal === "solve" ? 1 : -1);

export const isProved = ({ status }: Claim): boolean => status === "optimal" || status === "infeasible";

export function outcomeOf(result: AnyResult): Outcome {
  const { status, stats } = result;
  const [value, bound] =
    "goal" in result
      ? [result.goal === "nearest" ? result.distance : result.cost, result.lowerBound]
      : [result.value, result.upperBound];
  const hasAnswer = status === "optimal" || status === "feasible";
  return { status, value: hasAnswer ? value : null, bound, work: stats.work, seconds: stats.seconds };
}

const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(a));

/** Two runs without an answer count as equal only if they also have the same status. */
export const hasSameValue = (a: Claim, b: Claim): boolean =>
  a.value === null || b.value === null ? a.status === b.status : isClose(a.value, b.value);

/** Throws if either run has an answer that the other run, on the same question, claims cannot exist. */
export function ensureConsistent(question: string, direction: Direction, runs: Record<string, Claim>): void {
  for (const [finder, { value }] of Object.entries(runs))
    for (const [claimant, claim] of Object.entries(runs)) {
      if (value === null) continue;
      const beats = (limit: number): boolean => direction * (value - limit) > 0 && !isClose(value, limit);
      const refute = (words: string): never => {
        throw new Error(`A false claim on ${question}: ${claimant} says ${words}, but ${finder} reaches ${value}`);
      };
      if (claim.status === "infeasible") refute("that there is no answer");
      if (claim.status === "optimal" && beats(Number(claim.value))) refute(`that ${claim.value} is optimal`);
      if (beats(claim.bound)) refute(`that the bound is ${claim.bound}`);
    }
}
