/**
 * The surrogate relaxation for disjoint sets: all capacity as one knapsack. Its optimum bounds the real one. Where a
 * knapsack holds many sets, its selection can nearly always be packed, which ends the run with a proof. Where rules tie
 * each set to one group of whole clusters, each group is a knapsack of its own.
 */

import { indicesWhere } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import { collapse } from "../../../lp/relaxation/budgets.js";
import { reduceCapacities } from "../../../lp/relaxation/reduced-capacities.js";
import { flaggedIn, sumAt, valuesAt } from "../../../model/indices.js";
import type { Problem } from "../../../model/problem.js";
import { spareProfit } from "../../../model/target.js";
import type { Batch } from "../../engine/hints.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { batchesOf } from "../../packing/batches.js";
import { type KnapsackAnswer, solveKnapsack } from "../../packing/knapsack.js";
import { packSelection } from "../../packing/pack-selection.js";

/** The dynamic program first keeps at most this many states, for a quick answer. Each later run keeps more. */
const FIRST_WIDTH = 4096;
const WIDENING = 5;
const MAX_WIDTH = 2 ** 19;

export const surrogateRelaxation: Method = {
  name: "surrogate relaxation",
  phase: "proof",
  needs: ["disjoint", "most value"],
  start: solveSurrogate,
};

export const complementKnapsack: Method = {
  name: "surrogate relaxation",
  phase: "proof",
  needs: ["disjoint", "least cost"],
  start: solveComplementKnapsack,
};

/**
 * For the least cost, with the capacities relaxed: the sets to leave out are a 0-1 knapsack whose capacity is the spare
 * profit.
 */
function* solveComplementKnapsack(problem: Problem, run: Run): Task {
  const { cost, setProfit, usable, required, setCount } = problem;
  const optional = indicesWhere(setCount, (j) => usable[j] === 1 && required[j] === 0);
  const [costs, profits] = [cost, setProfit].map((values) => valuesAt(values, optional));
  const all = cost.reduce((total, setCost, j) => total + setCost * usable[j], 0);
  const knapsacks = reduceCapacities(problem).ascending;
  for (let width = FIRST_WIDTH; width <= MAX_WIDTH; width *= WIDENING) {
    const { chosen, value, bound } = yield* solveKnapsack(profits, costs, spareProfit(problem), width, run.work);
    run.incumbent.tighten(bound - all);
    const isTaken = usable.slice();
    for (const at of chosen) isTaken[optional[at]] = 0;
    const batches = [{ sets: flaggedIn(isTaken), knapsacks }];
    leaveHint(problem, batches, run);
    if (value - all >= run.incumbent.cutoff) yield* packSelection(problem, batches, run, 0);
    if (value === bound) return;
  }
}

/** Each selection is left as a hint, so that a search can go on trying to pack it. */
function* solveSurrogate(problem: Problem, run: Run): Task {
  const { reduced, ascending } = reduceCapacities(problem);
  const groups = independentGroups(problem) ?? [{ sets: flaggedIn(problem.usable), knapsacks: ascending }];
  for (let width = FIRST_WIDTH; width <= MAX_WIDTH; width *= WIDENING) {
    const batches: Batch[] = [];
    let [value, bound] = [0, 0];
    for (const { sets, knapsacks } of groups) {
      const room = sumAt(reduced, knapsacks);
      const solved = yield* choose(problem, sets, room, width, run.work);
      batches.push({ sets: solved.chosen, knapsacks });
      value += solved.value;
      bound += solved.bound;
    }
    run.incumbent.tighten(bound);
    leaveHint(problem, batches, run);
    if (value >= run.incumbent.cutoff) yield* packSelection(problem, batches, run, 0);
    if (value === bound) return;
  }
}

function independentGroups(problem: Problem): Batch[] | null {
  if (!problem.hasAccess) return null;
  const budgets = collapse(problem);
  const first = budgets.firstPlacement.subarray(0, problem.setCount);
  const placements = first.map((v, j) => budgets.firstPlacement[j + 1] - v);
  if (placements.some((count) => count > 1) || budgets.groups.some(({ node }) => node !== problem.tree.root))
    return null;
  return batchesOf(
    budgets,
    first.map((v, j) => (placements[j] === 1 ? v : -1)),
  );
}

/** The required ones of `sets`, and the best of the others that fit beside them. */
function* choose(
  { cost, setProfit, required }: Problem,
  sets: Int32Array,
  room: number,
  width: number,
  work: Work,
): Task<KnapsackAnswer> {
  const [requiredSets, optional] = [1, 0].map((kind) => sets.filter((j) => required[j] === kind));
  const requiredProfit = sumAt(setProfit, requiredSets);
  const { chosen, value, bound } = yield* solveKnapsack(
    valuesAt(cost, optional),
    valuesAt(setProfit, optional),
    room - sumAt(cost, requiredSets),
    width,
    work,
  );
  const all = Int32Array.from([...requiredSets, ...chosen.map((at) => optional[at])]);
  return { chosen: all, value: requiredProfit + value, bound: requiredProfit + bound };
}

/** A selection that may break a named limit or a side row is not worth packing again and again. */
function leaveHint(problem: Problem, batches: Batch[], { hints }: Run): void {
  if (!problem.hasNamedUses && problem.sideRows.count === 0) hints.surrogateSelection = batches;
}
