/**
 * Which set lies in which knapsack, and what that leaves free. `canAssign` enforces the limits and the rules on single sets.
 * Every subset of an assignment that keeps those keeps them too. That is not so for side rows, which are only tracked here.
 */

import { rowOf } from "../../base/arrays.js";
import { accountOf, COST, SETS } from "../../model/limits.js";
import { type Assignment, emptyAssignment, mayEnter, type Problem } from "../../model/problem.js";
import { keepsSlack } from "../../model/side-rows.js";

export class Loads {
  readonly knapsackOf: Assignment;
  /** By limit. */
  readonly load: Float64Array;
  /** By side row: how far the sets are above its lower end. It is negative while the row is broken. */
  readonly slack: Float64Array;
  private brokenRowCount = 0;
  /** The number of sets in each knapsack, and in all. */
  readonly held: Int32Array;
  totalHeld = 0;
  /** The same with each bundle's copies counted. */
  private copiesHeld = 0;
  /** Each knapsack's sets as a linked list, oldest first. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  private readonly last: Int32Array;
  private readonly previous: Int32Array;

  constructor(readonly problem: Problem) {
    this.knapsackOf = emptyAssignment(problem);
    this.load = new Float64Array(problem.limits.node.length);
    this.slack = problem.sideRows.lower.map((lower) => -lower);
    for (const above of this.slack) this.brokenRowCount += +(above < 0);
    this.held = new Int32Array(problem.knapsackCount);
    this.first = new Int32Array(problem.knapsackCount).fill(-1);
    this.last = this.first.slice();
    this.next = new Int32Array(problem.setCount);
    this.previous = new Int32Array(problem.setCount);
  }

  /** The least that is left of the limits from `innermost` up. */
  #leftFrom(innermost: number): number {
    const { capacity, above } = this.problem.limits;
    let left = Infinity;
    for (let limit = innermost; limit >= 0; limit = above[limit])
      left = Math.min(left, capacity[limit] - this.load[limit]);
    return left;
  }

  /** How much more of a resource knapsack k may take. */
  left(resource: number, k: number): number {
    const { limits } = this.problem;
    return this.#leftFrom(limits.innermost[accountOf(limits, resource, k)]);
  }

  /** The largest cost that knapsack k could still take, or −1 if it may take no more sets. */
  room(k: number): number {
    return this.problem.hasUses && this.left(SETS, k) <= 0 ? -1 : this.#leftFrom(k);
  }

  /** Whether the unassigned set j may go into knapsack k now. */
  canAssign(j: number, k: number): boolean {
    const { problem } = this;
    const { uses } = problem;
    if (this.#leftFrom(k) < problem.cost[j] || problem.excluded[j] === 1 || !mayEnter(problem, j, k)) return false;
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++)
      if (this.left(uses.index[e], k) < uses.amount[e]) return false;
    if (!problem.hasRoundedUses) return true;
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++)
      if (!this.#fitsExactly(j, k, uses.index[e], uses.amount[e])) return false;
    return this.#fitsExactly(j, k, COST, problem.cost[j]);
  }

  #fitsExactly(j: number, k: number, resource: number, amount: number): boolean {
    const { limits, scales, copies, origin, exact } = this.problem;
    if (!scales[resource].isRounded) return true;
    const roundedAmounts = this.copiesHeld + copies[j] + (exact.ties?.followerCount ?? 0);
    for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit]) {
      // Each rounded amount is short by less than one unit, so only a near-tie needs the caller's numbers.
      if (limits.capacity[limit] - this.load[limit] - amount >= roundedAmounts) continue;
      if (!exact.keeps(limit, [origin[j], ...this.setsBelow(limits.node[limit]).map((set) => origin[set])]))
        return false;
    }
    return true;
  }

  /** Whether adding set j (1), or dropping it (−1), would leave every side row whole or no more broken than it is. */
  keepsSideRows(j: number, sign: 1 | -1): boolean {
    return keepsSlack(this.problem.sideRows, this.slack, j, sign);
  }

  /** Whether the unassigned set j may go into knapsack k now, and every side row would then hold. */
  canComplete(j: number, k: number): boolean {
    if (!this.canAssign(j, k)) return false;
    this.#moveSlack(j, 1);
    const { breaksSideRow } = this;
    this.#moveSlack(j, -1);
    return !breaksSideRow;
  }

  get breaksSideRow(): boolean {
    return this.brokenRowCount > 0;
  }

  #moveSlack(j: number, sign: number): void {
    const { slack } = this;
    const { start, index, amount } = this.problem.sideRows.bySet;
    for (let e = start[j]; e < start[j + 1]; e++) {
      this.brokenRowCount -= +(slack[index[e]] < 0);
      slack[index[e]] += sign * amount[e];
      this.brokenRowCount += +(slack[index[e]] < 0);
    }
  }

  setsBelow(node: number): number[] {
    const sets: number[] = [];
    for (const k of rowOf(this.problem.tree.members, node))
      for (let j = this.first[k]; j >= 0; j = this.next[j]) sets.push(j);
    return sets;
  }

  /** Does not check: a search may overfill on purpose. */
  assign(j: number, k: number): void {
    this.#append(j, k);
    this.#count(j, k, 1);
  }

  remove(j: number): void {
    this.#count(j, this.knapsackOf[j], -1);
    this.#unlink(j);
  }

  /** Makes set j the newest of its knapsack. */
  sendToBack(j: number): void {
    const k = this.knapsackOf[j];
    this.#unlink(j);
    this.#append(j, k);
  }

  #append(j: number, k: number): void {
    this.knapsackOf[j] = k;
    this.previous[j] = this.last[k];
    this.next[j] = -1;
    if (this.last[k] >= 0) this.next[this.last[k]] = j;
    else this.first[k] = j;
    this.last[k] = j;
  }

  #unlink(j: number): void {
    const k = this.knapsackOf[j];
    const before = this.previous[j];
    const after = this.next[j];
    if (before >= 0) this.next[before] = after;
    else this.first[k] = after;
    if (after >= 0) this.previous[after] = before;
    else this.last[k] = before;
    this.knapsackOf[j] = -1;
  }

  #count(j: number, k: number, sign: number): void {
    const { load } = this;
    const { cost, uses, limits, copies, sideRows } = this.problem;
    const { above, innermost } = limits;
    for (let limit = k; limit >= 0; limit = above[limit]) load[limit] += sign * cost[j];
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++) {
      for (let limit = innermost[accountOf(limits, uses.index[e], k)]; limit >= 0; limit = above[limit])
        load[limit] += sign * uses.amount[e];
    }
    if (sideRows.count > 0) this.#moveSlack(j, sign);
    this.held[k] += sign;
    this.totalHeld += sign;
    this.copiesHeld += sign * copies[j];
  }

  /** Takes over as much of an assignment as is allowed, required sets first. Returns whether that was all of it. */
  adopt(assignment: Assignment): boolean {
    const { required, hasRequired } = this.problem;
    let isComplete = true;
    for (let wanted = hasRequired ? 1 : 0; wanted >= 0; wanted--) {
      for (let j = 0; j < assignment.length; j++) {
        if (assignment[j] < 0 || required[j] !== wanted || this.knapsackOf[j] >= 0) continue;
        if (this.canAssign(j, assignment[j])) this.assign(j, assignment[j]);
        else isComplete = false;
      }
    }
    return isComplete;
  }
}

/** Whether an assignment has every required set, and keeps the limits and the rules on single sets. */
export function keepsLimits(problem: Problem, assignment: Assignment): boolean {
  if (problem.hasRequired && problem.required.some((required, j) => required && assignment[j] < 0)) return false;
  return new Loads(problem).adopt(assignment);
}
