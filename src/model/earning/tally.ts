/** What an assignment would lose without each of its sets. */

import { addAmountsOfRow } from "../../base/amount-rows.js";
import { rowOf } from "../../base/arrays.js";
import type { Assignment, Problem } from "../problem.js";
import { coverCounts, scaledValue } from "./binary.js";
import { earningAt, levelsOf, type ScaledDegrees, valueAtLevels } from "./degrees.js";

/** What the items get from an assignment, while sets are removed from it. */
export interface Tally {
  /** The scaled value before any removal. */
  readonly value: number;
  /** What would be lost without set j. It may return Infinity as soon as that is above `max`. */
  lossOf(j: number, max: number): number;
  /** Is told of a set that has just left the assignment. */
  remove(j: number): void;
  /** Is told that such a set is back. */
  restore(j: number): void;
}

export function tallyOf(problem: Problem, assignment: Assignment): Tally {
  return problem.degrees ? gradedTally(problem, problem.degrees, assignment) : binaryTally(problem, assignment);
}

function binaryTally(problem: Problem, assignment: Assignment): Tally {
  const { covers, profit } = problem;
  const { start, index } = covers;
  const counts = coverCounts(problem, assignment);
  return {
    value: scaledValue(problem, counts),
    lossOf(j, max) {
      let loss = 0;
      for (let e = start[j]; e < start[j + 1]; e++) {
        if (counts[index[e]] === 1) loss += profit[index[e]];
        if (loss > max) return Infinity;
      }
      return loss;
    },
    remove(j) {
      for (const i of rowOf(covers, j)) counts[i]--;
    },
    restore(j) {
      for (const i of rowOf(covers, j)) counts[i]++;
    },
  };
}

function gradedTally(problem: Problem, degrees: ScaledDegrees, assignment: Assignment): Tally {
  const { profit } = problem;
  const { coverage, need, bySet, byItem } = degrees;
  const levels = levelsOf(problem, degrees, assignment);
  /** The level of the item of entry e without that entry's set j. */
  const levelWithout = (j: number, e: number): number => {
    const i = bySet.index[e];
    if (coverage !== "best") return levels[i] - bySet.amount[e];
    if (bySet.amount[e] > levels[i]) return levels[i];
    for (let f = byItem.start[i]; f < byItem.start[i + 1]; f++)
      if (assignment[byItem.index[f]] >= 0 && byItem.index[f] !== j) return byItem.amount[f];
    return profit[i];
  };
  return {
    value: valueAtLevels(problem, degrees, levels),
    lossOf(j, max) {
      let loss = 0;
      for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++) {
        const i = bySet.index[e];
        loss +=
          earningAt(coverage, profit[i], need[i], levels[i]) -
          earningAt(coverage, profit[i], need[i], levelWithout(j, e));
        if (loss > max) return Infinity;
      }
      return loss;
    },
    remove(j) {
      for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++) levels[bySet.index[e]] = levelWithout(j, e);
    },
    restore(j) {
      if (coverage !== "best") return addAmountsOfRow(levels, bySet, j, 1);
      for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++)
        levels[bySet.index[e]] = Math.min(levels[bySet.index[e]], bySet.amount[e]);
    },
  };
}
