/** Native HiGHS on the textbook model of an everyday case. */
import { type NativeOutcome, runNativeModel } from "../native.js";
import { directionOf, type Outcome } from "../outcome.js";
import type { EverydayCase } from "./case.js";
import { normalise } from "./normalise.js";
import { lpOf } from "./textbook-model.js";

export type PeerOutcome = Omit<Outcome, "work">;

function statusOf({ optimal, infeasible, value }: NativeOutcome): string {
  if (optimal) return "optimal";
  if (infeasible) return "infeasible";
  return value === null ? "unknown" : "feasible";
}

/**
 * The textbook method for the least worst distance: a bisection over the distances that occur, with a covering program
 * for each. The seconds of all programs add up.
 */
function bisect(problem: EverydayCase, timeLimit: number): PeerOutcome {
  const distances = normalise(problem).items.flatMap(({ offers }) => offers.map(({ amount }) => amount));
  const radii = [...new Set(distances)].sort((a, b) => a - b);
  // No radius before `low` serves every item, and the one at `high` does, if there is one.
  let [low, high, seconds] = [0, radii.length, 0];
  while (low < high && seconds < timeLimit) {
    const middle = (low + high) >> 1;
    const run = runNativeModel("highs", lpOf(problem, { radius: radii[middle] }), timeLimit - seconds);
    seconds += run.seconds;
    if (run.value !== null) high = middle;
    else if (run.infeasible) low = middle + 1;
    else break;
  }
  const [value, bound] = [radii[high] ?? null, radii[low] ?? Infinity];
  const isDone = low === high;
  const outcome = { optimal: isDone && value !== null, infeasible: isDone && value === null, value, bound, seconds };
  return { status: statusOf(outcome), value, bound, seconds };
}

export function runHighsOn(problem: EverydayCase, timeLimit: number): PeerOutcome {
  if (problem.options.measure === "worst") return bisect(problem, timeLimit);
  const run = runNativeModel("highs", lpOf(problem), timeLimit);
  const bound = run.bound ?? directionOf(problem.goal) * Infinity;
  return { status: statusOf(run), value: run.value, bound, seconds: run.seconds };
}
