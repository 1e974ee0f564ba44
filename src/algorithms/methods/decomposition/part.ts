/**
 * One part of a Lagrangian decomposition, as a set covering problem of its own.
 *
 * At any multipliers, the objective of an answer is at most the Lagrangian bound minus its *loss*. The loss is a sum of
 * terms that are never negative: w_i − λ_i for an uncovered item, where w_i is its weighted profit; λ_i for each time that
 * an item is covered once more than needed; and the size of the reduced cost of each set that is decided against its sign.
 *
 * Each part gets the terms of its items, and a share of the reduced cost of each set that reaches into it. The shares of
 * a set add up to 1, and each part decides its copy of the set freely. The least losses of the parts therefore add up to
 * at most the loss of any answer, and their sum can be taken off the bound.
 *
 * Up to a constant, a part's loss is the cost of covering its items, where a copy costs its items' multipliers minus its
 * share of the reduced cost, and an item may instead be left uncovered at the cost w_i.
 */

import { indicesWhere, type Rows, rowOf, selectRows, sum, tabulate, transpose } from "../../../base/arrays.js";
import { roundingMargin } from "../../../base/rounding-error.js";
import { WORK, type Work } from "../../../base/work.js";
import type { LagrangianBound } from "../../../lp/relaxation/lagrangian-bound.js";
import { type Checked, plainParts } from "../../../model/checked.js";
import { weightsOfItems } from "../../../model/group-rows.js";
import { sumAt, valuesAt } from "../../../model/indices.js";
import { capacityLimits } from "../../../model/limits.js";
import { mergeItems } from "../../../model/merge.js";
import { type Assignment, type Problem, sumOverSets } from "../../../model/problem.js";
import { treeOf } from "../../../model/tree.js";
import { reducedCostThreshold } from "../../presolve/core.js";

/** Costs are scaled so that the part's weighted profit is this many units, and then rounded down. */
const UNITS = 1e8;
/** A part keeps at most this many copies for each of its items, those with the best reduced costs. */
const MAX_COPIES_PER_ITEM = 0.6;
const MIN_COPIES = 50;

/** The copies of the sets that reach into a part. */
interface Copies {
  readonly sets: Int32Array;
  /** By copy: the share of its set's profit that lies in the part, its share of the reduced cost, and its cost. */
  readonly share: Float64Array;
  readonly reducedCost: Float64Array;
  readonly cost: Float64Array;
}

export interface Part {
  /** Its first sets are copies. The others each stand for leaving one item uncovered. */
  readonly covering: Checked;
  /** The selection that the part was built with, as an answer of `covering`. */
  readonly start: Assignment;
  readonly startLoss: number;
  /** By copy: its set, and the share of that set's profit that lies in the part. */
  readonly sets: Int32Array;
  readonly share: Float64Array;
  /** A unit of loss is this many units of cost in `covering`. */
  readonly scale: number;
  /** A bound on the objective of `covering` that is below this proves no further loss. */
  readonly sufficientBound: number;
  /** A lower bound on the part's least loss, from an upper bound on the objective of `covering`. */
  provedLoss(bound: number): number;
}

export class PartBuilder {
  /** By set: its copy in the part that is being built, or −1. */
  private readonly copyOf: Int32Array;
  private readonly income: Float64Array;
  /** With group rows, by item: the weight of its profit. */
  private readonly weights: Float64Array | null;

  constructor(
    private readonly problem: Problem,
    private readonly lagrangian: LagrangianBound,
    private readonly work: Work,
  ) {
    this.copyOf = new Int32Array(problem.setCount).fill(-1);
    this.income = sumOverSets(problem.covers, lagrangian.multipliers.item);
    this.weights =
      problem.groupRows && weightsOfItems(problem.groupRows, lagrangian.profitWeight, lagrangian.multipliers.group);
    work.done += problem.nonzeroCount;
  }

