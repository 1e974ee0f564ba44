/**
 * Packs a selection into knapsacks, one knapsack at a time. Each takes the subset that leaves it the least room,
 * found by a bounded depth-first search that tries large sets first (Gupta and Ho's minimum bin slack).
 */

import { firstAtLeast, sequence, sortBy, tabulate } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { SETS } from "../../model/limits.js";
import { mayEnter } from "../../model/problem.js";
import { BestFit } from "../state/best-fit.js";
import type { Loads } from "../state/loads.js";

/** Steps of the search for one knapsack, after its first descent. */
const STEPS = 1500;
/** Passing over a set that may not enter is this much cheaper than a step. */
const PASSED_PER_STEP = 16;

export function byFallingCost({ problem }: Loads, sets: Int32Array): Int32Array {
  return sortBy(sets, problem.cost).reverse();
}

/** Packs what it can of `sets` into `knapsacks`, in that order. What does not fit stays unassigned. */
export function* packTightly(loads: Loads, sets: Int32Array, knapsacks: Int32Array, work: Work): Task {
  const shelf = new UnpackedSets(loads, byFallingCost(loads, sets));
  work.done += 500 + 60 * sets.length;
  for (let at = 0; at < knapsacks.length; at++) if (work.due(shelf.fill(knapsacks[at]))) yield;
}

/** Best fit, largest set first, for those of `sets` that are still unassigned. */
export function packBestFit(loads: Loads, sets: Int32Array): void {
  const fit = new BestFit(loads);
  for (const j of byFallingCost(
    loads,
    sets.filter((set) => loads.knapsackOf[set] < 0),
  )) {
    const k = fit.find(j);
    if (k >= 0) loads.assign(j, k);
  }
}

/** The sets still to be packed, largest first. */
class UnpackedSets {
  private readonly minusCost: Float64Array;
  /** Leads from a packed set towards the next unpacked one, with path halving. */
  private readonly onward: Int32Array;
  private readonly trial: Int32Array;
  private readonly best: Int32Array;
  /** Sets that may not enter the present knapsack, each time one was met. They count as steps. */
  private passedOver = 0;

  constructor(
    private readonly loads: Loads,
    private readonly sets: Int32Array,
  ) {
    this.minusCost = tabulate(sets.length, (at) => -loads.problem.cost[sets[at]]);
    this.onward = sequence(sets.length + 1);
    this.trial = new Int32Array(sets.length);
    this.best = new Int32Array(sets.length);
  }

  /** The first unpacked set from `from` on that costs at most `max` and may enter k, or the end. */
  #find(from: number, max: number, k: number): number {
    const { onward, sets, minusCost } = this;
    const isNear = from >= sets.length || -minusCost[from] <= max;
    for (let at = isNear ? from : firstAtLeast(minusCost, -max, from); ; at++) {
      while (onward[at] !== at) {
        onward[at] = onward[onward[at]];
        at = onward[at];
      }
      if (at === sets.length || mayEnter(this.loads.problem, sets[at], k)) return at;
      this.passedOver++;
    }
  }

  /** Returns the work done. */
  fill(k: number): number {
    const { loads, sets, minusCost, trial, best } = this;
    const slots = loads.left(SETS, k);
    let room = loads.room(k);
    let minRoom = Infinity;
    this.passedOver = 0;
    let [depth, bestDepth, agreed, steps] = [0, 0, 0, 0];
    for (
      let at = this.#find(0, room, k);
      steps + this.passedOver / PASSED_PER_STEP < STEPS + depth || minRoom === Infinity;
      steps++
    ) {
      if (at < sets.length && depth < slots) {
        trial[depth++] = at;
        room += minusCost[at];
        at = this.#find(at + 1, room, k);
        continue;
      }
      if (room < minRoom) {
        minRoom = room;
        bestDepth = depth;
        for (; agreed < depth; agreed++) best[agreed] = trial[agreed];
      }
      if (minRoom === 0 || depth === 0) break;
      const last = trial[--depth];
      agreed = Math.min(agreed, depth);
      room -= minusCost[last];
      at = this.#find(last + 1, -minusCost[last] - 1, k);
    }
    for (let e = 0; e < bestDepth; e++) {
      if (!loads.canAssign(sets[best[e]], k)) continue;
      loads.assign(sets[best[e]], k);
      this.onward[best[e]] = best[e] + 1;
    }
    return 50 + 15 * (steps + this.passedOver);
  }
}
