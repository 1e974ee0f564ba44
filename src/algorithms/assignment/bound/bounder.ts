/** Bounds the problem under decisions on the fleet. It keeps a network of the arcs that matter, and renews it as the prices rise. */

import { sum } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";
import { type Aim, Ascent, type AscentPlan } from "./ascent.js";
import { buildNetwork, type Domain, type Network, openDomain } from "./domain.js";
import type { FleetRanges } from "./fleet-ranges.js";
import { Relaxation } from "./relaxation.js";

/** A problem with more pairs of an item and a facility than this gets a network for each set of decisions, and spreads its charges. */
const MANY_PAIRS = 1e6;
/** The fraction of its charge that a facility of such a problem spreads over its capacity. A slot that is worth opening is nearly full. */
const SPREAD = 0.8;
/** A ceiling lies above its price by this fraction of that price, and by a tenth as much of the mean price. */
const HEADROOM = 0.12;
/** The network is renewed if more than this fraction of the prices are held back by their ceilings. */
const MAX_HELD_BACK = 0.005;
const MAX_RENEWALS = 8;
/** A first price comes from this many of an item's cheapest arcs. */
const FIRST_ARCS = 12;

export class Bounder {
  readonly relaxation: Relaxation;
  readonly ascent: Ascent;
  /** That of the last call of `raise`. */
  domain: Domain | null = null;
  readonly isLarge: boolean;
  private network: Network | null = null;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly work: Work,
  ) {
    this.relaxation = new Relaxation(problem, work);
    this.ascent = new Ascent(this.relaxation);
    this.isLarge = !problem.arcs.isListed && problem.itemCount * problem.facilityCount > MANY_PAIRS;
    this.relaxation.pricing.isLinear = this.isLarge;
  }

  *firstPrices(ranges: FleetRanges): Task<Float64Array> {
    const prices = new Float64Array(this.relaxation.subgradient.length).fill(-Infinity, 0, this.problem.itemCount);
    yield* this.raiseToShares(ranges, prices);
    return prices;
  }

  /** Raises each item's price to the least that a copy could pay, if each slot's charge were shared by a full load. */
  *raiseToShares(ranges: FleetRanges, prices: Float64Array): Task {
    const { problem, work } = this;
    const { uses, leaveCharge, charge, stays } = problem;
    const { resource, room } = this.relaxation.choice;
    const finder = problem.arcs.finder(this.#available(ranges));
    for (let item = 0; item < problem.itemCount; item++) {
      let use = 0;
      for (let e = uses.start[item]; e < uses.start[item + 1]; e++)
        if (uses.index[e] === resource) use = uses.amount[e];
      finder.cheapest(item, FIRST_ARCS);
      let least = leaveCharge[item];
      for (let at = 0; at < finder.size; at++) {
        const k = finder.facility[at];
        const share = room[k] > 0 ? (resource === 0 ? finder.cost[at] : use) / room[k] : 0;
        least = Math.min(least, finder.charge[at] + share * charge[k]);
      }
      if (stays.start[item] < stays.start[item + 1]) least -= stays.rebate;
      prices[item] = Math.max(prices[item], least < Infinity ? least : 0);
      if (work.due(problem.arcs.isListed ? 10 + 6 * finder.size : 1500)) yield;
    }
  }

  #available({ most }: FleetRanges): Uint8Array {
    return new Uint8Array(this.problem.facilityCount).map((_, k) => +(most[k] > 0));
  }

  /** Improves `prices` in place, and returns their bound. */
  *raise(ranges: FleetRanges, prices: Float64Array, plan: AscentPlan, aim: Aim): Task<number> {
    const { problem, ascent } = this;
    const iterations = this.isLarge ? Math.ceil(plan.iterations / 3) : plan.iterations;
    let isStale = this.isLarge || !this.network;
    for (let renewals = 0, done = 0, firstStep = plan.firstStep; ; renewals++) {
      if (isStale) yield* this.#renew(ranges, prices);
      this.domain = openDomain(problem, this.network as Network, ranges);
      const bound = yield* ascent.run(this.domain, prices, { ...plan, iterations, firstStep }, aim);
      done += iterations;
      isStale = ascent.heldBack > (this.isLarge ? MAX_HELD_BACK * problem.itemCount : 0);
      if (bound > aim.cutoff || renewals === MAX_RENEWALS || (!isStale && done >= plan.iterations)) return bound;
      firstStep = Math.min(plan.firstStep, 10 * ascent.step);
    }
  }

  /** The weights of the facilities' limits in the last evaluation. A charge that is spread counts as a price on cost. */
  limitWeights(): Float64Array {
    const { localCount, capacity } = this.problem;
    const discount = this.network?.discount;
    return this.relaxation.pricing.weights.map((weight, at) =>
      discount && at % localCount === 0 && discount[at / localCount] > 0
        ? weight + discount[at / localCount] / capacity[at]
        : weight,
    );
  }

  *#renew(ranges: FleetRanges, prices: Float64Array): Task {
    const { problem, isLarge } = this;
    const { itemCount, facilityCount, arcs } = problem;
    const own = prices.subarray(0, itemCount);
    const least = (HEADROOM / 10) * (sum(own.map(Math.abs)) / itemCount || 1);
    // The one network of a small problem serves all nodes, so its ceilings never fall.
    const before = isLarge ? null : this.network?.ceiling;
    const ceilingOf = (price: number, item: number): number =>
      Math.max(price + (isLarge ? 1 : 4) * (HEADROOM * Math.abs(price) + least), before?.[item] ?? -Infinity);
    const isWanted = isLarge ? this.#available(ranges) : new Uint8Array(facilityCount).fill(1);
    const ceiling = arcs.isListed ? null : own.map(ceilingOf);
    this.network = yield* buildNetwork(problem, isWanted, ceiling, isLarge ? SPREAD : 0, this.work);
  }
}
