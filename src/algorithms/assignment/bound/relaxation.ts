/**
 * The Lagrangian relaxation of the assignment rows and the shared rows (Fisher, Jaikumar and Van Wassenhove, 1986).
 *
 * Each copy pays its item's price u, whether it is placed or not. A slot gains u − charge for each copy that it takes, less the prices of the
 * shared rows that the copy uses. What is left is a knapsack problem for each facility, and then a choice of the fleet. Any prices give a
 * lower bound, as long as those of the rows are not negative.
 *
 * A vector of prices lists the items, and then the rows.
 */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { withRoom } from "../../../base/arrays.js";
import { roundingMargin } from "../../../base/rounding-error.js";
import type { Task, Work } from "../../../base/work.js";
import { type AssignmentProblem, addToRows, zoneOf } from "../model/problem.js";
import { gainTolerance } from "./bounded-knapsack.js";
import { type Domain, refundOf } from "./domain.js";
import { FleetChoice } from "./fleet-choice.js";
import { OpeningPrice } from "./opening-price.js";
import { Pricing } from "./pricing.js";

/** An estimated facility nearly opens if it falls short by less than this fraction of its gain. */
const NEAR_OPENING = 0.01;

export class Relaxation {
  readonly pricing: Pricing;
  readonly choice: FleetChoice;
  /**
   * If this is set, a facility that the fleet does not take gets only a quick bound on its gain, and no load. Where few of many facilities
   * open, that spares most knapsack problems. The problem must have one resource, and no rows on its use.
   */
  isLazy = false;
  /** The rest describes the last evaluation. By facility: a bound on what a slot gains, and the price of a unit of its cost capacity. */
  readonly gain: Float64Array;
  readonly costPrice: Float64Array;
  /** By facility: where a slot's best load lies in the two lists, which hold its arcs and the copies on each. */
  readonly loadStart: Int32Array;
  readonly loadEnd: Int32Array;
  loadSize = 0;
  loadArc = new Int32Array(256);
  loadCopies = new Float64Array(256);
  /** By item: the copies that stay out. */
  readonly out: Float64Array;
  /** By price: how far its row is from holding. */
  readonly subgradient: Float64Array;
  /** The most that rounding can have changed the bound by. It has been taken off. */
  margin = 0;
  /** How far the value of the solution lies above the bound, since some knapsacks were not solved exactly. */
  looseness = 0;
  /** By zone × `resourceCount` + resource: what a unit pays to the shared rows. */
  private readonly usePrice: Float64Array;
  /** By facility: what its load really gains. */
  private readonly loadGain: Float64Array;
  /** By facility: 1 if its gain is still the quick bound. */
  private readonly isEstimated: Uint8Array;
  private readonly rowUse: Float64Array;
  private readonly openingPrice: OpeningPrice | null;
  private readonly hasUseRows: boolean;
  private magnitude = 0;

  constructor(
    readonly problem: AssignmentProblem,
    readonly work: Work,
  ) {
    const { itemCount, facilityCount, rows } = problem;
    this.pricing = new Pricing(problem, work);
    this.choice = new FleetChoice(problem, work);
    this.openingPrice = OpeningPrice.of(problem, this.choice, work);
    this.gain = new Float64Array(facilityCount);
    this.loadGain = new Float64Array(facilityCount);
    this.costPrice = new Float64Array(facilityCount);
    this.loadStart = new Int32Array(facilityCount);
    this.loadEnd = new Int32Array(facilityCount);
    this.isEstimated = new Uint8Array(facilityCount);
    this.out = new Float64Array(itemCount);
    this.subgradient = new Float64Array(itemCount + rows.capacity.length);
    this.usePrice = new Float64Array(rows.byUse.start.length - 1);
    this.rowUse = new Float64Array(rows.capacity.length);
    this.hasUseRows = rows.byUse.index.length > 0;
  }

