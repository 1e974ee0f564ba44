/**
 * Descent by fast interchange (Whitaker, 1983): each chosen set in turn gives way to the set that would do best in its place,
 * until a sweep gains little. A swap is better if it gives a better objective, or the same one with more value or less cost.
 */

import { indicesWhere } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { earningError } from "../../model/earning/degrees.js";
import { GroupLedger } from "../../model/earning/group-ledger.js";
import { objectiveAt, objectiveOf } from "../../model/objective.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { costOf } from "../../model/target.js";
import type { Incumbent } from "../engine/incumbent.js";
import { type CoverageState, coverageStateOf } from "../state/coverage.js";
import { Loads } from "../state/loads.js";
import { type Replacer, replacementsFor } from "../state/replacements.js";

/** The descent ends after a sweep that gains less than this fraction of what the first one gained. */
const MIN_SWEEP_GAIN = 0.003;

/** Improves an assignment and offers it, also if the run is stopped halfway. */
export function* descendAndOffer(problem: Problem, start: Assignment, incumbent: Incumbent, work: Work): Task {
  const loads = new Loads(problem);
  loads.adopt(start);
  const descent = new Descent(loads, work);
  try {
    yield* descent.run();
  } finally {
    if (descent.coverage.value >= incumbent.threshold) incumbent.offer(problem, loads.knapsackOf);
  }
}

class Descent {
  readonly coverage: CoverageState;
  private readonly problem: Problem;
  private readonly replacements: Replacer;
  private readonly groups: GroupLedger | null;
  /** A set far away can come in too: the one that gains most. It is looked up again whenever its gain has fallen. */
  private distant = -1;
  private distantGain = 0;

  constructor(
    private readonly loads: Loads,
    private readonly work: Work,
  ) {
    this.problem = loads.problem;
    const state = coverageStateOf(this.problem, loads.knapsackOf, 0);
    this.coverage = state;
    this.replacements = replacementsFor(state, this.#movable());
    this.groups = this.problem.groupRows && new GroupLedger(this.problem, loads.knapsackOf);
  }

  #movable(): Int32Array {
    const { setCount, required } = this.problem;
    return indicesWhere(setCount, (j) => this.loads.knapsackOf[j] >= 0 && !required[j]);
  }

  *run(): Task {
    const { problem, loads, coverage, replacements, work } = this;
    const objective = (): number => objectiveAt(problem, coverage.value, costOf(problem, loads.knapsackOf));
    for (let firstGain = 0; ; ) {
      const before = objective();
      this.distant = -1;
      for (const out of this.#movable()) {
        this.#replace(out);
        const { effort } = replacements;
        replacements.effort = 0;
        if (work.due(effort + coverage.takeEffort())) yield;
      }
      const gain = objective() - before;
      firstGain ||= gain;
      if (gain <= MIN_SWEEP_GAIN * Math.abs(firstGain)) return;
    }
  }

  #findDistant(): number {
    const { score, chosen } = this.coverage;
    if (this.distant >= 0 && !chosen[this.distant] && score[this.distant] >= this.distantGain) return this.distant;
    let best = -1;
    for (let j = 0; j < score.length; j++) if (!chosen[j] && (best < 0 || score[j] > score[best])) best = j;
    this.work.done += score.length;
    this.distant = best;
    this.distantGain = best < 0 ? 0 : score[best];
    return best;
  }

  #replace(out: number): void {
    const { problem, loads, coverage, replacements, groups } = this;
    const { sets, bonus } = replacements;
    const { score, chosen } = coverage;
    const { cost } = problem;
    const { valueWeight, costWeight } = objectiveOf(problem);
    // For the least cost, a cheaper set may lose the value that is to spare.
    const leastGain = score[out] - costWeight * Math.max(0, coverage.value - problem.target - earningError(problem));
    const distant = this.#findDistant();
    let count = replacements.find(out, leastGain);
    if (distant >= 0 && bonus[distant] === 0) sets[count++] = distant;
    const k = loads.knapsackOf[out];
    loads.remove(out);
    let best = out;
    let bestGain = score[out];
    for (let at = 0; at < count; at++) {
      const j = sets[at];
      const gain = score[j] + bonus[j];
      bonus[j] = 0;
      if (gain < leastGain || chosen[j]) continue;
      const more = gain - bestGain;
      const cheaper = cost[best] - cost[j];
      if ((valueWeight * more + costWeight * cheaper || more + cheaper) <= 0 || !loads.canComplete(j, k)) continue;
      if (groups && groups.shortfallAfter(out, j) > groups.shortfall) continue;
      best = j;
      bestGain = gain;
    }
    loads.assign(best, k);
    if (best !== out) {
      replacements.exchange(out, best);
      groups?.toggle(best, 1);
      groups?.toggle(out, -1);
    }
    this.work.done += 2 * count + (groups?.takeEffort() ?? 0);
  }
}
