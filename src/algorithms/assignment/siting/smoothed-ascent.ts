/**
 * An ascent for a siting problem. There, thousands of facilities nearly tie at good prices, and a subgradient names only a few of
 * them, so a bundle method crawls. This one opens each facility in proportion to what it gains (Nesterov's smoothing, 2005), which gives a direction that
 * speaks for all. Each price then takes steps of its own size (Kingma and Ba, 2015). The bounds are those of the relaxation itself.
 */

import { weightedSumOfRow } from "../../../base/amount-rows.js";
import { sum, tabulate } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import type { Domain } from "../bound/domain.js";
import { rootOpeningRow } from "../bound/opening-price.js";
import type { Relaxation } from "../bound/relaxation.js";

/** The first and the last step, as fractions of a price. */
const STEP = { first: 0.12, last: 0.008 };
/** A facility is open in full once it gains this fraction of its price beyond that price, at first and at last. */
const SOFTNESS = { first: 0.4, last: 0.005 };
/** What the averages of a price's slopes, and of their squares, keep of the past. */
const MOMENTUM = 0.7;
const MEMORY = 0.9;
/** A step is at least that for this fraction of a typical price, so that a price can leave 0. */
const LEAST_SIZE = 0.2;
/** For that, an item without a load counts as this fraction of the mean load. */
const LEAST_LOAD = 0.1;
/** The shares use up a limit on opening to within this fraction, or after this many bisections. */
const PRECISION = 1e-3;
const BISECTIONS = 25;

export class SmoothedAscent {
  private readonly mean: Float64Array;
  private readonly square: Float64Array;
  /** By price: a typical size of it. */
  private readonly size: Float64Array;
  /** By item: what staying out costs it at the rows' prices. Its own price is never higher. */
  private readonly worth: Float64Array;
  private readonly candidates: Int32Array;
  /** A typical facility's charge and price for opening. */
  private facilityPrice = 1;

  /** It improves `prices` in place. */
  constructor(
    private readonly relaxation: Relaxation,
    private readonly domain: Domain,
    private readonly prices: Float64Array,
  ) {
    const { itemCount, facilityCount } = relaxation.problem;
    this.mean = new Float64Array(prices.length);
    this.square = new Float64Array(prices.length);
    this.size = new Float64Array(prices.length);
    this.worth = new Float64Array(itemCount);
    this.candidates = new Int32Array(facilityCount);
  }

  /** Steps and softness fall from the point `from` of their ranges, where 0 is their start, to their end. */
  *run(iterations: number, from: number, onBound: (bound: number) => void): Task {
    const { relaxation, domain, prices } = this;
    this.#measureSizes();
    for (let done = 0; done < iterations; done++) {
      const progress = from + ((1 - from) * done) / iterations;
      const between = ({ first, last }: typeof STEP): number => first * (last / first) ** progress;
      onBound(yield* relaxation.evaluate(domain, prices));
      const softness = between(SOFTNESS) * this.facilityPrice;
      yield* relaxation.chooseAgain(domain, prices, () => this.#openSoftly(softness));
      this.#step(between(STEP));
      if (relaxation.work.due(25 * prices.length)) yield;
    }
  }

  #measureSizes(): void {
    const { prices, size } = this;
    const { itemCount, facilityCount, leastCost, rows, charge } = this.relaxation.problem;
    const rowPrices = prices.subarray(itemCount);
    const ofFacilities = tabulate(facilityCount, (k) =>
      Math.abs(charge[k] + weightedSumOfRow(rowPrices, rows.byOpening, k)),
    );
    const typical = sum(prices.subarray(0, itemCount)) / itemCount || 1;
    const meanLoad = sum(leastCost) / itemCount || 1;
    this.facilityPrice = sum(ofFacilities) / facilityCount || typical;
    for (let item = 0; item < itemCount; item++) size[item] = typical * (LEAST_LOAD + leastCost[item] / meanLoad);
    const [amounts, counts] = [new Float64Array(rowPrices.length), new Float64Array(rowPrices.length)];
    for (const [{ index, amount }, price] of [
      [rows.byOpening, this.facilityPrice],
      [rows.byLeaving, typical],
    ] as const) {
      for (let e = 0; e < index.length; e++) {
        amounts[index[e]] += Math.abs(amount[e]) / price;
        counts[index[e]]++;
      }
    }
    size.set(
      amounts.map((total, row) => counts[row] / total || 0),
      itemCount,
    );
  }

