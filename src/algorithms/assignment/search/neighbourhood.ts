/** Chooses a part of a loading to solve again: some slots that compete for the same items, and some facilities that could replace them. */

import { addIfNew } from "../../../base/collections.js";
import type { Random } from "../../../base/random.js";
import type { Work } from "../../../base/work.js";
import { BoundedKnapsack, Entries } from "../bound/bounded-knapsack.js";
import type { ArcFinder } from "../model/arc-source.js";
import { type AssignmentProblem, facilitiesWith } from "../model/problem.js";
import { type Loading, OUTSIDE } from "./loading.js";

/** An item leads to this many of its cheapest facilities. */
const NEAR = 20;
/** A slot gives at most this fraction of a neighbourhood's units, so that several slots take part. */
const MAX_SHARE_OF_SLOT = 1 / 3;
/** The closed facilities that are rated, and the units outside that are looked at. */
const MAX_RATED = 60;
const SAMPLED_OUTSIDE = 200;
const SEEDS_COMPARED = 12;
/** Where units stay out, this fraction of a neighbourhood comes from the slots, and the rest from outside. */
const PLACED_SHARE = 0.7;
const RATING_NOISE = 0.2;

export interface Neighbourhood {
  readonly units: readonly number[];
  readonly slots: readonly number[];
  /** Facilities that may get further slots. */
  readonly newcomers: readonly number[];
}

export class NeighbourhoodChooser {
  private readonly finder: ArcFinder;
  private readonly knapsack: BoundedKnapsack;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly work: Work,
    private readonly random: Random,
  ) {
    this.finder = problem.arcs.finder(facilitiesWith(problem, problem.count));
    this.knapsack = new BoundedKnapsack(work);
  }

  /** It has about `size` units. `prices` are by item. */
  choose(loading: Loading, size: number, prices: Float64Array): Neighbourhood {
    const { random } = this;
    const seed = this.#seedOf(loading);
    const units = loading.slotOf[seed] === OUTSIDE ? [seed] : [];
    const [slots, closed] = [new Set<number>(), new Set<number>()];
    const take = (slot: number): void => {
      if (slot === OUTSIDE || !addIfNew(slots, slot)) return;
      const inside = Int32Array.from(loading.unitsIn(slot));
      random.shuffle(inside);
      // A slot can only be closed if all its units are free, so now and then a large one is taken whole.
      const isWhole = inside.length <= size && slots.size === 1 && this.problem.charge[loading.facility[slot]] > 0;
      for (const unit of isWhole ? inside : inside.subarray(0, Math.ceil(MAX_SHARE_OF_SLOT * size))) units.push(unit);
    };
    take(loading.slotOf[seed]);
    const placedSize = loading.size[OUTSIDE] > 0 ? PLACED_SHARE * size : size;
    for (let tries = 0; units.length < placedSize && tries < size; tries++)
      take(this.#rivalSlot(loading, units[Math.floor(units.length * random.unit() ** 2)], slots, closed));
    const all = [...new Set([...units, ...this.#outsiders(loading, [...slots], size - placedSize)])];
    return {
      units: all,
      slots: [...slots],
      newcomers: this.#bestNewcomers(loading, all, closed, slots.size + 1, prices),
    };
  }

  /** A random unit. Room that is paid for and not used is a sign of waste, so half of the time it is the one in the emptiest slot, of several. */
  #seedOf({ slotOf, slack, facility }: Loading): number {
    const { random } = this;
    const { capacity, localCount } = this.problem;
    let [seed, emptiest] = [0, -1];
    for (let left = random.unit() < 0.5 ? 1 : SEEDS_COMPARED; left > 0; left--) {
      const unit = random.below(slotOf.length);
      const slot = slotOf[unit];
      let free = +(slot !== OUTSIDE);
      for (let r = 0; r < localCount && free > 0; r++) {
        const limit = capacity[facility[slot] * localCount + r];
        if (limit > 0 && limit < Infinity) free = Math.min(free, slack[slot * localCount + r] / limit);
      }
      if (free > emptiest) [seed, emptiest] = [unit, free];
    }
    return seed;
  }

  /** A slot that is cheap for a unit and not yet taken, or `OUTSIDE`. It adds the facilities with copies to spare to `closed`. */
  #rivalSlot(loading: Loading, unit: number, slots: ReadonlySet<number>, closed: Set<number>): number {
    const { finder, random } = this;
    finder.cheapest(loading.itemOf[unit], NEAR);
    let [rival, lowest] = [OUTSIDE, Infinity];
    let [least, most] = [Infinity, -Infinity];
    for (let at = 0; at < finder.size; at++)
      [least, most] = [Math.min(least, finder.charge[at]), Math.max(most, finder.charge[at])];
    const noise = (most - least) * random.unit() ** 2 || 1;
    for (let at = 0; at < finder.size; at++) {
      const k = finder.facility[at];
      const own = loading.slotsOf[k];
      if (loading.slotsAt[k] < this.problem.count[k]) closed.add(k);
      if (own.length === 0) continue;
      const slot = own[random.below(own.length)];
      const score = finder.charge[at] + noise * random.unit();
      if (!slots.has(slot) && score < lowest) [rival, lowest] = [slot, score];
    }
    this.work.done += 1500 + 20 * finder.size;
    return rival;
  }

  /** Of a sample of the units outside, those that would gain most in one of the slots, for their cost. */
  #outsiders(loading: Loading, slots: readonly number[], count: number): number[] {
    const { arcs, leaveCharge } = this.problem;
    const rated: (readonly [unit: number, worth: number])[] = [];
    for (let left = Math.min(SAMPLED_OUTSIDE, loading.size[OUTSIDE]); left > 0; left--) {
      const unit = loading.head[OUTSIDE];
      const item = loading.itemOf[unit];
      const worthIn = (k: number): number => (leaveCharge[item] - arcs.chargeOf(item, k)) / (arcs.costOf(item, k) + 1);
      const worth = slots.reduce((best, slot) => Math.max(best, worthIn(loading.facility[slot])), 0);
      rated.push([unit, worth * (1 + this.random.unit())]);
      loading.head[OUTSIDE] = loading.next[unit];
    }
    this.work.done += 40 * rated.length * slots.length;
    return rated
      .sort((a, b) => b[1] - a[1])
      .slice(0, Math.ceil(count))
      .map(([unit]) => unit);
  }

  /** The facilities whose best load of these units gains most at the prices, beside their charge. */
  #bestNewcomers(
    loading: Loading,
    units: readonly number[],
    closed: Set<number>,
    count: number,
    prices: Float64Array,
  ): number[] {
    const { arcs, capacity, localCount } = this.problem;
    const facilities = Int32Array.from(closed);
    if (facilities.length <= count) return [...facilities];
    this.random.shuffle(facilities);
    const entries = new Entries(units.length);
    const worthOf = (k: number): number => {
      entries.size = 0;
      for (const unit of units) {
        const item = loading.itemOf[unit];
        const gain = prices[item] - arcs.chargeOf(item, k);
        if (gain > 0) entries.add(unit, gain, arcs.costOf(item, k), 1);
      }
      this.work.done += 30 * units.length;
      const gain = this.knapsack.solve(entries, entries.weight, capacity[k * localCount]);
      return (gain / (loading.openingCharge(k) + 1e-9)) * (1 + RATING_NOISE * this.random.unit());
    };
    return Array.from(facilities.subarray(0, MAX_RATED), (k) => [k, worthOf(k)])
      .sort((a, b) => b[1] - a[1])
      .slice(0, count)
      .map(([k]) => k);
  }
}
