/**
 * Row weighting local search, for instances where nearly every item can be covered, as in set covering. Each step
 * covers one uncovered item with its best set, removes the sets that lose least until the budgets hold, and raises the
 * weight of whatever is still uncovered. Items that are hard to cover thus come to outweigh the easy ones (Gao, Yao,
 * Weise and Li, 2015).
 */

import { IndexSet } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import type { Task, Work } from "../../../base/work.js";
import type { Assignment, Problem } from "../../../model/problem.js";
import { BinaryCoverage } from "../../state/coverage.js";
import { SoftBudgets } from "../../state/soft-budgets.js";

/** Chosen sets compared for one removal. */
const SAMPLE = 150;

export class RowWeighting {
  readonly softBudgets: SoftBudgets;
  private readonly coverage: BinaryCoverage;
  private readonly uncovered: IndexSet;
  private readonly movedAt: Float64Array;
  private steps = 10;
  private effort = 0;

  constructor(
    private readonly problem: Problem,
    start: Assignment,
    private readonly random: Random,
  ) {
    this.softBudgets = new SoftBudgets(problem, start);
    this.coverage = new BinaryCoverage(problem, this.softBudgets.placementOf);
    this.uncovered = new IndexSet(problem.itemCount);
    this.movedAt = new Float64Array(problem.setCount);

    for (let i = 0; i < problem.itemCount; i++) if (this.coverage.count[i] === 0) this.uncovered.add(i);
  }

  /** Searches on until a selection is worth at least `wanted()`, and returns it as placements by set. */
  *nextChoice(wanted: () => number, work: Work): Task<Int32Array> {
    do {
      this.effort = 50;
      this.#step();
      if (work.due(this.effort + this.coverage.takeEffort())) yield;
    } while (this.softBudgets.overdrawn > 0 || this.coverage.value < wanted());
    return this.softBudgets.placementOf;
  }

  #step(): void {
    const { uncovered, softBudgets, coverage, random } = this;
    this.steps++;
    const entering = uncovered.size > 0 ? this.#bestCovering(uncovered.values[random.below(uncovered.size)]) : -1;
    if (entering >= 0) this.#toggle(entering);
    for (let must = uncovered.size === 0 && entering < 0; softBudgets.overdrawn > 0 || must; must = false) {
      const leaving = this.#cheapestToLose(entering, must);
      if (leaving < 0) break;
      this.#toggle(leaving);
    }
    if (softBudgets.overdrawn > 0 && entering >= 0) this.#toggle(entering);
    for (let at = 0; at < uncovered.size; at++)
      coverage.raiseWeight(uncovered.values[at], this.problem.profit[uncovered.values[at]]);
  }

  #bestCovering(item: number): number {
    const { coveredBy, cost, usable } = this.problem;
    const { score } = this.coverage;
    const { movedAt } = this;
    const rested = this.steps - 4 - this.random.below(8);
    let best = -1;
    let bestRatio = -1;
    for (let e = coveredBy.start[item], end = coveredBy.start[item + 1]; e < end; e++) {
      const j = coveredBy.index[e];
      const ratio = score[j] / (cost[j] + 1e-9);
      if (
        ratio < bestRatio ||
        movedAt[j] > rested ||
        !usable[j] ||
        (ratio === bestRatio && movedAt[j] >= movedAt[best])
      )
        continue;
      best = j;
      bestRatio = ratio;
    }
    this.effort += 2 * (coveredBy.start[item + 1] - coveredBy.start[item]);
    return best;
  }

  /** Among the sets that draw on an overdrawn budget, or with `any` among all. */
  #cheapestToLose(spared: number, any: boolean): number {
    const { cost, required } = this.problem;
    const { score } = this.coverage;
    const { movedAt, softBudgets } = this;
    const { values, size } = softBudgets.chosen;
    let best = -1;
    let bestRatio = Infinity;
    for (
      let n = 0, at = this.random.below(size);
      n < size && (n < SAMPLE || best < 0);
      n++, at = at + 1 === size ? 0 : at + 1
    ) {
      const j = values[at];
      const ratio = score[j] / (cost[j] + 1e-9);
      if (ratio > bestRatio || j === spared || required[j] || (ratio === bestRatio && movedAt[j] >= movedAt[best]))
        continue;
      if (!any && !softBudgets.isOverdrawing(j)) continue;
      best = j;
      bestRatio = ratio;
    }
    this.effort += 3 * Math.min(size, SAMPLE);
    return best;
  }

  #toggle(j: number): void {
    const { coverage, softBudgets, uncovered } = this;
    const { start, index } = this.problem.covers;
    const { firstPlacement } = softBudgets.budgets;
    if (coverage.chosen[j]) {
      coverage.remove(j);
      softBudgets.lift(j);
      for (let e = start[j]; e < start[j + 1]; e++) if (coverage.count[index[e]] === 0) uncovered.add(index[e]);
    } else {
      coverage.add(j);
      softBudgets.place(j, firstPlacement[j] + this.random.below(firstPlacement[j + 1] - firstPlacement[j]));
      for (let e = start[j]; e < start[j + 1]; e++) uncovered.delete(index[e]);
    }
    this.movedAt[j] = this.steps;
  }
}