  /** With a limit on opening, all values are shifted so that the shares just use it up. */
  #openSoftly(softness: number): void {
    const { candidates } = this;
    const { problem, choice, work } = this.relaxation;
    const { value, opened } = choice;
    const { fewest, most } = this.domain.ranges;
    const opening = rootOpeningRow(problem);
    const price = opening ? this.prices[problem.itemCount + opening.row] : 0;
    const amountOf = (k: number): number => (opening ? opening.amount[k] : 0);
    let left = opening ? problem.rows.capacity[opening.row] : 0;
    let [low, high] = [-Math.min(price, (price * softness) / this.facilityPrice), 0];
    let count = 0;
    for (let k = 0; k < problem.facilityCount; k++) {
      opened[k] = fewest[k];
      left -= fewest[k] * amountOf(k);
      if (fewest[k] < most[k] && value[k] + low * amountOf(k) < 0) candidates[count++] = k;
    }
    for (let round = 0; round < BISECTIONS; round++) {
      const shift = (low + high) / 2;
      let used = 0;
      for (let at = 0; at < count; at++) {
        const k = candidates[at];
        opened[k] = Math.max(0, Math.min(1, -(value[k] + shift * amountOf(k)) / softness));
        used += opened[k] * amountOf(k);
      }
      work.done += 5 * count;
      if (low === high || Math.abs(used - left) < PRECISION * left) break;
      if (used > left) low = shift;
      else high = shift;
    }
    work.done += 5 * problem.facilityCount;
  }

  #step(step: number): void {
    const { prices, worth } = this;
    const { problem, subgradient, out } = this.relaxation;
    const { itemCount, leaveCharge, rows } = problem;
    const { start, index, amount } = rows.byLeaving;
    const rowPrices = prices.subarray(itemCount);
    // An item's price moves in proportion to its worth, so a row on staying out gains by the items that nothing takes.
    for (let item = 0; item < itemCount; item++) {
      worth[item] = leaveCharge[item] + weightedSumOfRow(rowPrices, rows.byLeaving, item);
      subgradient[item] += out[item];
      const level = worth[item] > 0 ? prices[item] / worth[item] : 1;
      for (let e = start[item]; e < start[item + 1]; e++)
        subgradient[itemCount + index[e]] += amount[e] * (level * subgradient[item] - out[item]);
    }
    const settled = rootOpeningRow(problem)?.row;
    for (let row = 0; row < rowPrices.length; row++)
      if (row !== settled) rowPrices[row] = this.#moved(itemCount + row, step);
    for (let item = 0; item < itemCount; item++) {
      const now = leaveCharge[item] + weightedSumOfRow(rowPrices, rows.byLeaving, item);
      prices[item] = Math.min(
        now,
        this.domain.network.priceLimits?.[item] ?? Infinity,
        this.#moved(item, step) * (worth[item] > 0 && now < Infinity ? now / worth[item] : 1),
      );
    }
  }

  #moved(at: number, step: number): number {
    const { mean, square, prices } = this;
    const slope = this.relaxation.subgradient[at];
    mean[at] += (1 - MOMENTUM) * (slope - mean[at]);
    square[at] += (1 - MEMORY) * (slope * slope - square[at]);
    const direction = square[at] > 0 ? mean[at] / Math.sqrt(square[at]) : 0;
    return Math.max(0, prices[at] + step * direction * (prices[at] + LEAST_SIZE * this.size[at]));
  }
}
