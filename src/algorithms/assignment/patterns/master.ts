/**
 * Column generation for facilities that are alike (Gilmore and Gomory, 1961). A pattern is the load of one slot. The master LP covers the copies that are
 * left with patterns, and the Lagrangian relaxation at its duals prices new ones. It takes every cluster as open, so it only guides: bounds come from that relaxation.
 */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { largest, sum } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import { BASIC, Engine } from "../../../lp/simplex/engine.js";
import type { Program } from "../../../lp/simplex/program.js";
import { WIDTHS } from "../bound/bounded-knapsack.js";
import { type Domain, type Network, openDomain } from "../bound/domain.js";
import { FleetRanges } from "../bound/fleet-ranges.js";
import { Relaxation } from "../bound/relaxation.js";
import { type AssignmentProblem, addToRows } from "../model/problem.js";

/** Each round of pricing looks this often for further patterns, among the items that its patterns so far have not used. */
const PATTERNS_PER_ROUND = 25;
/** Pricing first uses duals that lie this fraction of the way to the last such duals (Wentges, 1997). */
const SMOOTHING = 0.7;
/** The master keeps at most this many patterns for each of its rows. */
const MAX_PATTERNS_PER_ROW = 6;
/** Once it has more, it keeps this fraction of that many. */
const KEPT_FRACTION = 0.6;
/** Leaving out a copy that must be placed costs this many times a slot of its own. */
const PENALTY_FACTOR = 4;
/** A pattern improves the master if its reduced cost is below minus this fraction of that penalty. */
const TOLERANCE = 1e-7;

export interface Pattern {
  readonly facility: number;
  readonly charge: number;
  /** Its column: the items, then its facility's row, then the shared rows. */
  readonly rows: readonly number[];
  readonly amounts: readonly number[];
  /** How many of those are items. */
  readonly itemCount: number;
  isBasic: boolean;
  /** In the last solution. */
  weight: number;
  reducedCost: number;
}

export class Master {
  readonly relaxation: Relaxation;
  /** By row: what is left to cover or to use. */
  readonly remaining: Float64Array;
  /** The patterns that still fit what is left. */
  columns: Pattern[] = [];
  /** The width with which it prices before it gives up. */
  widest: number = WIDTHS.usual;
  /** The duals of the last solution, as prices for the relaxation. */
  readonly prices: Float64Array;
  readonly domain: Domain;
  private known = new Map<string, Pattern>();
  private readonly centre: Float64Array;
  private readonly countPrice: Float64Array;
  /** The basis of the columns that leave a copy out, and of the rows. */
  private basis: Uint8Array | null = null;
  /** Whether the last pricing may have missed a better pattern for want of width. */
  private wasCutShort = false;
  private readonly penalty: number;
  private readonly fullMost: Int32Array;

  constructor(
    private readonly problem: AssignmentProblem,
    network: Network,
    firstPrices: Float64Array,
    private readonly work: Work,
  ) {
    const { copies, count, rows, charge } = problem;
    this.relaxation = new Relaxation(problem, work);
    this.domain = openDomain(problem, network, FleetRanges.of(problem));
    this.remaining = Float64Array.from([...copies, ...count, ...rows.capacity]);
    this.prices = firstPrices.slice();
    this.centre = firstPrices.slice();
    this.countPrice = new Float64Array(count.length);
    this.penalty = PENALTY_FACTOR * (largest(charge.subarray(0, count.length)) + largest(network.arcs.charge)) || 1;
    this.fullMost = network.arcs.most.slice();
  }

