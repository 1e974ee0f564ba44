/**
 * In PDHG, no item's multiplier is above its profit times the weight of profit. That weight is 1 for the most value and the
 * target's multiplier μ for the least cost, and a group row adds its own multiplier to it. Those multipliers are not iterates.
 * They follow from a proximal step on the items' multipliers.
 */

import { sum } from "../../base/arrays.js";
import { type GroupRows, groupSlacks } from "../../model/group-rows.js";
import type { Problem } from "../../model/problem.js";
import { isFullCover, spareProfit } from "../../model/target.js";
import type { Multipliers } from "./lagrangian-bound.js";
import { typicalProfitWeight } from "./target-multiplier.js";

export interface Ceilings {
  /** Item i's multiplier is at most `factor` × `base[i]`. */
  readonly factor: number;
  readonly base: Float64Array;
  readonly canMove: boolean;
  /** What the bound needs to know of the weights, where they do not follow from the items' multipliers. */
  readonly multipliers: Pick<Multipliers, "profitWeight" | "group">;
  /** Takes the items' multipliers after a step and before they are capped, with the sizes of that step. */
  move(moved: Float64Array, step: Float64Array, primalWeight: number): void;
}

/** `estimate` is a rough size of the optimum. */
export function ceilingsFor(problem: Problem, estimate: number): Ceilings {
  const seeksValue = problem.objective === "mostValue";
  const firstWeight = seeksValue ? 1 : typicalProfitWeight(problem, estimate);
  return problem.groupRows
    ? new GroupCeilings(problem, problem.groupRows, firstWeight, seeksValue)
    : new CommonCeiling(problem, firstWeight, seeksValue);
}

/** The weight in a full cover. Infinity would give NaN where it meets a 0. */
const UNBOUNDED = 1e200;

class CommonCeiling implements Ceilings {
  factor: number;
  readonly base: Float64Array;
  readonly canMove: boolean;
  readonly multipliers = {};
  /** With a target short of a full cover, the profit that may go uncovered. Otherwise 0. */
  private readonly spare: number;

  constructor(problem: Problem, firstWeight: number, seeksValue: boolean) {
    this.base = problem.profit;
    this.spare = seeksValue || isFullCover(problem) ? 0 : spareProfit(problem);
    this.canMove = this.spare > 0;
    this.factor = seeksValue || this.canMove ? firstWeight : UNBOUNDED;
  }

  move(moved: Float64Array, step: Float64Array, primalWeight: number): void {
    this.factor = proximalTargetMultiplier(moved, step, this.base, this.spare * primalWeight, this.factor);
  }
}

/** From the last step's μ, Newton's method needs a pass or two. */
const MAX_PASSES = 12;

/**
 * PDHG's step in μ: the proximal step of −spare × max_i λ_i / p_i. It caps each item's multiplier at μ × p_i, for the μ
 * at which Σ p_i (moved_i − μ p_i) / step_i over the capped items equals `spare`.
 */
function proximalTargetMultiplier(
  moved: Float64Array,
  step: Float64Array,
  profit: Float64Array,
  spare: number,
  guess: number,
): number {
  let multiplier = guess;
  for (let pass = 0, before = -1; pass < MAX_PASSES; pass++) {
    let pressure = 0;
    let slope = 0;
    let count = 0;
    for (let i = 0; i < moved.length; i++) {
      if (moved[i] <= multiplier * profit[i] || profit[i] === 0) continue;
      const rate = profit[i] / step[i];
      pressure += rate * moved[i];
      slope += rate * profit[i];
      count++;
    }
    if (count === before && count > 0) break;
    multiplier = count === 0 ? multiplier / 2 : Math.max(0, (pressure - spare) / slope);
    before = count;
  }
  return multiplier;
}

/** Where no item is capped, the weight falls by this factor. */
const NO_PRESSURE = 0.9;
/** The common weight is found by this many steps of bisection. */
const BISECTIONS = 40;

/**
 * The same step with a weight for each group row. Write E(w) for Σ p_i (moved_i − w p_i) / step_i over a row's capped items. The row's
 * weight is the w at which E(w) equals the profit that the row can spare, or the common weight if that is higher.
 * One Newton step is taken in each iteration, from the weights of the one before.
 */
class GroupCeilings implements Ceilings {
  readonly factor = 1;
  readonly base: Float64Array;
  readonly canMove = true;
  /** By item: its row, or the place after the last row. The arrays below have that place too. */
  private readonly classOf: Int32Array;
  private readonly weight: Float64Array;
  private readonly spare: Float64Array;
  /** By row, E(w) is `pressure` − w × `slope`. */
  private readonly pressure: Float64Array;
  private readonly slope: Float64Array;
  private readonly common: number;

  constructor(
    private readonly problem: Problem,
    rows: GroupRows,
    firstWeight: number,
    private readonly seeksValue: boolean,
  ) {
    this.common = rows.lower.length;
    this.classOf = rows.rowOf.map((row) => (row < 0 ? this.common : row));
    this.base = problem.profit.map((itemProfit) => firstWeight * itemProfit);
    this.spare = Float64Array.of(...groupSlacks(rows, problem.profit), sum(problem.profit) - problem.target);
    this.weight = this.spare.map(() => firstWeight);
    this.pressure = new Float64Array(this.spare.length);
    this.slope = new Float64Array(this.spare.length);
  }

  get multipliers(): Ceilings["multipliers"] {
    const profitWeight = this.weight[this.common];
    return { profitWeight, group: this.weight.slice(0, this.common).map((weight) => weight - profitWeight) };
  }

  move(moved: Float64Array, step: Float64Array, primalWeight: number): void {
    const { classOf, base, weight, pressure, slope, spare, common } = this;
    const { profit } = this.problem;
    pressure.fill(0);
    slope.fill(0);
    for (let i = 0; i < moved.length; i++) {
      if (moved[i] <= base[i] || profit[i] === 0) continue;
      const rate = profit[i] / step[i];
      pressure[classOf[i]] += rate * moved[i];
      slope[classOf[i]] += rate * profit[i];
    }
    if (!this.seeksValue) weight[common] = this.#commonWeight(primalWeight);
    for (let row = 0; row < common; row++) {
      const own = slope[row] > 0 ? (pressure[row] - primalWeight * spare[row]) / slope[row] : NO_PRESSURE * weight[row];
      weight[row] = Math.max(weight[common], own);
    }
    for (let i = 0; i < base.length; i++) base[i] = weight[classOf[i]] * profit[i];
  }

  /** For the least cost: the w at which the sum of all E(w) equals what the target can spare. A row counts for at most its own spare. */
  #commonWeight(primalWeight: number): number {
    const { pressure, slope, spare, common } = this;
    let [low, high] = [0, 0];
    for (let at = 0; at <= common; at++) if (slope[at] > 0) high = Math.max(high, pressure[at] / slope[at]);
    if (high === 0) return NO_PRESSURE * this.weight[common];
    for (let left = BISECTIONS; left > 0; left--) {
      const middle = (low + high) / 2;
      let total = pressure[common] - middle * slope[common];
      for (let row = 0; row < common; row++)
        total += Math.min(primalWeight * spare[row], pressure[row] - middle * slope[row]);
      if (total > primalWeight * spare[common]) low = middle;
      else high = middle;
    }
    return low;
  }
}
