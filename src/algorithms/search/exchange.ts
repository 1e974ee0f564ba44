/**
 * Local search over the packing. It asks for one more than the best value known, lets knapsacks and clusters overflow
 * at a price, and mends whichever demand is broken by the best exchange of up to two sets for up to two others,
 * between two knapsacks or between a knapsack and the unassigned sets. Where no exchange helps, the price of that
 * demand rises (Morris' breakout method), which pushes the overflow on through the knapsacks until it meets free room.
 */

import { IndexSet, sum } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import { mayEnter, type Problem } from "../../model/problem.js";
import type { Incumbent } from "../state/incumbent.js";
import type { Solution } from "../state/solution.js";
import { SmallSubsets } from "./small-subsets.js";

const OUTSIDE = -1;
/** Knapsacks looked at in one step. */
const PARTNERS = 24;
const RAISE = 1.15;
/** How far prices drift back to their mean now and then. */
const PULL = 0.05;
/** A set that has moved rests for up to this many steps. */
const REST = 4;

export class Exchange {
  /** The value that a solution must reach. */
  wanted = 0;
  /**
   * The best exchange of the current step: two knapsacks, the sets leaving each, and the predicted change in penalty.
   */
  private readonly move = new Int32Array(6);
  private change = Infinity;
  private readonly weight: Float64Array;
  private readonly clusterWeight: Float64Array;
  private valueWeight = 1;
  private readonly overfull: IndexSet;
  private readonly overfullClusters: IndexSet;
  /** The unassigned sets that may come in. */
  private readonly outside: IndexSet;
  private readonly own: SmallSubsets;
  private readonly other: SmallSubsets;
  private readonly restsUntil: Float64Array;
  private readonly problem: Problem;
  private steps = 0;
  private effort = 0;

  constructor(
    readonly solution: Solution,
    candidates: Int32Array,
    private readonly random: Random,
  ) {
    const { problem, loads } = solution;
    const price = (0.7 * (solution.value + 1)) / (sum(loads.load) + 1);
    this.problem = problem;
    this.weight = new Float64Array(problem.knapsackCount).fill(price);
    this.clusterWeight = new Float64Array(problem.clusterCount).fill(price);
    this.overfull = new IndexSet(problem.knapsackCount);
    this.overfullClusters = new IndexSet(problem.clusterCount);
    this.outside = new IndexSet(problem.setCount);
    this.restsUntil = new Float64Array(problem.setCount);
    this.own = new SmallSubsets(solution, this.restsUntil, random);
    this.other = new SmallSubsets(solution, this.restsUntil, random);
    for (const j of candidates) if (loads.knapsackOf[j] < 0) this.outside.add(j);
    for (let k = 0; k < problem.knapsackCount; k++) this.#review(k);
  }

  get isFeasible(): boolean {
    return this.overfull.size + this.overfullClusters.size === 0;
  }

  /** Searches until `patience` of work has passed without a better answer. */
  *run(incumbent: Incumbent, work: Work, patience: number): Task {
    const { solution, problem } = this;
    const best = solution.loads.knapsackOf.slice();
    let unoffered = false;
    // Offering costs a pass over the whole problem, so a run of small gains is offered only now and then.
    let offerAt = 0;
    this.wanted = incumbent.value + 1;
    try {
      for (let end = work.done + patience; work.done < end; ) {
        if (this.isFeasible && solution.value >= this.wanted) {
          best.set(solution.loads.knapsackOf);
          unoffered = true;
          this.wanted = solution.value + 1;
          work.done += problem.setCount / 4;
          end = work.done + patience;
        }
        if (unoffered && (work.done >= offerAt || this.wanted > incumbent.bound)) {
          incumbent.offer(problem, best);
          unoffered = false;
          offerAt = work.done + 20 * (incumbent.problem.pairCount + incumbent.problem.setCount);
        }
        this.step();
        if (work.due(this.effort + solution.coverage.takeEffort())) {
          yield;
          this.wanted = Math.max(this.wanted, incumbent.value + 1);
        }
      }
    } finally {
      if (unoffered) incumbent.offer(problem, best);
    }
  }

