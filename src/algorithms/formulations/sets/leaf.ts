/**
 * What is left to do at a node whose LP solution is a selection that can be packed. The tests are on the caller's numbers, so
 * they hold whatever rounding did to the bound. They rest on two facts: adding a set never lowers the value or the cost, and
 * never makes room for another. They assume nothing of the side rows.
 */

import { addsValueTo } from "../../../model/earning/binary.js";
import { objectiveOf } from "../../../model/objective.js";
import type { Assignment, Problem } from "../../../model/problem.js";
import { Loads } from "../../state/loads.js";

/** Returns a test of whether adding a set to `packing` could bring an answer with a better objective nearer. */
export function helpTest(problem: Problem, packing: Assignment, isAnswer: boolean): (j: number) => boolean {
  // A selection that is no answer may need any set, for the target or for a side row.
  if (!isAnswer) return (j) => packing[j] < 0;
  if (objectiveOf(problem).valueWeight === 0) return () => false;
  const addsValue = addsValueTo(problem, packing);
  return (j) => packing[j] < 0 && addsValue(j);
}

/** For a node that has all sets of `packing` fixed at 1: a free set to branch on, or −1 if the node holds nothing better. */
export function setThatCouldImprove(
  problem: Problem,
  packing: Assignment,
  isAnswer: boolean,
  isFree: (j: number) => boolean,
): number {
  const helps = helpTest(problem, packing, isAnswer);
  const loads = new Loads(problem);
  loads.adopt(packing);
  // With several knapsacks, another packing of the same sets might leave room.
  const mayFit = (j: number): boolean => problem.knapsackCount > 1 || loads.canAssign(j, 0);
  return packing.findIndex((k, j) => k < 0 && isFree(j) && mayFit(j) && helps(j));
}
