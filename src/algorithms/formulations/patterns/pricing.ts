/**
 * The pricing problem: lists the patterns of a knapsack that are worth at least a threshold, given a worth for each set. A
 * depth-first search keeps all the knapsack's limits. It is pruned by a table for cost, and one for each of a few other resources.
 */

import { firstAtLeast, largest, sortBy } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import { flaggedIn, valuesAt } from "../../../model/indices.js";
import { COST, effectiveCapacity, FIRST_NAMED } from "../../../model/limits.js";
import { mayEnter, type Problem, slotsOf } from "../../../model/problem.js";
import { denseResources } from "../../../model/resources.js";
import { liesUnder } from "../../../model/tree.js";
import { WorthTable } from "./worth-table.js";

/** Only the named resources that most sets use get a table. Every table makes each step of the search slower. */
const MAX_OTHER_TABLES = 3;

/** Receives a pattern, and returns the threshold for the rest of the search. */
type Visitor = (sets: Int32Array, worth: number) => number;

/** A knapsack's best pattern, if any has a worth, and a worth that no pattern reaches. */
export interface BestPattern {
  sets: Int32Array | null;
  bar: number;
}

export class PatternSearch {
  /** Largest first. */
  private readonly order: Int32Array;
  private readonly minusCost: Float64Array;
  private readonly worth: Float64Array;
  private readonly byCost: WorthTable;
  private readonly others: readonly WorthTable[];
  /** By resource: what all sets use of it together, which stands for its room where nothing limits it. */
  private readonly demand: Float64Array;
  /** By knapsack: the first one in its cluster that has the same patterns. */
  readonly twinOf: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly work: Work,
  ) {
    const { uses, limits, tree, allowed, capacity } = problem;
    this.order = sortBy(flaggedIn(problem.usable), problem.cost).reverse();
    const inOrder = (amounts: Float64Array): Float64Array => valuesAt(amounts, this.order);
    this.minusCost = inOrder(problem.cost).map((cost) => -cost);
    this.worth = new Float64Array(this.order.length);
    this.demand = new Float64Array(limits.resourceCount);
    for (const [e, resource] of uses.index.entries()) this.demand[resource] += uses.amount[e];
    this.byCost = new WorthTable(COST, inOrder(problem.cost), largest(capacity));
    const { list, amounts, placeOf } = denseResources(problem);
    this.others = [...list]
      .filter((resource) => limits.tiered.includes(resource))
      .slice(0, MAX_OTHER_TABLES)
      .map((resource) => {
        const maxRoom = largest(capacity.map((_, k) => this.#roomIn(k, resource)));
        return new WorthTable(resource, inOrder(amounts[placeOf[resource]]), maxRoom);
      });
    const firstWith = new Map<string, number>();
    this.twinOf = Int32Array.from(capacity, (room, k) => {
      const admitted = allowed.map((nodes) => +liesUnder(tree, k, nodes));
      const key = [tree.parent[k], room, slotsOf(problem, k), this.#roomsIn(k), admitted].join();
      if (!firstWith.has(key)) firstWith.set(key, k);
      return firstWith.get(key) as number;
    });
  }

  #roomIn(k: number, resource: number): number {
    return Math.min(this.demand[resource], effectiveCapacity(this.problem.limits, resource, k));
  }

  /** By resource besides cost. */
  #roomsIn(k: number): Float64Array {
    this.work.done += 4 * (this.demand.length - FIRST_NAMED);
    return this.demand.map((_, resource) => this.#roomIn(k, resource));
  }

  setWorth(worthOf: (set: number) => number): void {
    for (const [at, j] of this.order.entries()) this.worth[at] = worthOf(j);
    for (const table of [this.byCost, ...this.others]) this.work.done += table.fill(this.worth);
  }

  /** Worths that differ by less than `step` count as equal. */
  *best(k: number, step: number): Task<BestPattern> {
    const best: BestPattern = { sets: null, bar: step };
    const keep: Visitor = (sets, worth) => {
      best.sets = sets;
      best.bar = worth + step;
      return best.bar;
    };
    // Under cost alone the table is usually exact, so a first search with its figure as the threshold goes straight to the best pattern.
    for (const threshold of [Math.max(step, this.byCost.best(0, this.problem.capacity[k]) - step), step])
      if (!best.sets) yield* this.search(k, threshold, keep);
    return best;
  }

  /** Whether the set at a place fits what is `left` besides cost, and the other tables then let the later sets add `wanted`. */
  #suits(at: number, left: Float64Array, wanted: number): boolean {
    const { start, index, amount } = this.problem.uses;
    const j = this.order[at];
    for (let e = start[j]; e < start[j + 1]; e++) if (amount[e] > left[index[e]]) return false;
    for (const table of this.others)
      if (table.best(at + 1, left[table.resource] - table.use[at]) < wanted) return false;
    return true;
  }

  /** Adds what the set at a place uses besides cost, `times` over, to what is left. */
  #release(at: number, left: Float64Array, times: number): void {
    const { start, index, amount } = this.problem.uses;
    const j = this.order[at];
    for (let e = start[j]; e < start[j + 1]; e++) left[index[e]] += times * amount[e];
  }

  /** Visits the non-empty patterns of knapsack k that reach the threshold. */
  *search(k: number, firstThreshold: number, visit: Visitor): Task {
    const { order, minusCost, byCost, worth, problem } = this;
    const slots = slotsOf(problem, k);
    const places = new Int32Array(Math.min(slots, order.length));
    const totals = new Float64Array(places.length + 1);
    const left = this.#roomsIn(k);
    let threshold = firstThreshold;
    let room = problem.capacity[k];
    for (let depth = 0, at = firstAtLeast(minusCost, -room); ; ) {
      let steps = 10;
      for (; at < order.length && depth < slots; at++, steps++) {
        const total = totals[depth] + worth[at];
        if (totals[depth] + byCost.best(at, room) < threshold) at = order.length - 1;
        else if (
          total + byCost.best(at + 1, room + minusCost[at]) >= threshold &&
          this.#suits(at, left, threshold - total) &&
          mayEnter(problem, order[at], k)
        )
          break;
      }
      if (at < order.length && depth < slots) {
        places[depth] = at;
        totals[depth + 1] = totals[depth++] + worth[at];
        room += minusCost[at];
        this.#release(at, left, -1);
        if (totals[depth] >= threshold)
          threshold = visit(
            places.slice(0, depth).map((place) => order[place]),
            totals[depth],
          );
        at = firstAtLeast(minusCost, -room, at + 1);
      } else if (depth === 0) return;
      else {
        at = places[--depth] + 1;
        room -= minusCost[at - 1];
        this.#release(at - 1, left, 1);
      }
      if (this.work.due((4 + 2 * this.others.length) * steps)) yield;
    }
  }
}