  /**
   * Makes one exchange and returns its predicted change in the penalty, which is the priced sum of all broken demands.
   * Where none helps, it raises a price and returns `null`.
   */
  step(): number | null {
    const { overfull, overfullClusters, random, problem } = this;
    const { members, knapsackCount } = problem;
    this.steps++;
    this.effort = 100;
    this.change = Infinity;
    const isShort = this.solution.value < this.wanted;
    const pick = random.below(overfull.size + overfullClusters.size + +isShort);
    const k = pick < overfull.size ? overfull.values[pick] : -1;
    const l =
      k < 0 && pick < overfull.size + overfullClusters.size ? overfullClusters.values[pick - overfull.size] : -1;
    if (k >= 0) this.#tryFrom(k);
    else if (l >= 0)
      this.#tryFrom(members.index[members.start[l] + random.below(members.start[l + 1] - members.start[l])]);
    else this.#tryFrom(OUTSIDE);
    if (this.change < 0 || (this.change === 0 && knapsackCount > 1)) return this.#apply();
    if (k >= 0) this.weight[k] *= RAISE;
    else if (l >= 0) this.clusterWeight[l] *= RAISE;
    else this.valueWeight *= RAISE;
    if (this.steps % 16 === 0 || this.valueWeight > 1e3) this.#relaxPrices();
    return null;
  }

