/**
 * The pricing problem: lists the patterns of a knapsack that are worth at least a threshold, given a worth for each
 * set.
 *
 * A table of the best worth for each suffix of the sets and each room guides a depth-first search. Costs are rounded
 * down to the table's unit, so the table is an upper bound for any capacity, and exact for small ones.
 */

import { firstAtLeast, indicesWhere, largest, sortBy, tabulate } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import { mayEnter, type Problem, slotsOf } from "../../../model/problem.js";

const MAX_COLUMNS = 2048;

/** Receives a pattern, and returns the threshold for the rest of the search. */
export type Visitor = (sets: Int32Array, worth: number) => number;

export class PatternSearch {
  /** Largest first. */
  private readonly order: Int32Array;
  private readonly minusCost: Float64Array;
  private readonly costUnit: number;
  private readonly width: number;
  private readonly table: Float64Array;
  private readonly worth: Float64Array;
  /** By place in `order`: its row of the table. Sets without a positive worth share the next one's. */
  private readonly rowOf: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly work: Work,
  ) {
    this.order = sortBy(
      indicesWhere(problem.setCount, (j) => problem.usable[j] === 1),
      problem.cost,
    ).reverse();
    this.minusCost = tabulate(this.order.length, (at) => -problem.cost[this.order[at]]);
    this.costUnit = Math.max(1, Math.ceil(largest(problem.capacity) / MAX_COLUMNS));
    this.width = Math.floor(largest(problem.capacity) / this.costUnit) + 1;
    this.table = new Float64Array((this.order.length + 1) * this.width);
    this.worth = new Float64Array(this.order.length);
    this.rowOf = new Int32Array(this.order.length + 1);
  }

  setWorth(worthOf: (set: number) => number): void {
    const { table, width, worth, rowOf } = this;
    let row = 0;
    for (let at = worth.length - 1; at >= 0; at--) {
      const gain = worthOf(this.order[at]);
      worth[at] = gain;
      if (gain > 0) {
        const size = Math.floor(-this.minusCost[at] / this.costUnit);
        table.copyWithin(row + width, row, row + width);
        for (let from = row, to = row + width + size, end = row + 2 * width; to < end; from++, to++) {
          if (table[from] + gain > table[to]) table[to] = table[from] + gain;
        }
        row += width;
      }
      rowOf[at] = row;
    }
    this.work.done += row + 10 * worth.length;
  }

  /** The most that any pattern of knapsack k could be worth. */
  ceiling(k: number): number {
    return this.table[this.rowOf[0] + Math.floor(this.problem.capacity[k] / this.costUnit)];
  }

  /** Visits the non-empty patterns of knapsack k that reach the threshold. */
  *search(k: number, firstThreshold: number, visit: Visitor): Task {
    const { order, minusCost, table, rowOf, worth, costUnit, problem } = this;
    const slots = slotsOf(problem, k);
    const places = new Int32Array(Math.min(slots, order.length));
    const totals = new Float64Array(places.length + 1);
    let threshold = firstThreshold;
    let room = problem.capacity[k];
    for (let depth = 0, at = firstAtLeast(minusCost, -room); ; ) {
      const column = Math.floor(room / costUnit);
      let steps = 10;
      for (; at < order.length && depth < slots; at++, steps++) {
        if (totals[depth] + table[rowOf[at] + column] < threshold) at = order.length - 1;
        else if (
          totals[depth] + worth[at] + table[rowOf[at + 1] + Math.floor((room + minusCost[at]) / costUnit)] >=
            threshold &&
          mayEnter(problem, order[at], k)
        )
          break;
      }
      if (at < order.length && depth < slots) {
        places[depth] = at;
        totals[depth + 1] = totals[depth++] + worth[at];
        room += minusCost[at];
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
      }
      if (this.work.due(4 * steps)) yield;
    }
  }
}
