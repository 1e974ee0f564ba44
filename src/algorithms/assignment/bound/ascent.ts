/**
 * Raises the Lagrangian bound by the volume algorithm (Barahona and Anbil, 2000): subgradient steps from the best prices so far, along a
 * running average of the subgradients. The same average of the relaxation's solutions tends to an optimal fractional answer.
 */

import { withRoom } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import type { Domain } from "./domain.js";
import type { Relaxation } from "./relaxation.js";

export interface AscentPlan {
  readonly iterations: number;
  /** The first step, as a fraction of the one that would reach the target if the bound were linear. */
  readonly firstStep: number;
  /** The step shrinks after this many iterations without a better bound. */
  readonly patience: number;
  /** The most weight that a new subgradient gets in the average. */
  readonly blend: number;
}

export interface Aim {
  /** The ascent ends once its bound is above this. */
  readonly cutoff: number;
  /** The steps aim at this. */
  readonly target: number;
  /** Is told of each evaluation while the relaxation still describes it. */
  readonly onEvaluation?: (bound: number, prices: Float64Array) => void;
}

/** The ascent ends once its step has shrunk to this. */
const LAST_STEP = 1e-3;
const SHRINKING = 0.6;
const GROWTH = 1.2;
const MAX_STEP = 2;
/** A new subgradient gets at least this fraction of the plan's most weight. */
const MIN_BLEND = 0.1;
/** The target lies at most this fraction of the bound above it. */
const FARTHEST_TARGET = 0.1;

export class Ascent {
  /** The averages. By arc: its copies in all slots. By item: those that stay out. By node: its slots. */
  share = new Float64Array(256);
  readonly outShare: Float64Array;
  readonly openShare: Float64Array;
  /** The step with which the last ascent ended. */
  step = 0;
  /** The number of items whose prices the last ascent would have raised above the network's ceilings. */
  heldBack = 0;
  private readonly direction: Float64Array;
  private readonly trial: Float64Array;
  /** By price: a factor that puts all rows on one scale. */
  private readonly scale: Float64Array;
  private readonly highest: Float64Array;
  /** The prices that can change. */
  private readonly moving: Int32Array;
  private movingCount = 0;
  /** The averages are kept as sums, with this total weight. */
  private totalWeight = 0;

  constructor(readonly relaxation: Relaxation) {
    const { problem } = relaxation;
    const size = relaxation.subgradient.length;
    this.outShare = new Float64Array(problem.itemCount);
    this.openShare = new Float64Array(problem.parent.length);
    this.direction = new Float64Array(size);
    this.trial = new Float64Array(size);
    this.highest = new Float64Array(size).fill(Infinity);
    this.moving = new Int32Array(size);
    this.scale = this.#scales();
  }

  #scales(): Float64Array {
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
      norm[item] = copies[item];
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
    const { relaxation, trial } = this;
    this.#begin(domain, prices);
    let best = yield* relaxation.evaluate(domain, prices);
    aim.onEvaluation?.(best, prices);
    this.#blend(prices, 1);
    this.step = plan.firstStep;
    for (let iteration = 0, stalls = 0; iteration < plan.iterations && best <= aim.cutoff; iteration++) {
      const rise = Math.min(aim.target - best, FARTHEST_TARGET * Math.max(Math.abs(best), aim.target / 100));
      if (this.step < LAST_STEP || !this.#move(prices, this.step * rise)) break;
      const bound = yield* relaxation.evaluate(domain, trial);
      aim.onEvaluation?.(bound, trial);
      const agrees = this.#blend(prices, plan.blend);
      if (bound > best) {
        best = bound;
        prices.set(trial);
        stalls = 0;
        if (agrees) this.step = Math.min(MAX_STEP, GROWTH * this.step);
      } else if (++stalls >= plan.patience) {
        stalls = 0;
        this.step *= SHRINKING;
      }
    }
    this.#end(domain, prices);
    return best;
  }