  /** `load` lists pairs of an item and its copies. Returns whether the pattern is new. */
  add(facility: number, load: ReadonlyMap<number, number>): boolean {
    const { problem } = this;
    const { arcs, itemCount, facilityCount, rows } = problem;
    const items = [...load.keys()].sort((a, b) => a - b);
    const amounts = items.map((item) => load.get(item) as number);
    const key = `${facility}:${items}:${amounts}`;
    this.work.done += 500;
    if (this.known.has(key) || items.length === 0) return false;
    const use = new Float64Array(rows.capacity.length);
    addAmountsOfRow(use, rows.byOpening, facility, 1);
    let charge = problem.charge[facility];
    for (const [item, copies] of load) {
      charge += copies * arcs.chargeOf(item, facility);
      addToRows(problem, use, facility, item, arcs.costOf(item, facility), copies);
    }
    const shared = [...use.keys()].filter((row) => use[row] !== 0);
    const pattern = {
      facility,
      charge,
      rows: [...items, itemCount + facility, ...shared.map((row) => itemCount + facilityCount + row)],
      amounts: [...amounts, 1, ...shared.map((row) => use[row])],
      itemCount: items.length,
      isBasic: false,
      weight: 0,
      reducedCost: 0,
    };
    this.known.set(key, pattern);
    this.columns.push(pattern);
    return true;
  }

  fits({ rows, amounts }: Pattern): boolean {
    return rows.every((row, at) => amounts[at] <= this.remaining[row]);
  }

  /** Takes a pattern off what is left, or with −1 puts it back. */
  use({ rows, amounts }: Pattern, times: number): void {
    for (const [at, row] of rows.entries()) this.remaining[row] -= times * amounts[at];
  }

  /**
   * Generates columns until the master's value is at most `enough`, or cannot be improved. Returns that value, or Infinity once it is clear
   * that it stays above `hopeless`. `onPriced` is told when the relaxation has been evaluated at some prices.
   */
  *solve(enough: number, hopeless: number, onPriced?: (prices: Float64Array) => Task): Task<number> {
    const { item, most } = this.domain.network.arcs;
    for (let arc = 0; arc < most.length; arc++) most[arc] = Math.min(this.fullMost[arc], this.remaining[item[arc]]);
    this.columns = [...this.known.values()].filter((pattern) => this.fits(pattern));
    this.work.done += 30 * this.known.size;
    for (;;) {
      const value = yield* this.#solveKnown();
      if (value <= enough || value === Infinity) return value;
      this.#forgetSome();
      const { centre, prices } = this;
      for (let at = 0; at < prices.length; at++) centre[at] += (1 - SMOOTHING) * (prices[at] - centre[at]);
      let added = yield* this.#price(centre, WIDTHS.quick, onPriced);
      if (added === 0) centre.set(prices);
      added ||= yield* this.#price(prices, WIDTHS.quick, onPriced);
      if (this.wasCutShort) added ||= yield* this.#price(prices, this.widest, onPriced);
      if (added === 0) return value > hopeless ? Infinity : value;
    }
  }

  /** Adds the patterns that are best at the given prices, as far as they improve the master. Returns their number. */
  *#price(given: Float64Array, width: number, onPriced?: (prices: Float64Array) => Task): Task<number> {
    const { relaxation, domain, problem, remaining } = this;
    const { item } = domain.network.arcs;
    const prices = given.slice();
    let added = 0;
    for (let round = 0; round < PATTERNS_PER_ROUND && added >= round; round++) {
      relaxation.pricing.knapsack.width = round === 0 ? width : WIDTHS.quick;
      yield* relaxation.evaluate(domain, prices);
      if (round === 0) this.wasCutShort = problem.localCount === 1 && relaxation.isInexact(TOLERANCE * this.penalty);
      const loads = Array.from(problem.count, (_, k) => {
        const load = new Map<number, number>();
        for (let at = relaxation.loadStart[k]; at < relaxation.loadEnd[k]; at++)
          load.set(item[relaxation.loadArc[at]], relaxation.loadCopies[at]);
        return load;
      });
      if (round === 0 && onPriced) yield* onPriced(given);
      for (const [k, load] of loads.entries()) {
        if (remaining[problem.itemCount + k] < 1 || !this.add(k, load)) continue;
        if (this.#reducedCostOf(this.columns[this.columns.length - 1]) < -TOLERANCE * this.penalty) added++;
        for (const used of load.keys()) prices[used] = 0;
      }
    }
    return added;
  }