  /** Returns the copies, and each item's copies. */
  #copiesIn(items: Int32Array): Copies & { coveredBy: Rows } {
    const { problem, copyOf, lagrangian } = this;
    const { start, index } = selectRows(problem.coveredBy, items);
    const sets: number[] = [];
    const profitInside = new Float64Array(index.length);
    const incomeInside = new Float64Array(index.length);
    for (let at = 0; at < items.length; at++) {
      for (let e = start[at]; e < start[at + 1]; e++) {
        if (copyOf[index[e]] < 0) copyOf[index[e]] = sets.push(index[e]) - 1;
        index[e] = copyOf[index[e]];
        profitInside[index[e]] += problem.profit[items[at]];
        incomeInside[index[e]] += lagrangian.multipliers.item[items[at]];
      }
    }
    for (const j of sets) copyOf[j] = -1;
    this.work.done += WORK.setUp + 10 * index.length;
    const share = tabulate(sets.length, (copy) => profitInside[copy] / (problem.setProfit[sets[copy]] || 1));
    const reducedCost = share.map((profitShare, copy) => {
      const whole = lagrangian.reducedCost[sets[copy]];
      if (!problem.usable[sets[copy]]) return -Infinity;
      if (problem.required[sets[copy]]) return 0;
      // A positive reduced cost is shared by multipliers, so that no copy gets a negative cost.
      return whole * (whole > 0 ? incomeInside[copy] / this.income[sets[copy]] : profitShare);
    });
    const cost = reducedCost.map((value, copy) => Math.max(0, incomeInside[copy] - value));
    return { sets: Int32Array.from(sets), share, reducedCost, cost, coveredBy: { start, index } };
  }

  /** Returns `null` if the selection loses no more than `minLoss` on these items, so that there is little to gain. */
  build(items: Int32Array, selection: Assignment, minLoss: number): Part | null {
    const { problem, lagrangian } = this;
    const { sets, share, reducedCost, cost, coveredBy } = this.#copiesIn(items);
    const weight = tabulate(
      items.length,
      (at) => (this.weights?.[items[at]] ?? lagrangian.profitWeight) * problem.profit[items[at]],
    );
    const isChosen = (copy: number): boolean => selection[sets[copy]] >= 0;
    // The cost of a selection whose loss is 0.
    const idealCost =
      sumAt(lagrangian.multipliers.item, items) - reducedCost.reduce((total, value) => total + Math.max(0, value), 0);
    const startCost =
      cost.reduce((total, amount, copy) => (isChosen(copy) ? total + amount : total), 0) +
      weight.reduce((total, amount, at) => (rowOf(coveredBy, at).some(isChosen) ? total : total + amount), 0);
    const startLoss = startCost - idealCost;
    if (!(startLoss > minLoss)) return null;
    // A selection with a copy that is left out here loses at least `maxLoss`.
    const maxLoss = Math.min(
      startLoss,
      -reducedCostThreshold(reducedCost, MIN_COPIES + MAX_COPIES_PER_ITEM * items.length),
    );
    const kept = indicesWhere(sets.length, (copy) => isChosen(copy) || -reducedCost[copy] <= maxLoss);
    const keptCovers = selectRows(transpose(coveredBy, sets.length), kept);
    const keptCoveredBy = transpose(keptCovers, items.length);
    const merged = mergeItems(keptCoveredBy, weight);
    const covers = transpose(selectRows(keptCoveredBy, merged.items), kept.length);
    const scale = UNITS / sum(weight);
    const covering = coveringInstance(
      covers,
      tabulate(kept.length, (at) => Math.floor(scale * cost[kept[at]])),
      merged.profit.map((amount) => Math.floor(scale * amount)),
      Uint8Array.from(kept, (copy) => problem.required[sets[copy]]),
    );
    const start = new Int32Array(covering.cost.length).map((_, at) =>
      at >= kept.length || isChosen(kept[at]) ? 0 : -1,
    );
    for (let at = 0; at < kept.length; at++)
      if (start[at] === 0) for (const i of rowOf(covers, at)) start[kept.length + i] = -1;
    const uncoverable = sum(weight) - sum(merged.profit);
    const margin = roundingMargin(
      sum(weight) + startCost + sum(cost.filter(Number.isFinite)),
      coveredBy.index.length + items.length,
    );
    this.work.done += 20 * coveredBy.index.length + 100 * WORK.setUp;
    return {
      covering,
      start,
      startLoss,
      sets: kept.map((copy) => sets[copy]),
      share: valuesAt(share, kept),
      scale,
      sufficientBound: scale * (uncoverable - idealCost - maxLoss),
      provedLoss: (bound) => Math.max(0, Math.min(maxLoss, -bound / scale + uncoverable - idealCost) - margin),
    };
  }
}

/** The instance for covering every item at least cost, by these sets or by a set of its own that costs its `penalty`. */
function coveringInstance(covers: Rows, cost: Float64Array, penalty: Float64Array, required: Uint8Array): Checked {
  const setCount = cost.length + penalty.length;
  const start = new Int32Array(setCount + 1).map((_, j) =>
    j <= cost.length ? covers.start[j] : covers.index.length + j - cost.length,
  );
  const index = new Int32Array(start[setCount]).map((_, e) =>
    e < covers.index.length ? covers.index[e] : e - covers.index.length,
  );
  const costs = tabulate(setCount, (j) => (j < cost.length ? cost[j] : penalty[j - cost.length]));
  const plain = plainParts(setCount);
  plain.rules.required.set(required);
  return {
    ...plain,
    hasSets: true,
    profit: new Float64Array(penalty.length).fill(1),
    cost: costs,
    covers: { start, index },
    tree: treeOf(Int32Array.of(-1), new Int32Array(0)),
    limits: capacityLimits(Float64Array.of(sum(costs)), new Float64Array(0)),
  };
}