  /** Returns the bound, and may improve the price of a limit on opening. The prices must keep the limits of the domain's network. */
  *evaluate(domain: Domain, prices: Float64Array): Task<number> {
    const { facilityCount, itemCount } = this.problem;
    this.magnitude = Math.abs(domain.paid);
    this.loadSize = 0;
    const constant = domain.paid + this.#priceRows(domain, prices) + this.#priceItems(domain, prices);
    for (
      let k = this.#priceFacilities(domain, prices, 0);
      k < facilityCount;
      k = this.#priceFacilities(domain, prices, k)
    )
      yield;
    let fleet = 0;
    do {
      this.magnitude += this.openingPrice?.settle(domain.ranges, prices) ?? 0;
      fleet = this.choice.choose(domain.ranges);
      this.openingPrice?.fillUp(domain.ranges);
    } while (this.isLazy && (yield* this.#priceOpened(domain, prices)));
    this.#measure(domain);
    this.margin = roundingMargin(this.magnitude, itemCount + facilityCount + prices.length);
    const bound = constant + fleet - this.margin;
    // Prices that overflow prove nothing.
    return Number.isFinite(this.margin) && !Number.isNaN(bound) ? bound : -Infinity;
  }

  /** After an evaluation, lets `choose` set the slots of the choice anew, also to fractions. The subgradient is then that of those. */
  *chooseAgain(domain: Domain, prices: Float64Array, choose: () => void): Task {
    do choose();
    while (yield* this.#priceOpened(domain, prices));
    this.#measure(domain);
  }

  #priceRows({ rowLoad }: Domain, prices: Float64Array): number {
    const { rows, itemCount, facilityCount, charge } = this.problem;
    const { usePrice } = this;
    const { value } = this.choice;
    let total = 0;
    for (let node = facilityCount; node < value.length; node++) {
      value[node] = charge[node];
      this.magnitude += charge[node];
    }
    for (let row = 0; row < rowLoad.length; row++) {
      const price = prices[itemCount + row];
      value[rows.node[row]] -= price * rows.capacity[row];
      total += price * rowLoad[row];
      this.magnitude += price * (Math.abs(rows.capacity[row]) + Math.abs(rowLoad[row]));
    }
    for (let at = 0; at < usePrice.length && this.hasUseRows; at++) {
      usePrice[at] = 0;
      for (let e = rows.byUse.start[at]; e < rows.byUse.start[at + 1]; e++)
        usePrice[at] += prices[itemCount + rows.byUse.index[e]];
    }
    this.work.done += 6 * rowLoad.length + 2 * usePrice.length;
    return total;
  }

  #priceItems({ left, leavable }: Domain, prices: Float64Array): number {
    const { out } = this;
    let total = 0;
    let magnitude = 0;
    for (let item = 0; item < left.length; item++) {
      out[item] = 0;
      if (left[item] === 0) continue;
      total += left[item] * prices[item];
      magnitude += 2 * left[item] * Math.abs(prices[item]);
      if (leavable[item] === 0) continue;
      const gain = this.gainOfLeaving(item, prices);
      magnitude += leavable[item] * (Math.max(0, gain) + this.#rulePrices(item, prices, true));
      if (gain <= 0) continue;
      out[item] = leavable[item];
      total -= out[item] * gain;
    }
    this.magnitude += magnitude;
    this.work.done += 3 * left.length;
    return total;
  }

  #rulePrices(item: number, prices: Float64Array, isAbsolute: boolean): number {
    const { start, index, amount } = this.problem.rows.byLeaving;
    let total = 0;
    for (let e = start[item]; e < start[item + 1]; e++)
      total += prices[this.problem.itemCount + index[e]] * (isAbsolute ? Math.abs(amount[e]) : amount[e]);
    return total;
  }

  /** Whether some facility's load in the last evaluation may be worse than its best by more than this. */
  isInexact(tolerance: number): boolean {
    return this.gain.some((bound, k) => bound - this.loadGain[k] > tolerance);
  }

  gainOfLeaving(item: number, prices: Float64Array): number {
    return prices[item] - this.problem.leaveCharge[item] - this.#rulePrices(item, prices, false);
  }

  /** What a copy with this cost pays to the shared rows in a facility, at the prices of the last evaluation. */
  rowCharge(facility: number, item: number, cost: number): number {
    if (!this.hasUseRows) return 0;
    const { uses, resourceCount } = this.problem;
    const first = zoneOf(this.problem, facility) * resourceCount;
    let total = this.usePrice[first] * cost;
    for (let e = uses.start[item]; e < uses.start[item + 1]; e++)
      total += this.usePrice[first + uses.index[e]] * uses.amount[e];
    return total;
  }

  /** Goes on from a facility until a slice of work is due. Returns the next facility. */
  #priceFacilities(domain: Domain, prices: Float64Array, from: number): number {
    const { facilityCount, itemCount, charge, rows } = this.problem;
    const { arcs, surcharge } = domain.network;
    const { byOpening } = rows;
    for (let k = from; k < facilityCount; k++) {
      const isClosed = domain.ranges.most[k] === 0;
      this.loadEnd[k] = this.loadStart[k] = 0;
      this.isEstimated[k] = +(this.isLazy && !isClosed && domain.ranges.fewest[k] === 0);
      if (this.isEstimated[k]) this.gain[k] = this.#estimateGain(domain, prices, k);
      else this.gain[k] = isClosed ? 0 : this.#priceFacility(domain, prices, k);
      let fixed = charge[k] - (surcharge ? refundOf(this.problem, surcharge, k) : 0);
      for (let e = byOpening.start[k]; e < byOpening.start[k + 1]; e++) {
        const term = byOpening.amount[e] * prices[itemCount + byOpening.index[e]];
        fixed += term;
        if (term < 0) this.magnitude -= 2 * term;
      }
      this.choice.value[k] = fixed - this.gain[k];
      if (!isClosed && this.work.due(10 + 3 * (arcs.start[k + 1] - arcs.start[k]))) return k + 1;
    }
    return facilityCount;
  }

