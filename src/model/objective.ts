/**
 * The objectives. The engine always maximises: `maxCoverage` maximises the value of the covered items, and `minCost`
 * maximises minus the cost of the chosen sets, subject to their value reaching the problem's target. Bounds, cutoffs
 * and multipliers are all in scaled units of the objective.
 */

import { greatestCommonDivisor, indicesWhere, sum } from "../base/arrays.js";
import type { Decimal } from "../base/decimal-sum.js";
import { minus } from "../base/decimal-sum.js";
import { coverCounts, unscaledValue } from "./earning/binary.js";
import { COST } from "./limits.js";
import type { Assignment, Problem } from "./problem.js";
import { isGraded } from "./problem.js";
import { type Scale, unscale } from "./scale.js";
import { costOf } from "./target.js";

export type ObjectiveName = "maxCoverage" | "minCost" | "gradedMaxCoverage" | "gradedMinCost";

/** The objectives under which an item is either covered or not. Every method and reduction lists those that it is valid for. */
export const BINARY_OBJECTIVES: readonly ObjectiveName[] = ["maxCoverage", "minCost"];

/** The same two with degrees of coverage, or with minimums. A set may then be worth choosing although its items are covered. */
export const GRADED_OBJECTIVES: readonly ObjectiveName[] = ["gradedMaxCoverage", "gradedMinCost"];

export const ALL_OBJECTIVES: readonly ObjectiveName[] = [...BINARY_OBJECTIVES, ...GRADED_OBJECTIVES];

export interface Objective {
  readonly name: ObjectiveName;
  /** How many times a set's cost is subtracted in the objective. */
  readonly costWeight: number;
  /** The scale of the objective's units. */
  scale(problem: Problem): Scale;
  /** The objective of every answer is a multiple of this. */
  step(problem: Problem): number;
  /** The objective of every answer is at least this. */
  worst(problem: Problem): number;
  /** The objective of an assignment whose scaled value is `value`. */
  scaled(problem: Problem, assignment: Assignment, value: number): number;
  /** The same on the caller's own numbers, for a scale that is rounded. */
  exact(problem: Problem, assignment: Assignment): Decimal;
  /** The figure that the caller sees for an objective: a value, or a cost. */
  unscaled(problem: Problem, objective: number): number;
  /** What the relative gap between an answer's objective and a bound is a fraction of. */
  gapBase(problem: Problem, objective: number, bound: number): number;
}

const MAX_COVERAGE: Objective = {
  name: "maxCoverage",
  costWeight: 0,
  scale: ({ profitScale }) => profitScale,
  step: () => 1,
  worst: () => 0,
  scaled: (_problem, _assignment, value) => value,
  exact(problem, assignment) {
    const { degrees, profit, profitScale, valueOffset, exact } = problem;
    if (degrees) {
      const value = exact.holdingsOf(indicesWhere(assignment.length, (j) => assignment[j] >= 0)).value();
      return minus(value, { digits: BigInt(valueOffset) * profitScale.step, places: profitScale.places });
    }
    // Items that existing sets cover have no profit in the problem, and are left out here too.
    const counts = coverCounts(problem, assignment).map((count, i) => (profit[i] > 0 ? count : 0));
    return unscaledValue(problem, counts).takeExact();
  },
  unscaled: ({ profitScale, valueOffset }, objective) => unscale(profitScale, valueOffset + objective),
  gapBase: ({ valueOffset }, _objective, bound) => Math.abs(bound + valueOffset),
};

const MIN_COST: Objective = {
  name: "minCost",
  costWeight: 1,
  scale: ({ scales }) => scales[COST],
  step: ({ scales, cost }) => (scales[COST].isRounded ? 1 : greatestCommonDivisor(cost)),
  worst: ({ cost }) => -sum(cost),
  scaled: (problem, assignment) => -costOf(problem, assignment),
  exact({ exact }, assignment) {
    const { digits, places } = exact
      .useOf(
        COST,
        indicesWhere(assignment.length, (j) => assignment[j] >= 0),
      )
      .takeExact();
    return { digits: -digits, places };
  },
  unscaled: ({ scales }, objective) => unscale(scales[COST], 0 - objective),
  gapBase: (_problem, objective) => -objective,
};

const GRADED_MAX_COVERAGE: Objective = { ...MAX_COVERAGE, name: "gradedMaxCoverage" };
const GRADED_MIN_COST: Objective = { ...MIN_COST, name: "gradedMinCost" };

export function objectiveOf(problem: Problem): Objective {
  if (isGraded(problem)) return problem.target === null ? GRADED_MAX_COVERAGE : GRADED_MIN_COST;
  return problem.target === null ? MAX_COVERAGE : MIN_COST;
}
