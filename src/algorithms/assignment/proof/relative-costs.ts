/**
 * How far the Lagrangian bound would rise if a copy had to take an arc (Posta, Ferland and Michelon, 2012).
 *
 * The arc's own knapsack must then hold the copy. If it is its item's only copy, every other knapsack must also do without it. Each of those
 * losses is bounded through the LP of the cost capacity, and, where the table is small, through dynamic programs from both ends.
 */

import { withRoom } from "../../../base/arrays.js";
import { gainTolerance } from "../bound/bounded-knapsack.js";
import type { Domain } from "../bound/domain.js";
import type { Relaxation } from "../bound/relaxation.js";

/** A facility's table has at most this many cells. Costs are scaled down to fit, which only relaxes the knapsack. */
const MAX_CELLS = 40_000;
/** A table in which the mean cost is less than this is too coarse to help. */
const MIN_MEAN_COST = 6;

export class RelativeCosts {
  /** By arc, and by item for staying out. */
  ofArc = new Float64Array(256);
  readonly ofLeaving: Float64Array;
  /** By arc: its gain, and what its knapsack would lose without it. By item: the sum of those losses. */
  private gain = new Float64Array(256);
  private loss = new Float64Array(256);
  private readonly totalLoss: Float64Array;
  /** The arcs of one facility that gain something. */
  private gaining = new Int32Array(256);
  private table = new Float64Array(0);
  private fromEnd = new Float64Array(0);

  constructor(private readonly relaxation: Relaxation) {
    this.ofLeaving = new Float64Array(relaxation.problem.itemCount);
    this.totalLoss = new Float64Array(relaxation.problem.itemCount);
  }

  /** The relaxation must just have been evaluated at these prices, and each facility must have exactly one slot. */
  compute(domain: Domain, prices: Float64Array): void {
    const { relaxation, totalLoss, ofLeaving } = this;
    const { facilityCount, itemCount, copies } = relaxation.problem;
    const { item, size } = domain.network.arcs;
    this.ofArc = withRoom(this.ofArc, size);
    this.gain = withRoom(this.gain, size);
    this.loss = withRoom(this.loss, size);
    this.gaining = withRoom(this.gaining, size);
    for (let k = 0; k < facilityCount; k++) this.#examine(domain, prices, k);
    const { ofArc, loss } = this;
    totalLoss.fill(0);
    for (let arc = 0; arc < size; arc++) if (copies[item[arc]] === 1) totalLoss[item[arc]] += loss[arc];
    for (let i = 0; i < itemCount; i++) {
      if (domain.leavable[i] === 0) continue;
      const gain = relaxation.gainOfLeaving(i, prices);
      ofLeaving[i] = totalLoss[i] + Math.max(0, -gain);
      if (copies[i] === 1) totalLoss[i] += Math.max(0, gain);
    }
    for (let arc = 0; arc < size; arc++) if (copies[item[arc]] === 1) ofArc[arc] += totalLoss[item[arc]] - loss[arc];
    relaxation.work.done += 25 * size + 3 * itemCount;
  }

  #examine({ network, room }: Domain, prices: Float64Array, k: number): void {
    const { relaxation, gain, loss, ofArc, gaining } = this;
    const { start, item, charge, cost, most } = network.arcs;
    const capacity = room[k * relaxation.problem.localCount];
    const price = capacity < Infinity ? relaxation.costPrice[k] : 0;
    let linear = price > 0 ? price * capacity : 0;
    let count = 0;
    let totalCost = 0;
    let totalGain = 0;
    let isBinary = true;
    for (let arc = start[k]; arc < start[k + 1]; arc++) {
      gain[arc] = prices[item[arc]] - charge[arc] - relaxation.rowCharge(k, item[arc], cost[arc]);
      if (gain[arc] <= 0) continue;
      linear += most[arc] * Math.max(0, gain[arc] - price * cost[arc]);
      gaining[count++] = arc;
      totalCost += cost[arc];
      totalGain += most[arc] * gain[arc];
      if (most[arc] > 1) isBinary = false;
    }
    const best = relaxation.gain[k] - gainTolerance(count, totalGain + linear);
    for (let arc = start[k]; arc < start[k + 1]; arc++) {
      const reduced = gain[arc] - price * cost[arc];
      ofArc[arc] = Math.max(0, best - linear - Math.min(0, reduced));
      loss[arc] = Math.max(0, best - linear + Math.max(0, reduced));
    }
    const cells = Math.min(capacity, Math.floor(MAX_CELLS / (count + 1)));
    const scale = cells < capacity ? (cells / capacity) * (1 - 1e-12) : 1;
    if (!isBinary || count === 0 || (scale < 1 && scale * totalCost < MIN_MEAN_COST * count)) return;
    const last = this.#fillTable(cost, count, cells, scale);
    for (let arc = start[k]; arc < start[k + 1]; arc++) {
      if (gain[arc] <= 0)
        ofArc[arc] = Math.max(ofArc[arc], best - gain[arc] - this.table[last + cells - Math.floor(scale * cost[arc])]);
    }
    this.#meetFromEnd(cost, count, cells, scale, best);
    relaxation.work.done += 3 * count * cells;
  }

  /** Row t of the table holds the best gain of the first t gaining arcs, for each capacity. Returns where the last row begins. */
  #fillTable(cost: Float64Array, count: number, cells: number, scale: number): number {
    const width = cells + 1;
    this.table = withRoom(this.table, (count + 1) * width);
    const { table, gaining } = this;
    table.fill(0, 0, width);
    for (let t = 0, row = 0; t < count; t++, row += width) {
      const weight = Math.floor(scale * cost[gaining[t]]) | 0;
      const gain = this.gain[gaining[t]];
      table.copyWithin(row + width, row, row + width);
      for (let at = row + weight, end = row + width; at < end; at++) {
        const taken = table[at - weight] + gain;
        if (taken > table[at]) table[at + width] = taken;
      }
    }
    return count * width;
  }

  #meetFromEnd(cost: Float64Array, count: number, cells: number, scale: number, best: number): void {
    this.fromEnd = withRoom(this.fromEnd, cells + 1).fill(0, 0, cells + 1);
    const { table, fromEnd, gaining, ofArc, loss } = this;
    for (let t = count - 1; t >= 0; t--) {
      const arc = gaining[t];
      const weight = Math.floor(scale * cost[arc]) | 0;
      const gain = this.gain[arc];
      const last = t * (cells + 1) + cells;
      let without = 0;
      let beside = 0;
      for (let c = cells; c >= weight; c--) {
        const before = table[last - c];
        const after = fromEnd[c];
        const afterWith = fromEnd[c - weight];
        if (before + after > without) without = before + after;
        if (before + afterWith > beside) beside = before + afterWith;
        if (afterWith + gain > after) fromEnd[c] = afterWith + gain;
      }
      for (let c = 0; c < weight; c++) without = Math.max(without, table[last - c] + fromEnd[c]);
      ofArc[arc] = Math.max(ofArc[arc], best - gain - beside);
      loss[arc] = Math.max(loss[arc], best - without);
    }
  }
}
