/** One stage of the search for the least total distance: the problem of `median-problem.ts`, and the way back from it. */

import type { Incumbent } from "../../algorithms/engine/incumbent.js";
import type { Entry } from "../../algorithms/engine/judge.js";
import type { SubSolve } from "../../algorithms/engine/sub-solve.js";
import { sum } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { type Multipliers, minCharges } from "../../lp/relaxation/lagrangian-bound.js";
import type { Degrees } from "../../model/checked.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { unscale } from "../../model/scale.js";
import type { CertificatePrices } from "../certificate/bound.js";
import { PriceConverter } from "../certificate/write.js";
import type { Prepared } from "../prepare.js";
import { priceItems } from "./lagrangian-bounds.js";
import type { NearestRun } from "./nearest-run.js";

/** The stage ends once its caps hide this fraction of the gap. */
const MAX_HIDDEN = 0.3;
/** A price stays below its item's travel to the cap by this factor, so that no set beyond the cap is paid. */
const BELOW_CAP = 1 - 8 * Number.EPSILON;

export class MedianStage {
  readonly problem: Problem;
  /** The caller's amount for one unit of the problem's objective. */
  private readonly unit: number;
  /** The travel beyond the caps under the stage's best answer. */
  private hidden = 0;

  constructor(
    private readonly run: NearestRun,
    private readonly prepared: Prepared,
    private readonly cap: Float64Array,
  ) {
    this.problem = prepared.problem;
    this.unit = unscale(this.problem.profitScale, 1);
  }

  /** Solves a stage that lists all usable sets, so that its bounds hold. With `trustsStart`, no greedy answer is built beside the start. */
  *solve(start: Assignment | null, trustsStart: boolean): Task<Incumbent> {
    const { run, problem } = this;
    run.monitor.begin("greedy", "greedy");
    const stage: Omit<SubSolve, "solver"> = {
      problem,
      start,
      alternatives: run.incumbent.alternatives,
      liftAnswer: (entry) => this.#liftAnswer(entry),
      liftBound: (inner) => this.#liftBound(inner),
      isDone: () => this.#hidesTooMuch(),
      conclude: (inner) => {
        for (const { assignment } of inner.entries.slice(1)) run.offer(assignment);
        run.pendingCertificate = () => this.#certify(inner);
      },
    };
    const incumbent = yield* run.solveStage(stage, trustsStart);
    yield* run.completeCertificate();
    return incumbent;
  }

  #liftAnswer({ assignment }: Entry): void {
    const { run, cap } = this;
    const { distance } = run.judge.serviceOf(assignment);
    run.offer(assignment);
    const hiddenOf = (profit: number, i: number): number =>
      profit > 0 && distance[2 * i] > cap[i] ? profit * (distance[2 * i] - cap[i]) + Number.MIN_VALUE : 0;
    this.hidden = sum(run.located.profit.map(hiddenOf));
  }

  #liftBound({ isOptimal, bound }: Incumbent): void {
    const { run } = this;
    const { profitScale, valueOffset } = this.problem;
    const proved = unscale(profitScale, Math.max(0, -valueOffset - bound - +profitScale.isRounded));
    if (isOptimal && this.hidden === 0) run.tighten(run.distance);
    // The largest number below the best distance stands for a bound that rounding has moved onto it.
    else run.tighten(profitScale.isRounded ? Math.min(proved, run.distance * (1 - Number.EPSILON)) : proved);
  }

  /** The gap says something only once the relaxation has given its bound, and the portfolio has begun. */
  #hidesTooMuch(): boolean {
    const { monitor, distance, bound } = this.run;
    const hasBound = monitor.progressPhase === "search" || monitor.progressPhase === "proof";
    return hasBound && this.hidden > MAX_HIDDEN * (distance - bound);
  }

  *#certify({ certificate: { multipliers } }: Incumbent): Task {
    const { covers, degrees } = this.prepared.checked;
    const itemPrices = this.itemPricesOf(multipliers);
    const { boundAt } = yield* priceItems(this.run, itemPrices, { ...covers, amount: (degrees as Degrees).amount });
    const prices = { itemPrices, ...this.limitPricesOf(multipliers) };
    this.run.offerPrices({ bound: boundAt(prices), prices });
  }

  /** The items' multipliers as prices on the true distances. */
  itemPricesOf({ item }: Multipliers): number[] {
    const { run, cap, unit, problem } = this;
    return Array.from(cap, (distance, i) =>
      Math.max(0, run.located.profit[i] * distance * BELOW_CAP - unit * (problem.profit[i] - item[i])),
    );
  }

  /** Converts another stage's item prices to multipliers of this stage. */
  itemMultipliersOf(itemPrices: readonly number[]): Float64Array {
    const { run, cap, unit, problem } = this;
    return problem.profit.map((most, i) =>
      Math.max(0, most - Math.max(0, run.located.profit[i] * cap[i] - itemPrices[i]) / unit),
    );
  }

  /** By set: what the limits charge it, in the caller's units. */
  chargesOf(multipliers: Multipliers): Float64Array {
    return minCharges(this.problem, multipliers).map((charge) => charge * this.unit);
  }

  /** The other multipliers as prices, each times `markUp`. */
  limitPricesOf(multipliers: Multipliers, markUp = 1): Omit<CertificatePrices, "itemPrices"> {
    return new PriceConverter(this.prepared, markUp * this.unit).convertLimits(multipliers);
  }
}
