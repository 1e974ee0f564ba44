/**
 * Where copies are plentiful, knapsacks hardly compete for them, and each is a bounded knapsack problem of its own. This solves them in
 * turn. If no knapsack lacked a copy that an earlier one took, the sum of their bounds is a bound.
 */

import { largest, sum } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import { bundleSizes } from "../../../model/bundles.js";
import { sumAt } from "../../../model/indices.js";
import { emptyAssignment, type Problem } from "../../../model/problem.js";
import { fillAndOffer } from "../../construction/greedy.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { dealBundles, kindsOf } from "../../formulations/counts/kinds.js";
import { solveKnapsack } from "../../packing/knapsack.js";
import { Solution } from "../../state/solution.js";

/** Finding the kinds does not yield, and neither does listing the bundles of one knapsack. */
const MAX_SETS = 20_000;
/** Each knapsack looks at every kind, so the time and the memory grow with their product. */
const MAX_KINDS_TIMES_KNAPSACKS = 1e6;
/** The dynamic program of one knapsack keeps at most this many states. */
const WIDTH = 20_000;
/** Copies are plentiful if those of some kind would fill this fraction of all capacity. */
const PLENTIFUL = 0.7;

export const separateKnapsacks: Method = {
  name: "separate knapsacks",
  phase: "proof",
  needs: ["disjoint", "most value", "exact uses"],
  appliesTo: ({ problem, isKnapsack }) =>
    isKnapsack &&
    problem.knapsackCount > 1 &&
    largest(problem.copies) > 1 &&
    problem.setCount <= MAX_SETS &&
    kindsOf(problem).length * problem.knapsackCount <= MAX_KINDS_TIMES_KNAPSACKS &&
    kindsOf(problem).some((sets) => sumAt(problem.cost, sets) >= PLENTIFUL * sum(problem.capacity)),
  start: solveInTurn,
};

function* solveInTurn(problem: Problem, { incumbent, work }: Run): Task {
  const { cost, setProfit, copies, capacity, usable } = problem;
  const kinds = kindsOf(problem)
    .filter(([j]) => usable[j])
    .map((sets) => {
      const count = sumAt(copies, sets);
      const [unitCost, unitProfit] = [cost, setProfit].map((bySet) => bySet[sets[0]] / copies[sets[0]]);
      return { sets, count, left: count, unitCost, unitProfit, wanted: new Float64Array(capacity.length) };
    });
  // Rounded profits may differ between the bundles of one kind.
  let total = problem.profitScale.isRounded ? Infinity : 0;
  for (const [k, room] of capacity.entries()) {
    const bundles = kinds.flatMap((kind) => {
      const fitting = kind.unitCost > 0 ? Math.min(kind.count, Math.floor(room / kind.unitCost)) : kind.count;
      if (kind.left < fitting) total = Infinity;
      return bundleSizes(Math.min(fitting, kind.left), 1).map((size) => ({ kind, size }));
    });
    const costs = Float64Array.from(bundles, ({ kind, size }) => size * kind.unitCost);
    const profits = Float64Array.from(bundles, ({ kind, size }) => size * kind.unitProfit);
    const { chosen, bound } = yield* solveKnapsack(costs, profits, room, WIDTH, work);
    total += bound;
    for (const { kind, size } of Array.from(chosen, (at) => bundles[at])) {
      kind.wanted[k] += size;
      kind.left -= size;
    }
    if (work.due(100 * bundles.length)) yield;
  }
  incumbent.tighten(total);
  const assignment = emptyAssignment(problem);
  for (const { sets, wanted } of kinds) {
    dealBundles(problem, sets, wanted, assignment);
    if (work.due(sets.length * wanted.length)) yield;
  }
  yield* fillAndOffer(Solution.from(problem, assignment), incumbent, work);
}
