/**
 * Which set lies in which knapsack, and what that leaves free. Capacities and rules are enforced here, in `canAssign`.
 */
import { type Assignment, emptyAssignment, mayEnter, type Problem } from "../../model/problem.js";

export class Loads {
  readonly knapsackOf: Assignment;
  readonly load: Float64Array;
  readonly clusterLoad: Float64Array;
  /** Numbers of sets. */
  readonly held: Int32Array;
  readonly clusterHeld: Int32Array;
  totalHeld = 0;
  /** Each knapsack's sets as a linked list, oldest first. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  private readonly last: Int32Array;
  private readonly previous: Int32Array;

  constructor(readonly problem: Problem) {
    this.knapsackOf = emptyAssignment(problem);
    this.load = new Float64Array(problem.knapsackCount);
    this.clusterLoad = new Float64Array(problem.clusterCount);
    this.held = new Int32Array(problem.knapsackCount);
    this.clusterHeld = new Int32Array(problem.clusterCount);
    this.first = new Int32Array(problem.knapsackCount).fill(-1);
    this.last = this.first.slice();
    this.next = new Int32Array(problem.setCount);
    this.previous = new Int32Array(problem.setCount);
  }

  /** How many more sets knapsack k may take. */
  freeSlots(k: number): number {
    const { knapsackSlots, clusterSlots, clusterOf, totalSlots } = this.problem;
    const l = clusterOf[k];
    return Math.min(
      knapsackSlots[k] - this.held[k],
      clusterSlots[l] - this.clusterHeld[l],
      totalSlots - this.totalHeld,
    );
  }

  /** The largest cost that knapsack k could still take, or −1 if it has no slot left. */
  room(k: number): number {
    const { capacity, clusterCapacity, clusterOf, hasSlots } = this.problem;
    if (hasSlots && this.freeSlots(k) <= 0) return -1;
    return Math.min(capacity[k] - this.load[k], clusterCapacity[clusterOf[k]] - this.clusterLoad[clusterOf[k]]);
  }

  /** Whether the unassigned set j may go into knapsack k now. */
  canAssign(j: number, k: number): boolean {
    const { problem } = this;
    const spare = this.room(k) - problem.cost[j];
    if (spare < 0 || problem.excluded[j] === 1 || !mayEnter(problem, j, k)) return false;
    // Each rounded cost is short by less than one unit, so only a near-tie needs the exact numbers.
    return problem.exactCosts === null || spare > this.clusterHeld[problem.clusterOf[k]] || this.#fitsExactly(j, k);
  }

  #fitsExactly(j: number, k: number): boolean {
    const { origin, members, clusterOf, exactCosts } = this.problem;
    if (exactCosts === null) return true;
    const l = clusterOf[k];
    let own = exactCosts.values[origin[j]];
    let others = 0n;
    for (let e = members.start[l]; e < members.start[l + 1]; e++) {
      for (let s = this.first[members.index[e]]; s >= 0; s = this.next[s]) {
        if (members.index[e] === k) own += exactCosts.values[origin[s]];
        else others += exactCosts.values[origin[s]];
      }
    }
    return own <= exactCosts.capacity[k] && own + others <= exactCosts.clusterCapacity[l];
  }

  /** Does not check: a search may overfill on purpose. */
  assign(j: number, k: number): void {
    this.knapsackOf[j] = k;
    this.previous[j] = this.last[k];
    this.next[j] = -1;
    if (this.last[k] >= 0) this.next[this.last[k]] = j;
    else this.first[k] = j;
    this.last[k] = j;
    this.#count(j, k, 1);
  }

  remove(j: number): void {
    const k = this.knapsackOf[j];
    const before = this.previous[j];
    const after = this.next[j];
    if (before >= 0) this.next[before] = after;
    else this.first[k] = after;
    if (after >= 0) this.previous[after] = before;
    else this.last[k] = before;
    this.knapsackOf[j] = -1;
    this.#count(j, k, -1);
  }

  #count(j: number, k: number, sign: number): void {
    const l = this.problem.clusterOf[k];
    this.load[k] += sign * this.problem.cost[j];
    this.clusterLoad[l] += sign * this.problem.cost[j];
    this.held[k] += sign;
    this.clusterHeld[l] += sign;
    this.totalHeld += sign;
  }

  /** Takes over as much of an assignment as is allowed, required sets first. Returns whether that was all of it. */
  adopt(assignment: Assignment): boolean {
    const { required, hasRequired } = this.problem;
    let whole = true;
    for (let wanted = hasRequired ? 1 : 0; wanted >= 0; wanted--) {
      for (let j = 0; j < assignment.length; j++) {
        if (assignment[j] < 0 || required[j] !== wanted || this.knapsackOf[j] >= 0) continue;
        if (this.canAssign(j, assignment[j])) this.assign(j, assignment[j]);
        else whole = false;
      }
    }
    return whole;
  }
}
