/**
 * For disjoint sets: all capacity as one knapsack. Its optimum bounds the real one, and where a knapsack holds many
 * sets the choice can nearly always be packed, which ends the run with a proof. Where rules tie each set to one group
 * of whole clusters, each group is a knapsack of its own.
 */

import { indicesWhere, tabulate } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { collapse } from "../../lp/relaxation/budgets.js";
import { reduceCapacities } from "../../lp/relaxation/reduced-capacities.js";
import { spareProfit } from "../../model/goal.js";
import type { Problem } from "../../model/problem.js";
import type { Method } from "../method.js";
import { SHARE } from "../method.js";
import type { Run } from "../run.js";
import { type Batch, batchesOf } from "../search/batches.js";
import { packSelection } from "../search/pack-selection.js";
import { type KnapsackAnswer, solveKnapsack } from "./knapsack.js";

/** The states that the dynamic program may keep: few at first, for a quick answer, and at last what memory allows. */
const FIRST_WIDTH = 4096;
const WIDENING = 5;
const MOST_WIDTH = 2 ** 19;

export const pooling: Method = {
  phase: "proof",
  suits: ({ problem }) => problem.disjoint,
  // It knows of no resource but cost.
  share: ({ problem }) => (problem.hasNamedUses ? SHARE.token : SHARE.decisive),
  start: (problem, run) => (problem.target === null ? proveByPooling(problem, run) : proveByLeavingOut(problem, run)),
};

/** With a target, and no regard for capacity: the dearest sets that can be left out are a knapsack within the spare profit. */
export function* proveByLeavingOut(problem: Problem, run: Run): Task {
  const { cost, setProfit, usable, required, setCount } = problem;
  const optional = indicesWhere(setCount, (j) => usable[j] === 1 && required[j] === 0);
  const [costs, profits] = [cost, setProfit].map((own) => tabulate(optional.length, (at) => own[optional[at]]));
  const all = cost.reduce((total, own, j) => total + own * usable[j], 0);
  const knapsacks = reduceCapacities(problem).ascending;
  for (let width = FIRST_WIDTH; width <= MOST_WIDTH; width *= WIDENING) {
    const { chosen, value, bound } = yield* solveKnapsack(profits, costs, spareProfit(problem), width, run.work);
    run.incumbent.tighten(bound - all);
    const isTaken = usable.slice();
    for (const at of chosen) isTaken[optional[at]] = 0;
    const batches = [{ sets: indicesWhere(setCount, (j) => isTaken[j] === 1), knapsacks }];
    if (!problem.hasNamedUses) run.pooledChoice = batches;
    if (value - all >= run.incumbent.cutoff) yield* packSelection(problem, batches, run, 0);
    if (value === bound) return;
  }
}

/** Each choice is left in the run, so that a search can go on trying to pack it. */
export function* proveByPooling(problem: Problem, run: Run): Task {
  const { reduced, ascending } = reduceCapacities(problem);
  const pools = separatePools(problem) ?? [
    { sets: indicesWhere(problem.setCount, (j) => problem.usable[j] === 1), knapsacks: ascending },
  ];
  for (let width = FIRST_WIDTH; width <= MOST_WIDTH; width *= WIDENING) {
    const batches: Batch[] = [];
    let [value, bound] = [0, 0];
    for (const { sets, knapsacks } of pools) {
      const room = knapsacks.reduce((total, k) => total + reduced[k], 0);
      const own = yield* choose(problem, sets, room, width, run.work);
      batches.push({ sets: own.chosen, knapsacks });
      value += own.value;
      bound += own.bound;
    }
    run.incumbent.tighten(bound);
    if (!problem.hasNamedUses) run.pooledChoice = batches;
    if (value >= run.incumbent.cutoff) yield* packSelection(problem, batches, run, 0);
    if (value === bound) return;
  }
}

function separatePools(problem: Problem): Batch[] | null {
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
  const [forced, optional] = [1, 0].map((kind) => sets.filter((j) => required[j] === kind));
  const secured = forced.reduce((total, j) => total + setProfit[j], 0);
  const { chosen, value, bound } = yield* solveKnapsack(
    tabulate(optional.length, (at) => cost[optional[at]]),
    tabulate(optional.length, (at) => setProfit[optional[at]]),
    forced.reduce((left, j) => left - cost[j], room),
    width,
    work,
  );
  const all = new Int32Array(forced.length + chosen.length);
  all.set(forced);
  all.set(
    chosen.map((at) => optional[at]),
    forced.length,
  );
  return { chosen: all, value: secured + value, bound: secured + bound };
}