  #begin({ network, left, leavable }: Domain, prices: Float64Array): void {
    const { leaveCharge, itemCount, rows } = this.relaxation.problem;
    const { highest, moving } = this;
    const { start } = rows.byLeaving;
    this.movingCount = 0;
    for (let at = 0; at < prices.length; at++) {
      if (at < itemCount) {
        if (left[at] === 0) continue;
        // No copy pays more to be placed than it would to stay out.
        highest[at] = leavable[at] === left[at] && start[at] === start[at + 1] ? leaveCharge[at] : Infinity;
        if (network.ceiling) highest[at] = Math.min(highest[at], network.ceiling[at]);
        prices[at] = Math.min(prices[at], highest[at]);
      }
      moving[this.movingCount++] = at;
    }
    this.trial.set(prices);
    this.share = withRoom(this.share, network.arcs.size).fill(0, 0, network.arcs.size);
    this.outShare.fill(0);
    this.openShare.fill(0);
    this.direction.fill(0);
    this.totalWeight = 0;
    this.relaxation.work.done += 100 + 6 * prices.length + network.arcs.size;
  }

  /** Whether a price lies at the end of its range towards which a direction points. */
  #isBlocked(at: number, price: number, direction: number): boolean {
    return direction > 0 ? price >= this.highest[at] : at >= this.outShare.length && price <= 0;
  }

  /** Sets the trial prices to those that would raise a linear bound by `rise`. Returns false if no price can move. */
  #move(prices: Float64Array, rise: number): boolean {
    const { direction, scale, moving, movingCount, trial, highest } = this;
    const itemCount = this.outShare.length;
    let norm = 0;
    for (let m = 0; m < movingCount; m++) {
      const at = moving[m];
      if (!this.#isBlocked(at, prices[at], direction[at])) norm += scale[at] * direction[at] * direction[at];
    }
    const length = rise / norm;
    if (!(length > 0 && length < Infinity)) return false;
    for (let m = 0; m < movingCount; m++) {
      const at = moving[m];
      const price = prices[at] + length * scale[at] * direction[at];
      trial[at] = price > highest[at] ? highest[at] : price < 0 && at >= itemCount ? 0 : price;
    }
    this.relaxation.work.done += 60 + 14 * movingCount;
    return true;
  }

  /**
   * Adds the last evaluation to the averages, with the weight that makes the direction shortest. Returns whether its subgradient still
   * points the way that the step went.
   */
  #blend(prices: Float64Array, maxWeight: number): boolean {
    const { direction, scale, moving, movingCount } = this;
    const { subgradient } = this.relaxation;
    let [own, mixed, old] = [0, 0, 0];
    for (let m = 0; m < movingCount; m++) {
      const at = moving[m];
      if (this.#isBlocked(at, prices[at], direction[at])) continue;
      own += scale[at] * subgradient[at] * subgradient[at];
      mixed += scale[at] * subgradient[at] * direction[at];
      old += scale[at] * direction[at] * direction[at];
    }
    const shortest = (old - mixed) / (own - 2 * mixed + old) || 0;
    const weight = this.totalWeight === 0 ? 1 : Math.min(maxWeight, Math.max(MIN_BLEND * maxWeight, shortest));
    for (let m = 0; m < movingCount; m++) {
      const at = moving[m];
      direction[at] += weight * (subgradient[at] - direction[at]);
    }
    this.#addSolution(weight === 1 ? 1 : (this.totalWeight * weight) / (1 - weight));
    return mixed >= 0;
  }

  #addSolution(weight: number): void {
    const { loadStart, loadArc, loadCopies, choice } = this.relaxation;
    const { share, openShare } = this;
    for (let node = 0; node < openShare.length; node++) {
      const slots = weight * choice.opened[node];
      if (slots === 0) continue;
      openShare[node] += slots;
      if (node + 1 < loadStart.length)
        for (let at = loadStart[node]; at < loadStart[node + 1]; at++) share[loadArc[at]] += slots * loadCopies[at];
    }
    this.totalWeight += weight;
    if (this.totalWeight > 1e100) this.#normalise(share.length);
  }

  #normalise(arcCount: number): void {
    const factor = 1 / this.totalWeight;
    for (let arc = 0; arc < arcCount; arc++) this.share[arc] *= factor;
    for (let node = 0; node < this.openShare.length; node++) this.openShare[node] *= factor;
    this.totalWeight = 1;
  }

  #end({ network, left, leavable }: Domain, prices: Float64Array): void {
    const { share, outShare, direction } = this;
    const { arcs, ceiling } = network;
    const { leaveCharge } = this.relaxation.problem;
    this.#normalise(arcs.size);
    for (let arc = 0; arc < arcs.size; arc++) outShare[arcs.item[arc]] -= share[arc];
    this.heldBack = 0;
    for (let item = 0; item < left.length; item++) {
      outShare[item] = Math.max(0, Math.min(leavable[item], outShare[item] + left[item]));
      if (ceiling && direction[item] > 0 && prices[item] >= ceiling[item] && prices[item] < leaveCharge[item])
        this.heldBack++;
    }
  }
}

/** A target for an ascent that is to pass a cutoff. It lies above it even if the charges have no step. */
export function targetAbove(cutoff: number, step: number): number {
  return cutoff + Math.max(step, 1e-7 * Math.abs(cutoff));
}
