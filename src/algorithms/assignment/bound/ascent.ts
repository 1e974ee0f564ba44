/** Raises the Lagrangian bound by the proximal bundle method. Prices move from the best so far, and stay within their ranges. */

import { sum } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import { Averages } from "./averages.js";
import { Bundle } from "./bundle.js";
import type { Domain } from "./domain.js";
import type { Relaxation } from "./relaxation.js";

export interface AscentPlan {
  readonly iterations: number;
  /** The target counts as no farther above the bound than this fraction of what the undecided copies add to it. */
  readonly farthest: number;
  /** The first step, as a fraction of the one that would reach the target if the bound were linear. */
  readonly firstStep: number;
  /** The ascent ends once the model promises less than this fraction of the way to the target. */
  readonly leastPromise: number;
}

export interface Aim {
  /** The ascent ends once its bound is above this. */
  readonly cutoff: number;
  /** The steps aim at this. */
  readonly target: number;
  /** Is told of each evaluation while the relaxation still describes it. */
  readonly onEvaluation?: (bound: number, prices: Float64Array) => void;
}

/** The number of subgradients that are kept. */
const BUNDLE_SIZE = 12;
/** The proximity grows after a step that gains this fraction of what the model promised. */
const GOOD_STEP = 0.3;
const GROWTH = 1.5;
/** It shrinks after a step that fails, and whose plane has an error of this many times the promise. */
const BAD_STEP = 1;
const SHRINKING = 0.8;

/** Many prices are held back if they are more than this fraction of the items' prices, or any of a row. */
const MANY_HELD_BACK = 0.005;

/** The size of an item without any cost, where the mean size is 1. */
const LEAST_SIZE = 0.1;

export class Ascent {
  readonly averages: Averages;
  /** Whether the last ascent would have moved many prices beyond the network's limits. */
  isHeldBack = false;
  private readonly bundle: Bundle;
  private readonly trial: Float64Array;
  /** By price: a factor that puts all rows on one scale. */
  private readonly scale: Float64Array;
  /** By coordinate of the bundle: its price, that price's range, and its part of the last step. */
  private readonly moving: Int32Array;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly step: Float64Array;
  private movingCount = 0;
  /** The last subgradient, by coordinate of the bundle. */
  private readonly gathered: Float64Array;

  constructor(readonly relaxation: Relaxation) {
    const size = relaxation.subgradient.length;
    this.gathered = new Float64Array(size);
    this.bundle = new Bundle(BUNDLE_SIZE, size);
    this.averages = new Averages(relaxation, BUNDLE_SIZE);
    this.trial = new Float64Array(size);
    this.moving = new Int32Array(size);
    this.lowest = new Float64Array(size);
    this.highest = new Float64Array(size);
    this.step = new Float64Array(size);
    this.scale = this.#scales(this.#sizes());
  }

