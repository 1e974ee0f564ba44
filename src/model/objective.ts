/**
 * The objectives. The engine always maximises `valueWeight` × value − `costWeight` × cost, in scaled units. Bounds, cutoffs
 * and multipliers are all in those units.
 */

import { greatestCommonDivisor, sum } from "../base/arrays.js";
import { type Decimal, minus, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { coverCounts, unscaledValue } from "./earning/binary.js";
import { chosenIn } from "./indices.js";
import { COST } from "./limits.js";
import type { Assignment, ObjectiveName, Problem } from "./problem.js";
import { sizesOf } from "./resources.js";
import { type Scale, unscale } from "./scale.js";
import { spareProfit, withCostLimit, withoutTarget } from "./target.js";

export interface Objective {
  readonly valueWeight: 0 | 1;
  readonly costWeight: 0 | 1;
  /** The scale of the objective's units. */
  scale(problem: Problem): Scale;
  /** The objective of every answer is a multiple of this. */
  step(problem: Problem): number;
  /** Where the scale is rounded: of two answers that differ on the caller's numbers, one is better by at least this. */
  leastGain(problem: Problem): number;
  /** The objective of an assignment on the caller's own numbers. */
  exact(problem: Problem, assignment: Assignment): Decimal;
  /** The figure that the caller sees for an objective: a value, or a cost. */
  unscaled(problem: Problem, objective: number): number;
  /** What the relative gap between an answer's objective and a bound is a fraction of. */
  gapBase(problem: Problem, objective: number, bound: number): number;
  /** Value beyond this is of no use. */
  enoughValue(problem: Problem): number;
  /** By set: what greedy divides its gain by. */
  sizes(problem: Problem): Float64Array;
  /** The problem in which an answer keeps the limits only if its cost lets it reach `cutoff`. */
  affordable(problem: Problem, cutoff: number): Problem;
  /** The Lagrangian term of the items and the target, at the items' multipliers. `leastWeight` is a floor on the weight of profit. */
  itemTerm(problem: Problem, multiplier: Float64Array, leastWeight: number): ItemTerm;
}

export interface ItemTerm {
  /** The weight of profit: `valueWeight` plus the target's multiplier μ. */
  readonly profitWeight: number;
  /** Σ (profitWeight × p_i − λ_i) − μ × target. */
  readonly kept: number;
  /** The size of the numbers that were added up for that. */
  readonly magnitude: number;
}

const MOST_VALUE: Objective = {
  valueWeight: 1,
  costWeight: 0,
  scale: ({ profitScale }) => profitScale,
  step: () => 1,
  leastGain: ({ degrees }) => degrees?.leastGain ?? 0,
  exact(problem, assignment) {
    const { degrees, profit, profitScale, valueOffset, exact } = problem;
    if (degrees) {
      const offset = { digits: BigInt(valueOffset) * profitScale.step, places: profitScale.places };
      return minus(exact.earnedBy(chosenIn(assignment)), offset);
    }
    // Items that existing sets cover have no profit in the problem, and are left out here too.
    const counts = coverCounts(problem, assignment).map((count, i) => (profit[i] > 0 ? count : 0));
    return unscaledValue(problem, counts).takeExact();
  },
  unscaled: ({ profitScale, valueOffset }, objective) => unscale(profitScale, valueOffset + objective),
  gapBase: ({ valueOffset }, _objective, bound) => Math.abs(bound + valueOffset),
  enoughValue: () => Infinity,
  sizes: sizesOf,
  affordable: (problem) => problem,
  itemTerm({ profit }, multiplier) {
    let kept = 0;
    for (let i = 0; i < profit.length; i++) kept += profit[i] - multiplier[i];
    return { profitWeight: 1, kept, magnitude: kept };
  },
};

const LEAST_COST: Objective = {
  valueWeight: 0,
  costWeight: 1,
  scale: ({ scales }) => scales[COST],
  step: ({ scales, cost }) => (scales[COST].isRounded ? 1 : greatestCommonDivisor(cost)),
  leastGain: () => 0,
  exact: ({ exact }, assignment) => minus(ZERO_DECIMAL, exact.useOf(COST, chosenIn(assignment)).takeExact()),
  unscaled: ({ scales }, objective) => unscale(scales[COST], 0 - objective),
  gapBase: (_problem, objective) => -objective,
  enoughValue: ({ target }) => target,
  sizes: ({ cost }) => cost,
  affordable: (problem, cutoff) => withCostLimit(problem, Math.max(0, -cutoff)),
  itemTerm(problem, multiplier, leastWeight) {
    const { profit, groupRows } = problem;
    // μ is the least for which no λ_i is above μ × p_i. An item without a profit must have no multiplier. The multiplier of
    // a group row takes care of that row's items.
    let profitWeight = leastWeight;
    for (let i = 0; i < profit.length; i++)
      if (multiplier[i] > profitWeight * profit[i] && !(groupRows && groupRows.rowOf[i] >= 0))
        profitWeight = multiplier[i] / profit[i];
    // Adding μ × p_i item by item would lose the bound in rounding where μ is large.
    const [spare, paid] = [profitWeight * spareProfit(problem), sum(multiplier)];
    return { profitWeight, kept: spare - paid, magnitude: Math.abs(spare) + paid };
  },
};

const OBJECTIVES: Readonly<Record<ObjectiveName, Objective>> = { mostValue: MOST_VALUE, leastCost: LEAST_COST };

export function objectiveOf(problem: Problem): Objective {
  return OBJECTIVES[problem.objective];
}

/** The scaled objective of a selection with this value and this cost. */
export function objectiveAt(problem: Problem, value: number, cost: number): number {
  const { valueWeight, costWeight } = objectiveOf(problem);
  return valueWeight * value - costWeight * cost;
}

/** The least value that an answer needs for an objective of at least `objective`. */
export function valueNeededFor(problem: Problem, objective: number): number {
  return Math.max(problem.target, objectiveOf(problem).valueWeight * objective);
}

/** The most that an answer may cost for an objective of at least `objective`. */
export function costAllowedFor(problem: Problem, objective: number): number {
  return objectiveOf(problem).costWeight > 0 ? -objective : Infinity;
}

/** The problem of the most value at the cost that `objective` allows. Its answers may reach the target. */
export function mostValueAt(problem: Problem, objective: number): Problem {
  return withoutTarget(objectiveOf(problem).affordable(problem, objective));
}

/** The objective of a fractional selection that earns `value`, with each unit short of the target charged at `price`. */
export function relaxedObjective(problem: Problem, totals: Float64Array, value: number, price: number): number {
  const cost = totals.reduce((total, share, j) => total + share * problem.cost[j], 0);
  return objectiveAt(problem, value, cost) - price * Math.max(0, problem.target - value);
}
