/**
 * Repairs a solution that leaves some groups short. It adds the sets that do most for those groups for their size, and makes room
 * by dropping the sets that lose least and that no group needs.
 */

import { rowOf } from "../../base/arrays.js";
import { MaxHeap } from "../../base/heap.js";
import { type Task, WORK, type Work } from "../../base/work.js";
import { GroupLedger } from "../../model/earning/group-ledger.js";
import type { GroupRows } from "../../model/group-rows.js";
import type { Solution } from "../state/solution.js";
import { Additions } from "./additions.js";

/** This fraction of a set's gain counts beside what it does for the groups. It breaks ties, and leads towards a threshold. */
const GAIN_FRACTION = 0.05;
/** At most this many sets make room for one, beside one for each of its prerequisites. */
const MAX_EVICTIONS = 8;

/** `size` is what a set's gain is divided by. Returns whether every group has its target now. */
export function* mendGroupRows(solution: Solution, size: Float64Array, work: Work, banned: number): Task<boolean> {
  const { problem, loads } = solution;
  const ledger = new GroupLedger(problem, loads.knapsackOf);
  work.done += WORK.setUp + WORK.build * problem.itemCount;
  if (ledger.shortfall > 0) yield* new GroupRepair(solution, ledger, size, banned).run(work);
  return ledger.isMet;
}

class GroupRepair {
  private readonly additions: Additions;
  /** The sets that were chosen at the start, by minus their loss for their size. */
  private readonly weakest: MaxHeap;

  constructor(
    private readonly solution: Solution,
    private readonly ledger: GroupLedger,
    private readonly size: Float64Array,
    private readonly banned: number,
  ) {
    const { problem, coverage } = solution;
    this.additions = new Additions(solution, banned);
    this.weakest = new MaxHeap(problem.setCount);
    for (let j = 0; j < problem.setCount; j++)
      if (coverage.chosen[j] && !problem.required[j]) this.weakest.push(j, -this.#perSize(j, coverage.score[j]));
  }

  #perSize(j: number, amount: number): number {
    return amount / (this.size[j] + 0.5);
  }

  *run(work: Work): Task {
    const { ledger, additions } = this;
    const { problem, coverage } = this.solution;
    const heap = new MaxHeap(problem.setCount);
    for (let j = 0; j < problem.setCount; j++) {
      // No set does more for the groups than it gains in all.
      if (problem.usable[j] && !coverage.chosen[j] && j !== this.banned && coverage.score[j] > 0)
        heap.push(j, this.#perSize(j, (1 + GAIN_FRACTION) * coverage.score[j]));
    }
    while (heap.size > 0 && ledger.shortfall > 0) {
      const j = heap.pop();
      const ratio = this.#ratioOf(j);
      if (ratio > 0 && ratio < heap.topKey) heap.push(j, ratio);
      else if (ratio > 0) this.#bringIn(j);
      if (work.due(WORK.sort + rowOf(problem.covers, j).length + ledger.takeEffort() + additions.takeEffort())) yield;
    }
  }

  #ratioOf(j: number): number {
    const { ledger, additions } = this;
    const { chosen, score } = this.solution.coverage;
    if (chosen[j] || score[j] <= 0 || !this.#reachesShortGroup(j) || !additions.gather(j)) return 0;
    const progress = ledger.shortfall - ledger.shortfallAfter(-1, j);
    if (progress === 0 && this.solution.problem.coverage !== "threshold") return 0;
    return (progress + GAIN_FRACTION * score[j]) / (additions.total(this.size) + 0.5);
  }

  #reachesShortGroup(j: number): boolean {
    const { covers, groupRows } = this.solution.problem;
    const rows = (groupRows as GroupRows).rowOf;
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++)
      if (rows[covers.index[e]] >= 0 && this.ledger.slack[rows[covers.index[e]]] < 0) return true;
    return false;
  }

  #bringIn(j: number): void {
    const { additions, ledger } = this;
    const evicted: [set: number, knapsack: number][] = [];
    // With the new set counted, a set that it replaces within a group may go.
    ledger.toggle(j, 1);
    let outcome = additions.add();
    while (outcome === "no room" && evicted.length < MAX_EVICTIONS + additions.count && this.#evict(evicted))
      outcome = additions.gather(j) ? additions.add() : "breaks a row";
    if (outcome === "added") {
      for (const needed of additions.sets.subarray(1, additions.count)) ledger.toggle(needed, 1);
      return;
    }
    ledger.toggle(j, -1);
    for (const [set, k] of evicted.reverse()) {
      this.solution.move(set, k);
      ledger.toggle(set, 1);
    }
  }

  /** Drops the weakest set that can be spared, and notes it in `evicted`. Returns false if there is none. */
  #evict(evicted: [set: number, knapsack: number][]): boolean {
    const { weakest, ledger, solution } = this;
    const { loads, coverage } = solution;
    while (weakest.size > 0) {
      const j = weakest.pop();
      const key = -this.#perSize(j, coverage.score[j]);
      if (key < weakest.topKey) weakest.push(j, key);
      else if (loads.keepsSideRows(j, -1) && ledger.shortfallAfter(j, -1) <= ledger.shortfall) {
        evicted.push([j, loads.knapsackOf[j]]);
        solution.move(j, -1);
        ledger.toggle(j, -1);
        this.additions.noteRemoval();
        return true;
      }
    }
    return false;
  }
}
