/**
 * First prices from the other Lagrangian relaxation, which prices the capacities and lets each copy take its cheapest arc. Its bound is only that of the plain LP. But it
 * has few prices and needs no knapsack, so it soon finds what is scarce. Where facilities are alike, an ascent on the items' prices finds that very slowly.
 *
 * A vector of its prices lists the facilities' limits, and then the shared rows.
 */

import { addAmountsOfRow, weightedSumOfRow } from "../../../base/amount-rows.js";
import { sumOfRow } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import { type AssignmentProblem, addToRows, zoneOf } from "../model/problem.js";
import { rowScales, squaredUses } from "./ascent.js";
import { type AscentPlan, BundleMethod, type DualFunction } from "./bundle-method.js";
import type { Arcs } from "./domain.js";
import { FleetChoice } from "./fleet-choice.js";
import type { FleetRanges } from "./fleet-ranges.js";

const PLAN: AscentPlan = { iterations: 300, farthest: 0.05, firstStep: 0.5, leastPromise: 0.002 };

/** Replaces the items' and the rows' prices by better ones. The arcs must be complete. No answer that matters has a charge above `target`. */
export function* priceByCapacities(
  problem: AssignmentProblem,
  arcs: Arcs,
  ranges: FleetRanges,
  prices: Float64Array,
  target: number,
  work: Work,
): Task {
  const { itemCount, localCount, capacity, charge } = problem;
  const dual = new CapacityDual(problem, arcs, ranges, work);
  const own = new Float64Array(dual.subgradient.length);
  const method = new BundleMethod(own.length, work);
  const squares = squaredUses(problem);
  for (let at = 0; at < capacity.length; at++) {
    const [k, resource] = [Math.floor(at / localCount), at % localCount];
    if (capacity[at] === Infinity || ranges.most[k] === 0) continue;
    if (resource === dual.choice.resource && capacity[at] > 0) own[at] = charge[k] / capacity[at];
    method.letMove(at, 0, Infinity, 1 / (squares[resource] || 1));
  }
  for (const [row, scale] of rowScales(problem).entries()) method.letMove(capacity.length + row, 0, Infinity, scale);
  own.set(prices.subarray(itemCount), capacity.length);
  const bound = yield* method.climb(dual, own, PLAN, { cutoff: target, target });
  if (!Number.isFinite(bound) || !Number.isFinite(yield* dual.evaluate(own))) return;
  prices.set(dual.least);
  prices.set(own.subarray(capacity.length), itemCount);
}

class CapacityDual implements DualFunction {
  readonly constant: number;
  readonly subgradient: Float64Array;
  readonly choice: FleetChoice;
  /** By item, in the last evaluation: the least that a copy pays, and the arc and the facility with which it does. The arc is −1 for staying out. */
  readonly least: Float64Array;
  private readonly arcOf: Int32Array;
  private readonly facilityOf: Int32Array;
  /** By resource: what a unit pays in the facility at hand. */
  private readonly usePrice: Float64Array;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly arcs: Arcs,
    private readonly ranges: FleetRanges,
    private readonly work: Work,
  ) {
    const { itemCount, capacity, rows, resourceCount, offset } = problem;
    this.constant = offset;
    this.subgradient = new Float64Array(capacity.length + rows.capacity.length);
    this.choice = new FleetChoice(problem, work);
    this.least = new Float64Array(itemCount);
    this.arcOf = new Int32Array(itemCount);
    this.facilityOf = new Int32Array(itemCount);
    this.usePrice = new Float64Array(resourceCount);
  }

  looseness(): number {
    return 0;
  }

  *evaluate(prices: Float64Array): Task<number> {
    const { problem, least, choice } = this;
    const { itemCount, facilityCount, leaveCharge, rows, copies, charge } = problem;
    const rowPrices = prices.subarray(problem.capacity.length);
    for (let item = 0; item < itemCount; item++)
      least[item] = leaveCharge[item] + weightedSumOfRow(rowPrices, rows.byLeaving, item);
    this.arcOf.fill(-1);
    choice.value.set(charge);
    for (let row = 0; row < rowPrices.length; row++)
      choice.value[rows.node[row]] -= rowPrices[row] * rows.capacity[row];
    for (let k = 0; k < facilityCount; k++) if (this.ranges.most[k] > 0) this.#offer(k, prices, rowPrices);
    let total = this.constant + choice.choose(this.ranges);
    for (let item = 0; item < itemCount; item++) total += copies[item] * least[item];
    this.#measure();
    if (this.work.due(20 * itemCount + 4 * (this.arcs.size + prices.length + facilityCount * this.usePrice.length)))
      yield;
    return total;
  }

  /** Lets the copies take a facility's arcs where those are the cheapest so far, and says what a slot comes to. */
  #offer(k: number, prices: Float64Array, rowPrices: Float64Array): void {
    const { problem, usePrice, least, arcOf, facilityOf } = this;
    const { localCount, resourceCount, capacity, rows, uses } = problem;
    const { start, item, charge, cost } = this.arcs;
    let value = problem.charge[k] + weightedSumOfRow(rowPrices, rows.byOpening, k);
    for (let r = 0; r < resourceCount; r++) {
      usePrice[r] = r < localCount ? prices[k * localCount + r] : 0;
      if (usePrice[r] > 0) value -= usePrice[r] * capacity[k * localCount + r];
      usePrice[r] += sumOfRow(rowPrices, rows.byUse, zoneOf(problem, k) * resourceCount + r);
    }
    this.choice.value[k] = value;
    const [costPrice, hasUses] = [usePrice[0], uses.index.length > 0];
    for (let arc = start[k], end = start[k + 1]; arc < end; arc++) {
      const own = item[arc];
      const total = charge[arc] + costPrice * cost[arc] + (hasUses ? weightedSumOfRow(usePrice, uses, own) : 0);
      if (total >= least[own]) continue;
      least[own] = total;
      arcOf[own] = arc;
      facilityOf[own] = k;
    }
  }

  #measure(): void {
    const { problem, subgradient, arcOf, facilityOf } = this;
    const { localCount, capacity, rows, uses, copies } = problem;
    const { opened } = this.choice;
    const rowUse = subgradient.subarray(capacity.length);
    for (let at = 0; at < capacity.length; at++)
      subgradient[at] = capacity[at] < Infinity ? -opened[Math.floor(at / localCount)] * capacity[at] : 0;
    for (let row = 0; row < rowUse.length; row++) rowUse[row] = -opened[rows.node[row]] * rows.capacity[row];
    for (let k = 0; k < problem.facilityCount; k++) addAmountsOfRow(rowUse, rows.byOpening, k, opened[k]);
    for (let item = 0; item < copies.length; item++) {
      if (arcOf[item] < 0) {
        addAmountsOfRow(rowUse, rows.byLeaving, item, copies[item]);
        continue;
      }
      const [first, cost] = [facilityOf[item] * localCount, this.arcs.cost[arcOf[item]]];
      subgradient[first] += copies[item] * cost;
      for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
        subgradient[first + uses.index[e]] += copies[item] * uses.amount[e];
      addToRows(problem, rowUse, facilityOf[item], item, cost, copies[item]);
    }
  }
}
