/**
 * Enumeration for an answer of few sets among dense ones, as in a reach study, where the LP is far too high. Coverage is
 * submodular, so r more sets add at most the r largest gains that single sets have now (Nemhauser, Wolsey and Fisher, 1978).
 * The search is depth first, and tries the sets by falling gain, so that bound falls with each set that it has done.
 */

import { indicesWhere, sortBy } from "../../../base/arrays.js";
import { type Task, WORK } from "../../../base/work.js";
import { SETS } from "../../../model/limits.js";
import { costAllowedFor } from "../../../model/objective.js";
import type { Problem } from "../../../model/problem.js";
import type { Incumbent } from "../../engine/incumbent.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { Loads } from "../../state/loads.js";
import { Solution } from "../../state/solution.js";

/** The method is for problems in which at most this many sets fit. */
const MAX_DEPTH = 8;

export const fewSets: Method = {
  name: "submodular enumeration",
  phase: "proof",
  needs: ["binary", "overlapping", "one knapsack"],
  appliesTo: ({ problem }, { incumbent }) => holdsFewSets(problem, incumbent),
  start: enumerateFewSets,
};

export function holdsFewSets(problem: Problem, incumbent: Incumbent): boolean {
  return mostNewSets(problem, incumbent) <= MAX_DEPTH;
}

/** How many sets a better answer could have beside the required ones. There must be just one knapsack. */
function mostNewSets(problem: Problem, incumbent: Incumbent): number {
  const loads = requiredLoads(problem);
  if (!loads) return Infinity;
  const open = indicesWhere(problem.setCount, (j) => loads.knapsackOf[j] < 0 && loads.canAssign(j, 0));
  let room = roomOf(loads, incumbent);
  const count = sortBy(open, problem.cost).findIndex((j) => {
    room -= problem.cost[j];
    return room < 0;
  });
  return Math.min(count < 0 ? open.length : count, loads.left(SETS, 0));
}

function requiredLoads(problem: Problem): Loads | null {
  const loads = new Loads(problem);
  return loads.adopt(Int32Array.from(problem.required, (required) => required - 1)) ? loads : null;
}

/** The cost that may still be added, if the answer is to enter the incumbent's list. */
function roomOf(loads: Loads, incumbent: Incumbent): number {
  return Math.min(loads.room(0), costAllowedFor(loads.problem, incumbent.entryCutoff) - loads.load[0]);
}

/** Offers every selection that could enter the incumbent's list, so it finds the true runners-up too. */
export function* enumerateFewSets(problem: Problem, { incumbent, work }: Run): Task {
  const { cost, sideRows } = problem;
  const solution = new Solution(requiredLoads(problem) as Loads);
  const { loads, coverage } = solution;
  const { score } = coverage;
  const offerIfGood = (value: number): void => {
    if (value >= incumbent.threshold && !loads.breaksSideRow) incumbent.offer(problem, loads.knapsackOf);
  };

  /** Tries every way of adding some of the candidates. */
  function* extend(candidates: Int32Array): Task {
    const room = roomOf(loads, incumbent);
    const open = candidates.filter(
      (j) => score[j] + sideRows.dropLocked[j] > 0 && cost[j] <= room && loads.canAssign(j, 0),
    );
    const order = sortBy(open, score).reverse();
    const leastCost = order.reduce((least, j) => Math.min(least, cost[j]), Infinity);
    if (work.due(WORK.setUp + WORK.sort * candidates.length + coverage.takeEffort())) yield;
    /** How many more sets could come in with this much room, and `taken` slots fewer. */
    const countFor = (left: number, taken: number): number =>
      Math.min(loads.left(SETS, 0) - taken, leastCost > 0 ? Math.floor(left / leastCost) : Infinity);
    const gainOf = (from: number, count: number): number => {
      let total = 0;
      for (let at = from; at < Math.min(order.length, from + count); at++) total += score[order[at]];
      return total;
    };
    for (let at = 0; at < order.length && coverage.value + gainOf(at, countFor(room, 0)) >= incumbent.threshold; at++) {
      const j = order[at];
      const value = coverage.value + score[j];
      const further = countFor(room - cost[j], 1);
      if (value + gainOf(at + 1, further) < incumbent.threshold) continue;
      loads.assign(j, 0);
      offerIfGood(value);
      if (further > 0) {
        coverage.add(j);
        yield* extend(order.subarray(at + 1));
        coverage.remove(j);
      }
      loads.remove(j);
    }
  }

  offerIfGood(coverage.value);
  yield* extend(indicesWhere(problem.setCount, (j) => !coverage.chosen[j]));
  incumbent.tighten(-Infinity);
}