  /** By item. Where the slots' charges make up the prices, those are about in proportion to the costs, and should move so. */
  #sizes(): Float64Array {
    const { leastCost, charge } = this.relaxation.problem;
    const mean = sum(leastCost) / leastCost.length;
    const isByCost = mean > 0 && charge.some((amount) => amount > 0);
    return leastCost.map((cost) => (isByCost ? LEAST_SIZE + ((1 - LEAST_SIZE) * cost) / mean : 1));
  }

  #scales(sizes: Float64Array): Float64Array {
    const { itemCount, facilityCount, copies, leastCost, uses, rows, resourceCount } = this.relaxation.problem;
    const norm = new Float64Array(itemCount + rows.capacity.length);
    const byResource = new Float64Array(resourceCount);
    const addSquares = (
      { start, index, amount }: typeof uses,
      owner: number,
      totals: Float64Array,
      times: number,
    ): void => {
      for (let e = start[owner]; e < start[owner + 1]; e++) totals[index[e]] += times * amount[e] ** 2;
    };
    const byRow = norm.subarray(itemCount);
    for (let item = 0; item < itemCount; item++) {
      norm[item] = copies[item] / sizes[item];
      byResource[0] += copies[item] * leastCost[item] ** 2;
      addSquares(uses, item, byResource, copies[item]);
      addSquares(rows.byLeaving, item, byRow, copies[item]);
    }
    for (let k = 0; k < facilityCount; k++) addSquares(rows.byOpening, k, byRow, 1);
    for (let at = 0; at + 1 < rows.byUse.start.length; at++)
      for (let e = rows.byUse.start[at]; e < rows.byUse.start[at + 1]; e++)
        byRow[rows.byUse.index[e]] = byResource[at % resourceCount];
    return norm.map((squares) => 1 / (squares || 1));
  }

  /** Improves `prices` in place, and returns their bound. */
  *run(domain: Domain, prices: Float64Array, plan: AscentPlan, aim: Aim): Task<number> {
    const { relaxation, trial, bundle } = this;
    this.#begin(domain, prices);
    let best = yield* relaxation.evaluate(domain, prices);
    aim.onEvaluation?.(best, prices);
    bundle.set(0, this.#gather(), 0);
    bundle.weight[0] = 1;
    this.averages.begin(domain);
    this.#findDirection(prices, 0);
    const reach = (): number =>
      Math.min(
        aim.target - best,
        plan.farthest * Math.max(Math.abs(best - domain.paid), (aim.target - domain.paid) / 100),
      );
    let proximity = (plan.firstStep * reach()) / bundle.normOf(0);
    for (let iteration = 0; iteration < plan.iterations && best <= aim.cutoff; iteration++) {
      const promise = this.#move(prices, proximity);
      if (!(promise > Math.min(0.5 * plan.firstStep, plan.leastPromise) * reach() && promise < Infinity)) break;
      const bound = yield* relaxation.evaluate(domain, trial);
      aim.onEvaluation?.(bound, trial);
      if (bound === -Infinity) break;
      const rise = bound - best;
      const error = this.#learn(rise);
      if (rise > 0) {
        best = bound;
        prices.set(trial);
      }
      if (rise > GOOD_STEP * promise) proximity *= GROWTH;
      else if (error > BAD_STEP * promise) proximity *= SHRINKING;
      this.#findDirection(prices, proximity);
    }
    this.#end(domain, prices);
    return best;
  }

  #begin({ network, left, leavable }: Domain, prices: Float64Array): void {
    const { leaveCharge, itemCount, rows } = this.relaxation.problem;
    const { lowest, highest, moving, bundle } = this;
    const { start } = rows.byLeaving;
    const { priceLimits } = network;
    let count = 0;
    for (let at = 0; at < prices.length; at++) {
      if (at < itemCount && left[at] === 0) continue;
      lowest[count] = at < itemCount ? -Infinity : (priceLimits?.[at] ?? 0);
      // No copy pays more to be placed than it would to stay out.
      highest[count] =
        at < itemCount && leavable[at] === left[at] && start[at] === start[at + 1] ? leaveCharge[at] : Infinity;
      if (priceLimits && at < itemCount) highest[count] = Math.min(highest[count], priceLimits[at]);
      prices[at] = Math.max(lowest[count], Math.min(prices[at], highest[count]));
      bundle.metric[count] = this.scale[at];
      moving[count++] = at;
    }
    this.movingCount = count;
    bundle.clear(count);
    this.trial.set(prices);
    this.relaxation.work.done += 300 + 6 * prices.length;
  }

  /** A price at the end of its range counts in the model only while the direction leads back into the range. */
  #findDirection(prices: Float64Array, proximity: number): void {
    const { bundle, moving, lowest, highest, scale } = this;
    const { direction, metric } = bundle;
    const { work } = this.relaxation;
    work.done += bundle.solve(proximity) + 3 * this.movingCount;
    let changes = 0;
    for (let m = 0; m < this.movingCount; m++) {
      const price = prices[moving[m]];
      const isBlocked = direction[m] > 0 ? price >= highest[m] : direction[m] < 0 && price <= lowest[m];
      if (isBlocked === (metric[m] === 0)) continue;
      bundle.setMetric(m, isBlocked ? 0 : scale[moving[m]]);
      changes++;
    }
    if (changes > 0) work.done += bundle.solve(proximity) + (changes * bundle.size ** 2) / 2;
  }

  /** Sets the trial prices, and returns the rise that the model promises for them. */
  #move(prices: Float64Array, proximity: number): number {
    const { bundle, moving, lowest, highest, trial, step } = this;
    const { direction, metric } = bundle;
    let promise = bundle.meanError;
    for (let m = 0; m < this.movingCount; m++) {
      const at = moving[m];
      const price = prices[at] + proximity * metric[m] * direction[m];
      trial[at] = Math.max(lowest[m], Math.min(highest[m], price));
      step[m] = trial[at] - prices[at];
      promise += step[m] * direction[m];
    }
    this.relaxation.work.done += 100 + 6 * this.movingCount;
    return promise;
  }

  #gather(): Float64Array {
    const { gathered, moving } = this;
    const { subgradient } = this.relaxation;
    for (let m = 0; m < this.movingCount; m++) gathered[m] = subgradient[moving[m]];
    return gathered;
  }

  /** Adds the last evaluation to the bundle, and moves the centre there if the bound has risen. Returns the new plane's error. */
  #learn(rise: number): number {
    const { bundle, averages, step, movingCount } = this;
    const { work } = this.relaxation;
    const subgradient = this.#gather();
    let error = 0;
    if (rise > 0) bundle.moveCentre(step, rise);
    else {
      error = rise;
      for (let m = 0; m < movingCount; m++) error -= subgradient[m] * step[m];
    }
    const element = bundle.size < bundle.capacity ? bundle.size : bundle.lightest();
    averages.fold(element, bundle.fold(element));
    bundle.set(element, subgradient, Math.max(0, error));
    averages.record(element);
    work.done += (6 + bundle.size * (rise > 0 ? 1.2 : 0.6)) * movingCount;
    return error;
  }

  #end(domain: Domain, prices: Float64Array): void {
    const { bundle, moving } = this;
    const { priceLimits } = domain.network;
    const { leaveCharge, itemCount } = this.relaxation.problem;
    this.averages.finish(domain, bundle.weight);
    let heldBack = 0;
    for (let m = 0; priceLimits && m < this.movingCount; m++) {
      const at = moving[m];
      if (bundle.metric[m] > 0 || prices[at] !== priceLimits[at]) continue;
      if (at < itemCount ? prices[at] < leaveCharge[at] : prices[at] > 0) heldBack += at < itemCount ? 1 : itemCount;
    }
    this.isHeldBack = heldBack > MANY_HELD_BACK * itemCount;
  }
}

/** A target for an ascent that is to pass a cutoff. It lies above it even if the charges have no step. */
export function targetAbove(cutoff: number, step: number): number {
  return cutoff + Math.max(step, 1e-7 * Math.abs(cutoff));
}