  #reducedCostOf({ charge, rows, amounts, itemCount, facility }: Pattern): number {
    const { prices, problem } = this;
    let cost = charge + this.countPrice[facility];
    for (let at = 0; at < itemCount; at++) cost -= amounts[at] * prices[rows[at]];
    for (let at = itemCount + 1; at < rows.length; at++) cost += amounts[at] * prices[rows[at] - problem.facilityCount];
    return cost;
  }

  #forgetSome(): void {
    const most = MAX_PATTERNS_PER_ROW * this.remaining.length;
    if (this.columns.length <= most) return;
    const bar = Float64Array.from(this.columns, ({ reducedCost }) => reducedCost).sort()[
      Math.floor(KEPT_FRACTION * most)
    ];
    const dropped = new Set(this.columns.filter(({ isBasic, reducedCost }) => !isBasic && reducedCost > bar));
    this.columns = this.columns.filter((pattern) => !dropped.has(pattern));
    this.known = new Map([...this.known].filter(([, pattern]) => !dropped.has(pattern)));
  }

  #program(): Program {
    const { columns, remaining, problem, penalty } = this;
    const { itemCount, leaveCharge } = problem;
    const size = itemCount + columns.length;
    const entries = itemCount + sum(columns.map(({ rows }) => rows.length));
    const [objective, columnStart] = [new Float64Array(size), new Int32Array(size + 1)];
    const [rowIndex, values] = [new Int32Array(entries), new Float64Array(entries)];
    for (let item = 0; item < itemCount; item++) {
      objective[item] = leaveCharge[item] < Infinity ? leaveCharge[item] : penalty;
      rowIndex[item] = item;
      values[item] = 1;
      columnStart[item + 1] = item + 1;
    }
    for (let j = itemCount, e = itemCount; j < size; j++) {
      const { charge, rows, amounts } = columns[j - itemCount];
      objective[j] = charge;
      for (let at = 0; at < rows.length; at++, e++) {
        rowIndex[e] = rows[at];
        values[e] = amounts[at];
      }
      columnStart[j + 1] = e;
    }
    return {
      sense: "minimize",
      objective,
      offset: 0,
      lower: new Float64Array(size),
      upper: new Float64Array(size).fill(Infinity),
      rowLower: remaining.slice().fill(-Infinity, itemCount),
      rowUpper: remaining.slice().fill(Infinity, 0, itemCount),
      columnStart,
      rowIndex,
      values,
    };
  }

  *#solveKnown(): Task<number> {
    const { columns, remaining, problem, prices } = this;
    const { itemCount, facilityCount } = problem;
    const program = this.#program();
    const size = program.objective.length;
    const engine = new Engine(program, this.work);
    if (this.basis) {
      const basis = new Uint8Array(size + remaining.length);
      basis.set(this.basis.subarray(0, itemCount));
      basis.set(this.basis.subarray(itemCount), size);
      for (const [at, { isBasic }] of columns.entries()) if (isBasic) basis[itemCount + at] = BASIC;
      engine.setBasis(basis, true);
    }
    if ((yield* engine.solve({ quick: true })) !== "optimal") {
      this.basis = null;
      return Infinity;
    }
    const basis = engine.basis();
    const values = engine.readValues(new Float64Array(size));
    const reducedCosts = engine.readReducedCosts(new Float64Array(size));
    const duals = engine.readDuals(new Float64Array(remaining.length));
    this.basis = Uint8Array.from([...basis.subarray(0, itemCount), ...basis.subarray(size)]);
    for (const [at, pattern] of columns.entries()) {
      pattern.isBasic = basis[itemCount + at] === BASIC;
      pattern.weight = values[itemCount + at];
      pattern.reducedCost = reducedCosts[itemCount + at];
    }
    for (let at = 0; at < prices.length; at++)
      prices[at] = Math.max(0, at < itemCount ? duals[at] : -duals[at + facilityCount]);
    for (let k = 0; k < facilityCount; k++) this.countPrice[k] = -duals[itemCount + k];
    const value = values.reduce((total, x, j) => total + x * program.objective[j], 0);
    return Number.isFinite(value + sum(duals)) ? value : Infinity;
  }
}
