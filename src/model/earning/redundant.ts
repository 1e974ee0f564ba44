/** Removes the sets that an answer does not need. */

import { addAmountsOfRow } from "../../base/amount-rows.js";
import { indicesWhere, sortBy, tabulate } from "../../base/arrays.js";
import { type Prerequisites, prerequisitesOf } from "../prerequisites.js";
import type { Assignment, Problem } from "../problem.js";
import { keepsSlack, slacksOf } from "../side-rows.js";
import { GroupLedger } from "./group-ledger.js";
import type { Tally } from "./tally.js";

/** A set is dropped with at most this many that need it. */
const MAX_DEPENDANTS = 50;

/**
 * Removes redundant sets, most expensive first, as long as the total loss of value is at most `spare`. Required sets stay,
 * and so do those that a side row or a group row needs. Returns the value lost.
 */
export function dropRedundantSets(problem: Problem, assignment: Assignment, tally: Tally, spare: number): number {
  const thinning = new Thinning(problem, assignment, tally, spare);
  thinning.dropSingleSets();
  const prerequisites = prerequisitesOf(problem);
  if (prerequisites) thinning.dropPrerequisites(prerequisites);
  return thinning.lost;
}

class Thinning {
  lost = 0;
  private readonly slack: Float64Array;
  /** Where no value may be lost, no group can lose any. */
  private readonly groups: GroupLedger | null;

  constructor(
    private readonly problem: Problem,
    private readonly assignment: Assignment,
    private readonly tally: Tally,
    private readonly spare: number,
  ) {
    this.slack = slacksOf(problem.sideRows, (j) => +(assignment[j] >= 0));
    this.groups = problem.groupRows && spare > 0 ? new GroupLedger(problem, assignment) : null;
  }

  /** What dropping set j would lose, or Infinity if that is too much. It does not look at the side rows. */
  #lossOf(j: number): number {
    const { groups } = this;
    if (this.assignment[j] < 0 || this.problem.required[j]) return Infinity;
    const loss = this.tally.lossOf(j, this.spare - this.lost);
    return groups && loss > 0 && loss < Infinity && groups.shortfallAfter(j, -1) > groups.shortfall ? Infinity : loss;
  }

  #drop(j: number, loss: number): void {
    this.lost += loss;
    this.assignment[j] = -1;
    this.tally.remove(j);
    this.groups?.toggle(j, -1);
    addAmountsOfRow(this.slack, this.problem.sideRows.bySet, j, -1);
  }

  #restore(j: number, k: number, loss: number): void {
    this.lost -= loss;
    this.assignment[j] = k;
    this.tally.restore(j);
    this.groups?.toggle(j, 1);
    addAmountsOfRow(this.slack, this.problem.sideRows.bySet, j, 1);
  }

  dropSingleSets(): void {
    const { assignment, slack } = this;
    const { cost, sideRows } = this.problem;
    const lossOf = (j: number): number =>
      assignment[j] >= 0 && keepsSlack(sideRows, slack, j, -1) ? this.#lossOf(j) : Infinity;
    const candidates = indicesWhere(assignment.length, (j) => lossOf(j) < Infinity);
    // Among sets of equal cost, those that lose least go first.
    if (this.spare > 0)
      sortBy(
        candidates,
        tabulate(assignment.length, (j) => -lossOf(j)),
      );
    for (const j of sortBy(candidates, cost).reverse()) {
      const loss = lossOf(j);
      if (loss < Infinity) this.#drop(j, loss);
    }
  }

  /** A prerequisite goes with the sets that need it, if all of those are redundant too. That also removes a useless cycle. */
  dropPrerequisites(prerequisites: Prerequisites): void {
    const { dropLocked } = this.problem.sideRows;
    for (let j = 0; j < dropLocked.length; j++)
      if (dropLocked[j] && this.#lossOf(j) < Infinity) this.#dropWithDependants(j, prerequisites);
  }

  #dropWithDependants(first: number, { byRow, supplier }: Prerequisites): void {
    const { assignment, slack } = this;
    const { start, index, amount } = this.problem.sideRows.bySet;
    const dropped: [set: number, knapsack: number, loss: number][] = [];
    const waiting = [first];
    let isPossible = true;
    for (let j = waiting.pop(); j !== undefined && isPossible; j = waiting.pop()) {
      if (assignment[j] < 0) continue;
      const loss = this.#lossOf(j);
      isPossible = loss < Infinity && dropped.length <= MAX_DEPENDANTS;
      if (!isPossible) break;
      dropped.push([j, assignment[j], loss]);
      this.#drop(j, loss);
      for (let e = start[j]; e < start[j + 1]; e++) {
        const row = index[e];
        if (amount[e] < 0 || slack[row] >= 0) continue;
        isPossible &&= supplier[row] >= 0;
        for (let f = byRow.start[row]; isPossible && f < byRow.start[row + 1]; f++)
          if (byRow.amount[f] < 0) waiting.push(byRow.index[f]);
      }
    }
    if (!isPossible) for (const [j, k, loss] of dropped.reverse()) this.#restore(j, k, loss);
  }
}
