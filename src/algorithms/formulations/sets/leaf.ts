/** What is left to do at a node of a graded problem once all sets of its selection are fixed at 1. */

import { indicesWhere } from "../../../base/arrays.js";
import type { Assignment, Problem } from "../../../model/problem.js";
import { coverageStateOf } from "../../state/coverage.js";
import { Loads } from "../../state/loads.js";

/**
 * Returns a free set to branch on, or −1 if the node holds nothing better than `packing`. Adding sets never lowers the value
 * or the cost, and never breaks a minimum. So after an answer, only a set that helps some item can lead to a better one, and
 * for the least cost none can. The test is on the caller's numbers, so it holds whatever rounding did to the bound.
 */
export function setThatCouldImprove(
  problem: Problem,
  packing: Assignment,
  isAnswer: boolean,
  isFree: (j: number) => boolean,
): number {
  const { origin, degrees, exact } = problem;
  if (isAnswer && problem.target !== null) return -1;
  const loads = new Loads(problem);
  loads.adopt(packing);
  const chosen = indicesWhere(packing.length, (j) => packing[j] >= 0);
  const holdings = degrees && isAnswer ? exact.holdingsOf(chosen.map((j) => origin[j])) : null;
  const score = !degrees && isAnswer ? coverageStateOf(problem, packing).score : null;
  const helps = (j: number): boolean => holdings?.isHelpedBy(origin[j]) ?? (score === null || score[j] > 0);
  // With several knapsacks, another packing of the same sets might leave room.
  const mayFit = (j: number): boolean => problem.knapsackCount > 1 || loads.canAssign(j, 0);
  return packing.findIndex((k, j) => k < 0 && isFree(j) && mayFit(j) && helps(j));
}
