/** The paper's algorithms from start to end, each with the approximation factor that it can claim for the run. */

import type { Task } from "../../../base/work.js";
import type { Relaxation } from "../../../lp/relaxation/relaxation.js";
import { isPaperModel } from "../../../model/problem.js";
import type { Run } from "../../engine/run.js";
import { noteOptimum, startRelaxation } from "../proof/relaxation-methods.js";
import { iterativeRounding } from "./iterative.js";
import { type Candidate, candidate, mostProfitable, type Rounding, round } from "./round.js";

/** F is at least this fraction of the LP's objective L. */
const COVERAGE_FACTOR = 1 - 1 / Math.E;

/** Algorithm 1, or Algorithm 2 where a cluster binds. */
export function* pipage(run: Run): Task {
  const relaxation = startRelaxation(run);
  relaxation.byGreedy();
  yield;
  if (relaxation.optimum === null) run.monitor.begin("relaxation", relaxation.suitsSimplex ? "simplex" : "PDHG");
  yield* relaxation.solve();
  conclude(run, yield* roundRelaxation(run, relaxation, COVERAGE_FACTOR));
}

/** Algorithm 2 on GREEDY's solution. Profits add up, so F is the LP's objective itself. */
export function* greedyLpRounding(run: Run): Task {
  const relaxation = startRelaxation(run);
  relaxation.byGreedy();
  yield;
  conclude(run, yield* roundRelaxation(run, relaxation, 1));
}

/**
 * Algorithm 3. Where its condition fails, the candidates of `greedyLpRounding` are added, which secures the factor ⅓.
 */
export function* iterative(run: Run): Task {
  const { problem } = run;
  const relaxation = startRelaxation(run);
  relaxation.byGreedy();
  yield;
  const { iterated, conditionHeld } = yield* iterate(run, relaxation);
  if (conditionHeld)
    return conclude(run, { fBefore: relaxation.value, fAfter: relaxation.value, candidates: [iterated], share: 1 / 2 });
  run.incumbent.offer(problem, iterated.assignment);
  const fallback = yield* roundRelaxation(run, relaxation, 1);
  if (fallback) conclude(run, { ...fallback, candidates: [iterated, ...fallback.candidates] });
}

/** Runs Algorithm 3 after `relaxation.byGreedy`, and claims ½ if it may. */
export function* iterate(run: Run, relaxation: Relaxation): Task<{ iterated: Candidate; conditionHeld: boolean }> {
  run.monitor.begin("rounding", "iterative rounding");
  noteOptimum(run, relaxation);
  const { assignment, conditionHeld } = yield* iterativeRounding(
    run.problem,
    relaxation.capacities,
    relaxation.efficiencyOrder(),
    run.work,
  );
  const iterated = candidate(run.problem, "iterative", assignment);
  if (conditionHeld) claim(run, 1 / 2, iterated, relaxation.value);
  return { iterated, conditionHeld };
}

/** Rounds the relaxation's point. A point within 1 − ε of the bound earns 1 − ε times the paper's factor. */
export function* roundRelaxation(
  run: Run,
  relaxation: Relaxation,
  factor = run.problem.disjoint ? 1 : COVERAGE_FACTOR,
): Task<Rounding | null> {
  run.monitor.begin("rounding", "pipage rounding");
  noteOptimum(run, relaxation);
  const point = relaxation.point();
  if (!point || !relaxation.best) return null;
  if (run.work.due(30 * point.size)) yield;
  const rounding = yield* round(run.problem, relaxation.capacities, point, run.work);
  const bound = relaxation.optimum ?? relaxation.best.bound;
  const nearness = bound > relaxation.value ? relaxation.value / bound : 1;
  if (isPaperModel(run.problem))
    claim(run, rounding.share * factor * nearness, mostProfitable(rounding.candidates), bound);
  return rounding;
}

/** Theory says that the value reaches the factor. It is checked all the same, since a near-tie can cost a whole set. */
function claim(run: Run, factor: number, { assignment, value }: Candidate, bound: number): void {
  run.incumbent.offer(run.problem, assignment);
  // Where profits were rounded up, only the incumbent knows what its answer is truly worth.
  const reached = Math.min(value, run.incumbent.cutoff - 1);
  if (reached >= factor * bound * (1 - 1e-9)) run.findings.guarantee = Math.max(run.findings.guarantee ?? 0, factor);
}

function conclude(run: Run, rounding: Rounding | null): void {
  if (!rounding) return;
  run.findings.trace = { ...rounding, candidates: [...rounding.candidates] };
  for (const { assignment, value } of rounding.candidates)
    if (value >= run.incumbent.threshold) run.incumbent.offer(run.problem, assignment);
}
