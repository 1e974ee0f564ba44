/**
 * Fast interchange for the coverage `best` (Whitaker, 1983): each chosen set in turn gives way to the set that would earn
 * most in its place, until no exchange gains anything.
 */

import { indicesWhere } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import type { ScaledMinimums } from "../../model/side-rows.js";
import type { Incumbent } from "../engine/incumbent.js";
import { BestCoverage } from "../state/best-coverage.js";
import type { Solution } from "../state/solution.js";

/** The descent ends after a sweep that gains less than this fraction of what the first one did. */
const MIN_SWEEP_GAIN = 0.003;

/** Improves a solution and offers it, also if the run is stopped halfway. Under another coverage it only offers it. */
export function* interchangeAndOffer(solution: Solution, incumbent: Incumbent, work: Work): Task {
  const { problem, coverage } = solution;
  try {
    if (coverage instanceof BestCoverage) yield* descend(solution, coverage, work);
  } finally {
    if (solution.value >= incumbent.threshold) incumbent.offer(problem, solution.loads.knapsackOf);
  }
}

function* descend(solution: Solution, coverage: BestCoverage, work: Work): Task {
  const { problem, loads } = solution;
  const { score, chosen } = coverage;
  const { required, setCount, minimums } = problem;
  const sets = new Int32Array(setCount + 1);
  const bonus = new Float64Array(setCount);
  for (let firstGain = 0; ; ) {
    const before = coverage.value;
    // A set far away can come in too. The one that gains most is looked up again whenever its gain has fallen.
    let [distant, distantGain] = [-1, 0];
    for (const out of indicesWhere(setCount, (j) => chosen[j] === 1 && !required[j])) {
      if (distant < 0 || chosen[distant] || score[distant] < distantGain) {
        distant = mostGaining(coverage);
        distantGain = score[distant];
        work.done += setCount;
      }
      const k = loads.knapsackOf[out];
      let count = coverage.listReplacements(out, sets, bonus);
      if (distant >= 0 && bonus[distant] === 0) sets[count++] = distant;
      loads.remove(out);
      let [best, bestGain] = [out, score[out]];
      for (let at = 0; at < count; at++) {
        const j = sets[at];
        const gain = score[j] + bonus[j];
        bonus[j] = 0;
        if (gain <= bestGain || chosen[j] || !loads.canAssign(j, k) || (minimums && !countsAsMuch(minimums, j, out)))
          continue;
        best = j;
        bestGain = gain;
      }
      loads.assign(best, k);
      if (best !== out) {
        coverage.add(best);
        coverage.remove(out);
      }
      if (work.due(coverage.takeEffort() + 4 * count)) yield;
    }
    firstGain ||= coverage.value - before;
    if (coverage.value - before <= MIN_SWEEP_GAIN * firstGain) return;
  }
}

function mostGaining({ score, chosen }: BestCoverage): number {
  let best = -1;
  for (let j = 0; j < score.length; j++) if (!chosen[j] && (best < 0 || score[j] > score[best])) best = j;
  return best;
}

/** Whether set j does at least as much for every minimum as the set `out`. */
function countsAsMuch({ bySet: { start, index, amount } }: ScaledMinimums, j: number, out: number): boolean {
  for (let e = start[out], f = start[j]; e < start[out + 1]; e++) {
    while (f < start[j + 1] && index[f] < index[e]) f++;
    if (f === start[j + 1] || index[f] !== index[e] || amount[f] < amount[e]) return false;
  }
  return true;
}