  #relaxPrices(): void {
    const { weight, clusterWeight, valueWeight } = this;
    const mean = sum(weight) / weight.length;
    for (let k = 0; k < weight.length; k++) weight[k] = (weight[k] + PULL * (mean - weight[k])) / valueWeight;
    for (let l = 0; l < clusterWeight.length; l++)
      clusterWeight[l] = (clusterWeight[l] + PULL * (mean - clusterWeight[l])) / valueWeight;
    this.valueWeight = 1;
    this.effort += weight.length;
  }

  #tryFrom(a: number): void {
    const { own, other, random } = this;
    const { knapsackCount } = this.problem;
    if (a === OUTSIDE) own.drawFrom(this.outside, this.steps);
    else {
      own.takeFrom(a, this.steps);
      other.drawFrom(this.outside, this.steps);
      this.#compare(a, own, OUTSIDE, other);
    }
    const partners = Math.min(knapsackCount, a === OUTSIDE ? PARTNERS / 3 : PARTNERS);
    const isAll = partners === knapsackCount;
    for (let n = 0, offset = random.below(knapsackCount); n < partners; n++) {
      const b = isAll ? (offset + n) % knapsackCount : random.below(knapsackCount);
      if (b === a) continue;
      other.takeFrom(b, this.steps);
      if (a === OUTSIDE) this.#compare(b, other, OUTSIDE, own);
      else this.#compare(a, own, b, other);
    }
  }

  /** Tries each subset of knapsack a against each of b. */
  #compare(a: number, fromA: SmallSubsets, b: number, fromB: SmallSubsets): void {
    const { capacity, clusterCapacity, clusterOf } = this.problem;
    const { load, clusterLoad } = this.solution.loads;
    const inside = b !== OUTSIDE;
    const la = clusterOf[a];
    const lb = inside ? clusterOf[b] : la;
    const crosses = !inside || la !== lb;
    // Each demand as its excess now (negative while there is room) and its price.
    const xa = load[a] - capacity[a];
    const wa = this.weight[a];
    const xb = inside ? load[b] - capacity[b] : 0;
    const wb = inside ? this.weight[b] : 0;
    const ya = clusterLoad[la] - clusterCapacity[la];
    const va = crosses ? this.clusterWeight[la] : 0;
    const yb = clusterLoad[lb] - clusterCapacity[lb];
    const vb = crosses && inside ? this.clusterWeight[lb] : 0;
    const short = this.wanted - this.solution.value;
    const ws = inside ? 0 : this.valueWeight;
    const before = wa * over(xa) + wb * over(xb) + va * over(ya) + vb * over(yb) + ws * over(short);
    const { cost: costA, worth: worthA, count: countA } = fromA;
    const { cost: costB, worth: worthB, count: countB } = fromB;
    let least = this.change + before;
    for (let s = 0; s < countA; s++) {
      for (let t = s === 0 ? 1 : 0; t < countB; t++) {
        const shift = costB[t] - costA[s];
        const own = wa * over(xa + shift) + wb * over(xb - shift) + ws * over(short - worthB[t] + worthA[s]);
        if (own >= least) continue;
        const after = own + va * over(ya + shift) + vb * over(yb - shift);
        if (after >= least || !this.#keepIfAllowed(a, fromA, s, b, fromB, t)) continue;
        least = after;
        this.change = after - before;
      }
    }
    this.effort += 40 + 4 * (countA + countB) + 1.5 * countA * countB;
  }

  #keepIfAllowed(a: number, fromA: SmallSubsets, s: number, b: number, fromB: SmallSubsets, t: number): boolean {
    const { move } = this;
    const a1 = fromA.first[s];
    const a2 = fromA.second[s];
    const b1 = fromB.first[t];
    const b2 = fromB.second[t];
    if (!this.#mayGo(a1, b) || !this.#mayGo(a2, b) || !this.#mayGo(b1, a) || !this.#mayGo(b2, a)) return false;
    const more = +(b1 >= 0) + +(b2 >= 0) - +(a1 >= 0) - +(a2 >= 0);
    if (more === 0 && fromA.cost[s] === fromB.cost[t] && (b !== OUTSIDE || fromA.worth[s] === fromB.worth[t]) && a2 < 0)
      return false;
    if (this.problem.hasSlots && !(more > 0 ? this.#hasSlots(a, b, more) : this.#hasSlots(b, a, -more))) return false;
    move[0] = a;
    move[1] = b;
    move[2] = a1;
    move[3] = a2;
    move[4] = b1;
    move[5] = b2;
    return true;
  }

  #mayGo(j: number, k: number): boolean {
    const { problem } = this;
    return (
      j < 0 ||
      (k === OUTSIDE ? problem.required[j] === 0 : problem.cost[j] <= problem.capacity[k] && mayEnter(problem, j, k))
    );
  }

  #hasSlots(to: number, from: number, more: number): boolean {
    const { knapsackSlots, clusterSlots, clusterOf } = this.problem;
    const { loads } = this.solution;
    if (to === OUTSIDE) return true;
    if (from === OUTSIDE) return loads.freeSlots(to) >= more;
    const l = clusterOf[to];
    return (
      loads.held[to] + more <= knapsackSlots[to] &&
      (clusterOf[from] === l || loads.clusterHeld[l] + more <= clusterSlots[l])
    );
  }

  #apply(): number {
    const { move } = this;
    for (let at = 2; at < 6; at++) {
      const j = move[at];
      const to = move[at < 4 ? 1 : 0];
      if (j < 0) continue;
      this.solution.move(j, to);
      this.restsUntil[j] = this.steps + 1 + this.random.below(REST);
      if (to === OUTSIDE) this.outside.add(j);
      else this.outside.delete(j);
    }
    this.#review(move[0]);
    if (move[1] !== OUTSIDE) this.#review(move[1]);
    return this.change;
  }

  #review(k: number): void {
    const { capacity, clusterCapacity, clusterOf } = this.problem;
    const { load, clusterLoad } = this.solution.loads;
    const l = clusterOf[k];
    if (load[k] > capacity[k]) this.overfull.add(k);
    else this.overfull.delete(k);
    if (clusterLoad[l] > clusterCapacity[l]) this.overfullClusters.add(l);
    else this.overfullClusters.delete(l);
  }
}

/** max(0, excess) without a branch, since none could be predicted. */
function over(excess: number): number {
  return 0.5 * (excess + Math.abs(excess));
}
