/** Bounds the problem under decisions on the fleet. It keeps a network of the arcs that matter, and renews it as the prices rise. */

import { sum } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import { type AssignmentProblem, facilitiesWith, hasMoves, isSiting } from "../model/problem.js";
import { Ascent } from "./ascent.js";
import type { Aim, AscentPlan } from "./bundle-method.js";
import { priceByCapacities } from "./capacity-prices.js";
import { buildNetwork, type Domain, type Network, openDomain } from "./domain.js";
import { firstPrices } from "./first-prices.js";
import type { FleetRanges } from "./fleet-ranges.js";
import { rootOpeningRow } from "./opening-price.js";
import { Relaxation } from "./relaxation.js";
import { spreadCharges, withRaisedSurcharges } from "./surcharges.js";

/** A problem with more pairs of an item and a facility than this gets a network for each set of decisions, and spreads its charges. */
const MANY_PAIRS = 1e6;
/**
 * Before the network must be renewed, an item's price may rise by a fraction of itself, or by a fraction of the price of a typical item of its size if that is
 * more. A small problem can afford much more room.
 */
const HEADROOM = { own: 0.17, typical: 0.06, small: 0.4 } as const;
/** A row's price may fall by this fraction of the mean price of a unit of cost, and that of a facility's capacity by this one. */
const ROW_LEEWAY = 0.1;
const CAPACITY_LEEWAY = 0.04;
/** A large problem's network is renewed after this many iterations. A small one's renewed network gets three times as many. */
const ITERATIONS_PER_NETWORK = 20;
/** The network is stale once this fraction of the prices are held back by it, and far too tight with this one. */
const SOME_HELD_BACK = 0.005;
const MOST_HELD_BACK = 0.4;
/** The network is renewed at most this often for one bound. */
const MAX_RENEWALS = 8;

/** Capacities are priced first unless they are more than this many for each item. */
const MAX_CAPACITY_PRICES = 2;

/** Where the fleet is forced, the first prices hold only this fraction of the slots' charges. */
const SHARE_WHEN_FORCED = 0.1;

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
    this.isLarge = !problem.arcs.isListed && problem.itemCount * problem.facilityCount > MANY_PAIRS;
    this.ascent = new Ascent(this.relaxation);
    this.relaxation.pricing.isLinear = this.isLarge;
    this.relaxation.isLazy = isSiting(problem) && rootOpeningRow(problem) !== null;
  }

  /**
   * Whether the need for room alone makes the relaxation pay for a fleet. The best prices then hold little of the slots' charges, and an ascent that starts
   * with all of them finds that out very slowly. That does not hold in a large problem, whose charges are spread.
   */
  isFleetForced(ranges: FleetRanges): boolean {
    const { facilityCount, leaveCharge } = this.problem;
    return !this.isLarge && !ranges.hasFree(facilityCount) && leaveCharge.every((loss) => loss === Infinity);
  }

  /** No answer that matters has a charge above `target`. */
  *firstPrices(ranges: FleetRanges, target: number): Task<Float64Array> {
    const { problem, work } = this;
    const prices = yield* firstPrices(
      problem,
      ranges,
      this.relaxation.choice,
      this.isFleetForced(ranges) ? SHARE_WHEN_FORCED : 1,
      work,
    );
    // Where everything must be placed and slots are charged, those charges are what makes room scarce, and the prices hold them already.
    const isPricedByCharges =
      problem.leaveCharge.every((loss) => loss === Infinity) &&
      problem.charge.some((amount) => amount > 0) &&
      !hasMoves(problem);
    if (
      isPricedByCharges ||
      !problem.arcs.isListed ||
      problem.capacity.length > MAX_CAPACITY_PRICES * problem.itemCount
    )
      return prices;
    if (!this.network) yield* this.#renew(ranges, prices);
    yield* priceByCapacities(problem, (this.network as Network).arcs, ranges, prices, target, work);
    return prices;
  }

  /** Improves `prices` in place, and returns their bound. */
  *raise(ranges: FleetRanges, prices: Float64Array, plan: AscentPlan, aim: Aim): Task<number> {
    const { problem, ascent } = this;
    let iterations = this.isLarge ? Math.min(plan.iterations, ITERATIONS_PER_NETWORK) : plan.iterations;
    let isStale = this.isLarge || !this.network || this.#isOutsideLimits(prices);
    for (let renewals = 0, done = 0, headroomFactor = 1; ; renewals++) {
      if (isStale) yield* this.#renew(ranges, prices, headroomFactor);
      this.domain = openDomain(problem, this.network as Network, ranges);
      const bound = yield* ascent.run(this.domain, prices, { ...plan, iterations }, aim);
      isStale = ascent.isRowHeldBack || ascent.heldBack > SOME_HELD_BACK;
      // While most prices are far too low, the ascent has not really begun.
      const isFarOff = ascent.heldBack > MOST_HELD_BACK && iterations > 0;
      headroomFactor = isFarOff ? 2 * headroomFactor : 1;
      done += isFarOff ? 0 : iterations;
      const isDone = this.isLarge ? done >= plan.iterations : !isStale;
      if (bound > aim.cutoff || isDone || renewals === MAX_RENEWALS || this.work.done >= (aim.endOfWork ?? Infinity))
        return bound;
      if (!this.isLarge) iterations = Math.min(iterations, 3 * ITERATIONS_PER_NETWORK);
    }
  }

  #isOutsideLimits(prices: Float64Array): boolean {
    return this.network?.priceLimits?.some((limit, at) => at < this.problem.itemCount && prices[at] > limit) ?? false;
  }

  /** The weights of the facilities' limits in the last evaluation. Surcharges count as weights too. */
  limitWeights(): Float64Array {
    const surcharge = this.network?.surcharge;
    return this.relaxation.pricing.weights.map((weight, at) => weight + (surcharge ? surcharge[at] : 0));
  }

  *#renew(ranges: FleetRanges, prices: Float64Array, headroomFactor = 1): Task {
    const { problem, work } = this;
    const { itemCount, facilityCount, arcs, leastCost } = problem;
    const meanPrice = sum(prices.subarray(0, itemCount).map(Math.abs)) / itemCount || 1;
    if (!this.isLarge) {
      // The one network of a small problem serves all nodes, so its limits never tighten.
      const before = this.network?.priceLimits;
      const limitOf = (price: number, at: number): number =>
        at < itemCount
          ? Math.max(price + headroomFactor * HEADROOM.small * (Math.abs(price) + meanPrice), before?.[at] ?? -Infinity)
          : 0;
      const all = new Uint8Array(facilityCount).fill(1);
      this.network = yield* buildNetwork(problem, all, arcs.isListed ? null : prices.map(limitOf), null, work);
      return;
    }
    const meanCost = sum(leastCost) / itemCount || 1;
    const perCost = meanPrice / meanCost;
    const limits = prices.map((price, at) => {
      if (at >= itemCount) return Math.max(0, price - ROW_LEEWAY * perCost);
      return (
        price +
        headroomFactor *
          Math.max(HEADROOM.own * Math.abs(price), HEADROOM.typical * perCost * Math.max(leastCost[at], meanCost / 10))
      );
    });
    const isAvailable = facilitiesWith(problem, ranges.most);
    const network = yield* buildNetwork(
      problem,
      isAvailable,
      limits,
      spreadCharges(problem, this.relaxation.choice.resource),
      work,
    );
    this.network = yield* withRaisedSurcharges(problem, network, prices, CAPACITY_LEEWAY * perCost, work);
  }
}
