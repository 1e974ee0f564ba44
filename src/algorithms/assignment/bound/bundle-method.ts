/** Maximises a concave function of prices by the proximal bundle method. Prices move from the best so far, and stay within their ranges. */

import type { Task, Work } from "../../../base/work.js";
import { Bundle } from "./bundle.js";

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
  /** It also ends once the run's counted work has reached this. */
  readonly endOfWork?: number;
  /** Is told of each evaluation while the function still describes it. */
  readonly onEvaluation?: (bound: number, prices: Float64Array) => void;
}

/** A target lies at least this fraction above its cutoff. */
const LEAST_LEAD = 1e-7;
/** Where the value gives no scale, this fraction of the target does. */
const TARGET_AS_SCALE = 0.01;

/** A target for an ascent that is to pass a cutoff. It lies above it even if the charges have no step. */
export function targetAbove(cutoff: number, step: number): number {
  return cutoff + Math.max(step, LEAST_LEAD * Math.abs(cutoff));
}

export interface DualFunction {
  /** The part of its value that no price changes. */
  readonly constant: number;
  /** It may improve a price that it can optimise by itself. */
  evaluate(prices: Float64Array): Task<number>;
  /** Of the last evaluation: the slope of a plane that lies above the function, by price, and how far that lies above the value there. */
  readonly subgradient: Float64Array;
  looseness(): number;
  /** Is told that the last evaluation becomes an element of the bundle. What was there before has gone into the aggregate, with this share. */
  onElement?(element: number, foldedShare: number): void;
}

/** The number of subgradients that are kept. */
export const BUNDLE_SIZE = 12;
/** The proximity grows after a step that gains this fraction of what the model promised. */
const GOOD_STEP = 0.3;
const GROWTH = 1.5;
/** It shrinks after a step whose plane has an error of more than the promise. */
const SHRINKING = 0.8;

export class BundleMethod {
  readonly bundle: Bundle;
  /** By coordinate of the bundle: its price. */
  readonly moving: Int32Array;
  movingCount = 0;
  /** By coordinate: the range of its price, its factor in the metric, its part of the last step, and the last subgradient. */
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly scale: Float64Array;
  private readonly step: Float64Array;
  private readonly slope: Float64Array;
  private readonly trial: Float64Array;

  constructor(
    priceCount: number,
    private readonly work: Work,
  ) {
    this.bundle = new Bundle(BUNDLE_SIZE, priceCount);
    this.moving = new Int32Array(priceCount);
    this.lowest = new Float64Array(priceCount);
    this.highest = new Float64Array(priceCount);
    this.scale = new Float64Array(priceCount);
    this.step = new Float64Array(priceCount);
    this.slope = new Float64Array(priceCount);
    this.trial = new Float64Array(priceCount);
  }

  /** Holds all prices still. */
  clear(): void {
    this.movingCount = 0;
  }

  /** Lets a price move within a range. `scale` is about 1 over the squared length of its row. */
  letMove(price: number, lowest: number, highest: number, scale: number): void {
    const at = this.movingCount++;
    this.moving[at] = price;
    this.lowest[at] = lowest;
    this.highest[at] = highest;
    this.scale[at] = scale;
  }

