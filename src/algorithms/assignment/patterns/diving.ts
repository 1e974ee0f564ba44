/**
 * Diving on the pattern master: it fixes the patterns that the LP uses most, generates columns for what is left, and goes on until nothing is. A step
 * after which the best answer cannot be beaten is undone, a few times in each dive. Where it gets stuck, the penalty search places the rest.
 */

import { sum } from "../../../base/arrays.js";
import { tally } from "../../../base/collections.js";
import type { Task } from "../../../base/work.js";
import { WIDTHS } from "../bound/bounded-knapsack.js";
import { buildNetwork } from "../bound/domain.js";
import type { AssignmentRun } from "../incumbent.js";
import { type AssignmentProblem, hasMoves, unitCount } from "../model/problem.js";
import { Insertion } from "../search/insertion.js";
import { Loading } from "../search/loading.js";
import { repairLoading } from "../search/pack-fleet.js";
import { Master, type Pattern } from "./master.js";

/** The master has a row for each item, facility and shared row. */
const MAX_ROWS = 1000;
/** A step fixes this fraction of the slots that are still to be filled, or half as many after each failure. */
const STRIDE = 0.2;
/** One dive may undo this many single steps, and tries this many patterns at one depth. */
const SETBACKS = 8;
const TRIES = 2;
/** A whole copy of a pattern ranks at most this high, where a fractional one ranks by its weight. Each gets this much noise. */
const WHOLE_RANK = 1.2;
const RANK_NOISE = 0.3;
/** Facilities count as alike if they have this many copies on average. */
const MIN_MEAN_COUNT = 3;
/** What the simplex's rounding may do to a value or a weight. */
const NOISE = 1e-6;

/** Whether most slots are copies of few facilities, whose symmetry defeats the tree. */
export function hasPatterns(problem: AssignmentProblem): boolean {
  const { itemCount, facilityCount, count, rows, arcs, charge } = problem;
  const isAlike =
    sum(count) >= MIN_MEAN_COUNT * facilityCount &&
    arcs.isListed &&
    !hasMoves(problem) &&
    rows.byLeaving.index.length === 0;
  const hasChargedCluster = charge.some((amount, node) => node >= facilityCount && amount > 0);
  return isAlike && !hasChargedCluster && itemCount + facilityCount + rows.capacity.length <= MAX_ROWS;
}

export class PatternDiving {
  private readonly fixed: Pattern[] = [];
  private setbacks = 0;

  constructor(private readonly owner: AssignmentRun) {}

  *run(): Task {
    const { problem, incumbent, work } = this.owner;
    const network = yield* buildNetwork(problem, new Uint8Array(problem.facilityCount).fill(1), null, null, work);
    const prices = incumbent.certificate?.prices ?? new Float64Array(problem.itemCount + problem.rows.capacity.length);
    const master = new Master(problem, network, prices, work);
    if (incumbent.hasAnswer) {
      const loading = Loading.of(problem, incumbent.answers[0].packing);
      for (let slot = 1; slot < loading.slotCount; slot++)
        master.add(loading.facility[slot], tally(loading.unitsIn(slot).map((unit) => loading.itemOf[unit])));
    }
    const offerBound = (priced: Float64Array): Task => this.#offerBound(master, priced);
    let value = yield* master.solve(-Infinity, Infinity, offerBound);
    yield* this.#dive(master, value);
    // Proving the last digits of the bound can take long, so the first dive comes before that.
    master.widest = WIDTHS.thorough;
    value = yield* master.solve(Math.min(value, incumbent.bound) * (1 + NOISE), Infinity, offerBound);
    master.widest = WIDTHS.usual;
    while (value <= incumbent.cutoff * (1 + NOISE)) {
      yield* this.#dive(master, value);
      value = yield* master.solve(value * (1 + NOISE), Infinity);
    }
  }

