/**
 * A Lagrangian heuristic for group rows. It searches for the most weighted value, repairs the selection and offers it. Then a group
 * that was short gains weight, and one that had value to spare loses some. It needs no answer to start from.
 */

import type { Task } from "../../../base/work.js";
import { earningsOf } from "../../../model/earning/binary.js";
import { type GroupRows, groupSlacks } from "../../../model/group-rows.js";
import type { Assignment, Problem } from "../../../model/problem.js";
import { fill } from "../../construction/greedy.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { batchesOf } from "../../packing/batches.js";
import { packSelection } from "../../packing/pack-selection.js";
import { belowBestCost } from "../../presolve/core.js";
import { Solution } from "../../state/solution.js";
import { Annealer } from "./anneal.js";
import { ALLOWED_VIOLATION, medianLossTemperature } from "./anneal-rounds.js";
import { MAX_WEIGHT, weightsOfBound, withWeightedProfits } from "./weighted.js";

/** The logarithm of a weight moves by a step of its own, which grows while it keeps its direction and shrinks when that turns. */
const STEP = { first: 0.1, min: 0.005, max: 0.4, growth: 1.3, shrinking: 0.5 } as const;
/** The annealing of one stage gets this much work for each nonzero and each set, and each stage gets a little more than the last. */
const STAGE = { workPerNonzero: 10, workPerSet: 300, growth: 1.03, maxFactor: 20 } as const;

export const groupWeighting: Method = {
  name: "group weighting",
  phase: "search",
  needs: [],
  appliesTo: ({ problem }) => problem.groupRows !== null,
  start: searchByWeights,
};

/** The weight of each group row, as a multiple of the weight of the other items. */
class Weights {
  readonly weight: Float64Array;
  /** Signed. */
  private readonly step: Float64Array;

  /** The weights start from the multipliers of the run's bound. */
  constructor(rows: GroupRows, { incumbent: { certificate } }: Run) {
    this.weight = weightsOfBound(rows, certificate);
    this.step = new Float64Array(rows.lower.length);
  }

  /** `slack` is by row. */
  adapt(slack: Float64Array): void {
    const { weight, step } = this;
    for (let row = 0; row < weight.length; row++) {
      const direction = slack[row] < 0 ? 1 : -1;
      const factor = direction * step[row] > 0 ? STEP.growth : STEP.shrinking;
      const size = step[row] === 0 ? STEP.first : Math.max(STEP.min, Math.min(STEP.max, factor * Math.abs(step[row])));
      weight[row] = Math.max(1, Math.min(MAX_WEIGHT, weight[row] * Math.exp(direction * size)));
      step[row] = weight[row] > 1 ? direction * size : 0;
    }
  }
}

function* searchByWeights(problem: Problem, run: Run): Task {
  const { incumbent, work } = run;
  const rows = problem.groupRows as GroupRows;
  const weights = new Weights(rows, run);
  const firstLength = STAGE.workPerNonzero * problem.nonzeroCount + STAGE.workPerSet * problem.setCount;
  let selection = incumbent.bestIn(problem);
  let known = incumbent.objective;
  for (let factor = 1; ; factor = Math.min(STAGE.maxFactor, factor * STAGE.growth)) {
    // An answer that another method has found since the last stage is the better start.
    if (incumbent.objective > known) selection = incumbent.bestIn(problem);
    const weighted = withWeightedProfits(belowBestCost(problem, run), weights.weight);
    if (work.due(10 * problem.nonzeroCount)) yield;
    selection = yield* annealAndOffer(problem, weighted, selection, run, factor * firstLength);
    weights.adapt(groupSlacks(rows, earningsOf(problem, selection)));
    known = incumbent.objective;
  }
}

/** Anneals on the weighted problem, and offers the repaired selection. Returns that selection as it was, in knapsacks that it may overfill. */
function* annealAndOffer(
  problem: Problem,
  weighted: Problem,
  start: Assignment,
  run: Run,
  length: number,
): Task<Assignment> {
  const { work, random } = run;
  let first = start;
  if (!start.some((k) => k >= 0)) {
    const solution = Solution.from(weighted, null);
    yield* fill(solution, work);
    first = solution.loads.knapsackOf;
  }
  const annealer = new Annealer(weighted, first, random);
  const schedule = {
    initialTemperature: medianLossTemperature(annealer),
    allowedViolationFraction: ALLOWED_VIOLATION.ofEqualCosts,
    progress: (spent: number) => spent / length,
  };
  const placements = yield* annealer.run(schedule, work);
  const { budgets } = annealer.softBudgets;
  yield* packSelection(problem, batchesOf(budgets, placements), run, 0);
  return placements.map((v) => (v < 0 ? -1 : budgets.groups[budgets.groupOf[v]].ascending[0]));
}