  /** Improves `prices` in place, and returns their value. */
  *climb(dual: DualFunction, prices: Float64Array, plan: AscentPlan, aim: Aim): Task<number> {
    const { trial, bundle } = this;
    this.#begin(prices);
    let best = yield* dual.evaluate(prices);
    aim.onEvaluation?.(best, prices);
    bundle.set(0, this.#gather(dual), dual.looseness());
    bundle.weight[0] = 1;
    dual.onElement?.(0, 0);
    this.#findDirection(prices, 0);
    let proximity = (plan.firstStep * reachOf(dual, plan, aim, best)) / bundle.normOf(0);
    for (let iteration = 0; iteration < plan.iterations && best <= aim.cutoff; iteration++) {
      if (this.work.done >= (aim.endOfWork ?? Infinity)) break;
      const promise = this.#move(prices, proximity);
      if (!(promise > plan.leastPromise * reachOf(dual, plan, aim, best) && promise < Infinity)) break;
      const value = yield* dual.evaluate(trial);
      aim.onEvaluation?.(value, trial);
      if (value === -Infinity) break;
      const rise = value - best;
      const error = this.#learn(dual, prices, rise);
      if (rise > 0) {
        best = value;
        prices.set(trial);
      }
      if (rise > GOOD_STEP * promise) proximity *= GROWTH;
      else if (error > promise) proximity *= SHRINKING;
      this.#findDirection(prices, proximity);
    }
    return best;
  }

  #begin(prices: Float64Array): void {
    const { moving, lowest, highest, bundle, scale } = this;
    for (let m = 0; m < this.movingCount; m++) {
      prices[moving[m]] = Math.max(lowest[m], Math.min(prices[moving[m]], highest[m]));
      bundle.metric[m] = scale[m];
    }
    bundle.clear(this.movingCount);
    this.trial.set(prices);
    this.work.done += 300 + 6 * prices.length;
  }

  /** A price at the end of its range counts in the model only while the direction leads back into the range. */
  #findDirection(prices: Float64Array, proximity: number): void {
    const { bundle, moving, lowest, highest, scale, work } = this;
    const { direction, metric } = bundle;
    work.done += bundle.solve(proximity) + 3 * this.movingCount;
    let changes = 0;
    for (let m = 0; m < this.movingCount; m++) {
      const price = prices[moving[m]];
      const isBlocked = direction[m] > 0 ? price >= highest[m] : direction[m] < 0 && price <= lowest[m];
      if (isBlocked === (metric[m] === 0)) continue;
      bundle.setMetric(m, isBlocked ? 0 : scale[m]);
      changes++;
    }
    if (changes > 0) work.done += bundle.solve(proximity) + (changes * bundle.size ** 2) / 2;
  }

  /** Sets the trial prices, and returns the rise that the model promises for them. */
  #move(prices: Float64Array, proximity: number): number {
    const { bundle, moving, lowest, highest, trial } = this;
    const { direction, metric } = bundle;
    let promise = bundle.meanError;
    for (let m = 0; m < this.movingCount; m++) {
      const at = moving[m];
      trial[at] = Math.max(lowest[m], Math.min(highest[m], prices[at] + proximity * metric[m] * direction[m]));
      promise += (trial[at] - prices[at]) * direction[m];
    }
    this.work.done += 100 + 6 * this.movingCount;
    return promise;
  }

  #gather({ subgradient }: DualFunction): Float64Array {
    const { slope, moving } = this;
    for (let m = 0; m < this.movingCount; m++) slope[m] = subgradient[moving[m]];
    return slope;
  }

  /** Adds the last evaluation to the bundle, and moves the centre there if the value has risen. Returns the new plane's error at the centre. */
  #learn(dual: DualFunction, prices: Float64Array, rise: number): number {
    const { bundle, step, movingCount } = this;
    const slope = this.#gather(dual);
    // The function may have put a better value of some price in place of the trial's.
    for (let m = 0; m < movingCount; m++) step[m] = this.trial[this.moving[m]] - prices[this.moving[m]];
    let error = dual.looseness();
    if (rise > 0) bundle.moveCentre(step, rise);
    else {
      error += rise;
      for (let m = 0; m < movingCount; m++) error -= slope[m] * step[m];
    }
    const element = bundle.size < bundle.capacity ? bundle.size : bundle.lightest();
    const foldedShare = bundle.fold(element);
    bundle.set(element, slope, Math.max(0, error));
    dual.onElement?.(element, foldedShare);
    this.work.done += (6 + bundle.size * (rise > 0 ? 1.2 : 0.6)) * movingCount;
    return error;
  }
}

/** How far the steps aim above the best value. */
function reachOf({ constant }: DualFunction, { farthest }: AscentPlan, { target }: Aim, best: number): number {
  return Math.min(target - best, farthest * Math.max(Math.abs(best - constant), TARGET_AS_SCALE * (target - constant)));
}