  #dive(master: Master, value: number): Task {
    this.setbacks = 0;
    return this.#descend(master, value);
  }

  /** Scales the prices down until no further slot would gain anything (Farley, 1990), and hands in their bound. */
  *#offerBound({ relaxation, domain }: Master, prices: Float64Array): Task {
    const { problem, incumbent } = this.owner;
    const isAmple = (k: number): boolean => problem.count[k] === unitCount(problem) && problem.charge[k] > 0;
    const factor = relaxation.gain.reduce(
      (least, gain, k) => (isAmple(k) ? Math.min(least, problem.charge[k] / gain) : least),
      1,
    );
    const scaled = prices.map((price) => factor * price);
    incumbent.offerPrices(yield* relaxation.evaluate(domain, scaled), scaled, () => relaxation.pricing.weights.slice());
  }

  /** `value` is that of the master with the fixed patterns. */
  *#descend(master: Master, value: number): Task {
    const { incumbent, random } = this.owner;
    const { fixed } = this;
    const used = master.columns.filter(({ weight }) => weight > NOISE);
    if (used.length === 0) return yield* this.#complete();
    const slots = sum(used.map(({ weight }) => weight));
    // Each whole copy of a pattern is listed, and the heavier ones come first, with enough noise to send each dive its own way.
    const ranked = used
      .flatMap((pattern) =>
        Array.from({ length: Math.ceil(pattern.weight - NOISE) }, (_, copy) => ({
          pattern,
          rank: Math.min(WHOLE_RANK, pattern.weight - copy) + RANK_NOISE * random.unit(),
        })),
      )
      .sort((a, b) => b.rank - a.rank)
      .map(({ pattern }) => pattern);
    const isIntegral = ranked.length < slots + NOISE * ranked.length;
    const steps: Pattern[][] = [];
    for (let stride = isIntegral ? ranked.length : Math.floor(STRIDE * slots); stride > 1; stride >>= 1)
      steps.push(ranked.slice(0, stride));
    steps.push(...[...new Set(ranked)].slice(0, TRIES).map((pattern) => [pattern]));
    const depth = fixed.length;
    for (const step of steps) {
      if (this.setbacks > SETBACKS || value > incumbent.cutoff * (1 + NOISE)) return;
      for (const pattern of step) {
        if (!master.fits(pattern)) continue;
        master.use(pattern, 1);
        fixed.push(pattern);
      }
      const paid = sum(fixed.map(({ charge }) => charge));
      const hopeless = incumbent.cutoff * (1 + NOISE) - paid;
      const rest = fixed.length === depth ? Infinity : yield* master.solve(value * (1 + NOISE) - paid, hopeless);
      if (rest < Infinity) yield* this.#descend(master, paid + rest);
      for (const pattern of fixed.splice(depth)) master.use(pattern, -1);
      if (rest < Infinity && step.length > 1) return;
      if (rest === Infinity && step.length === 1 && this.setbacks++ === 0) yield* this.#complete();
    }
  }

  /** Places what the fixed patterns leave. Then it tries to do without the emptiest slot. */
  *#complete(): Task {
    const { problem, incumbent, work, random } = this.owner;
    const loading = new Loading(problem);
    const next = problem.firstUnit.slice();
    for (const { facility, rows, amounts, itemCount } of this.fixed) {
      const slot = loading.open(facility);
      for (let at = 0; at < itemCount; at++) {
        const [charge, cost] = [problem.arcs.chargeOf(rows[at], facility), problem.arcs.costOf(rows[at], facility)];
        for (let copy = 0; copy < amounts[at]; copy++) loading.move(next[rows[at]]++, slot, charge, cost);
      }
    }
    if (!(yield* new Insertion(loading, work).run())) return;
    incumbent.offer(loading.toPacking());
    if (incumbent.isOptimal || loading.slotCount < 3) return;
    for (const unit of loading.unitsIn(loading.slotCount - 1)) loading.takeOut(unit);
    yield* repairLoading(Loading.of(problem, loading.toPacking()), incumbent.bound, 0, incumbent, work, random);
  }
}