  /** A bound on a slot's gain, from the price that its capacity had when its knapsack problem was last solved. */
  #estimateGain({ network, room }: Domain, prices: Float64Array, k: number): number {
    const { start, item, charge, cost, most } = network.arcs;
    const costPrice = this.costPrice[k];
    let all = 0;
    let priced = costPrice > 0 ? costPrice * room[k] : 0;
    for (let arc = start[k], end = start[k + 1]; arc < end; arc++) {
      const gain = prices[item[arc]] - charge[arc];
      if (gain <= 0) continue;
      all += gain * most[arc];
      const beyond = gain - costPrice * cost[arc];
      if (beyond > 0) priced += beyond * most[arc];
    }
    return Math.min(all, priced) + gainTolerance(start[k + 1] - start[k], all);
  }

  /** Solves the knapsack problems of the estimated facilities that the fleet takes, or nearly would. Returns whether it took any. */
  *#priceOpened(domain: Domain, prices: Float64Array): Task<boolean> {
    const { isEstimated, gain, work } = this;
    const { opened, value } = this.choice;
    if (!isEstimated.some((estimated, k) => estimated && opened[k] > 0)) return false;
    for (let k = 0; k < gain.length; k++) {
      if (!isEstimated[k] || (opened[k] === 0 && value[k] >= NEAR_OPENING * gain[k])) continue;
      const estimate = gain[k];
      gain[k] = this.#priceFacility(domain, prices, k);
      value[k] += estimate - gain[k];
      isEstimated[k] = 0;
      this.magnitude += estimate;
      if (work.due(3 * (domain.network.arcs.start[k + 1] - domain.network.arcs.start[k]))) yield;
    }
    work.done += 4 * gain.length;
    return true;
  }

  #priceFacility({ network, room }: Domain, prices: Float64Array, k: number): number {
    const { start, item, charge, cost, most } = network.arcs;
    const { pricing, hasUseRows } = this;
    const { entries } = pricing;
    entries.size = 0;
    for (let arc = start[k], end = start[k + 1]; arc < end; arc++) {
      let gain = prices[item[arc]] - charge[arc];
      if (hasUseRows && gain > 0) gain -= this.rowCharge(k, item[arc], cost[arc]);
      if (gain > 0) entries.add(arc, gain, cost[arc], most[arc]);
    }
    const bound = pricing.solve(k, room, item);
    let size = this.loadSize;
    this.loadStart[k] = size;
    if (size + entries.size > this.loadArc.length) {
      this.loadArc = withRoom(this.loadArc, size + entries.size);
      this.loadCopies = withRoom(this.loadCopies, size + entries.size);
    }
    this.loadGain[k] = 0;
    for (let at = 0; at < entries.size; at++) {
      if (entries.taken[at] === 0) continue;
      this.loadGain[k] += entries.taken[at] * entries.gain[at];
      this.loadArc[size] = entries.label[at];
      this.loadCopies[size++] = entries.taken[at];
    }
    this.loadEnd[k] = this.loadSize = size;
    this.costPrice[k] = pricing.costPrice;
    return bound;
  }

  #measure({ network, left, rowLoad }: Domain): void {
    const { problem, subgradient, out, rowUse, loadStart, loadEnd, loadArc, loadCopies } = this;
    const { itemCount, facilityCount, rows } = problem;
    const { item, cost } = network.arcs;
    const { opened, value } = this.choice;
    const hasRows = rowUse.length > 0;
    this.looseness = 0;
    if (hasRows) rowUse.set(rowLoad);
    for (let i = 0; i < itemCount; i++) {
      subgradient[i] = left[i] - out[i];
      if (out[i] > 0) addAmountsOfRow(rowUse, rows.byLeaving, i, out[i]);
    }
    for (let k = 0; k < facilityCount; k++) {
      if (opened[k] === 0) continue;
      this.magnitude += opened[k] * (Math.abs(value[k]) + 2 * this.gain[k] + problem.charge[k]);
      this.looseness += opened[k] * (this.gain[k] - this.loadGain[k]);
      if (hasRows) addAmountsOfRow(rowUse, rows.byOpening, k, opened[k]);
      for (let at = loadStart[k]; at < loadEnd[k]; at++) {
        const arc = loadArc[at];
        subgradient[item[arc]] -= opened[k] * loadCopies[at];
        if (this.hasUseRows) addToRows(problem, rowUse, k, item[arc], cost[arc], opened[k] * loadCopies[at]);
      }
    }
    for (let row = 0; row < rowUse.length; row++)
      subgradient[itemCount + row] = rowUse[row] - opened[rows.node[row]] * rows.capacity[row];
    this.work.done += 2 * itemCount + 4 * this.loadSize;
  }
}
