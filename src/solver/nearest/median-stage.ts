/** One stage of the search for the least total distance: a sub-solve on the problem of `median-problem.ts`. */

import { auto } from "../../algorithms/auto.js";
import type { Incumbent } from "../../algorithms/engine/incumbent.js";
import type { Entry } from "../../algorithms/engine/judge.js";
import type { SubSolve } from "../../algorithms/engine/sub-solve.js";
import { sum } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { finish } from "../../base/work.js";
import type { Degrees } from "../../model/checked.js";
import type { Assignment } from "../../model/problem.js";
import { unscale } from "../../model/scale.js";
import type { CertificatePrices } from "../certificate/bound.js";
import { PriceConverter } from "../certificate/write.js";
import type { Prepared } from "../prepare.js";
import { totalBoundFrom } from "./lagrangian-bounds.js";
import type { NearestRun } from "./nearest-run.js";

/** The stage ends once its caps hide this fraction of the gap. */
const MAX_HIDDEN = 0.3;
/** A stage on only some of the sets ends at this gap of its own, or after this much work for each nonzero. Other sets then gain more. */
const SUBSET = { gap: 2e-3, work: 100 } as const;
/** A price stays below its item's travel to the cap by this factor, so that no set beyond the cap is paid. */
const BELOW_CAP = 1 - 8 * Number.EPSILON;

export class MedianStage {
  /** The travel beyond the caps under the stage's best answer. */
  private hidden = 0;

  /** Unless it `isRelaxation`, the stage has only some of the sets, and its bound does not hold for the others. */
  constructor(
    private readonly run: NearestRun,
    private readonly prepared: Prepared,
    private readonly cap: Float64Array,
    readonly isRelaxation: boolean,
    /** About how many pairs lie within the caps, among all sets. */
    readonly pairCount: number,
  ) {}

  /** With `trustsStart`, no greedy answer is built beside the start. */
  solve(start: Assignment | null, trustsStart: boolean): Task<Incumbent> {
    const { run, isRelaxation } = this;
    const { problem } = this.prepared;
    run.monitor.begin("greedy", "greedy");
    const stage: Omit<SubSolve, "solver"> = {
      problem,
      start,
      alternatives: run.incumbent.alternatives,
      allowance: isRelaxation ? Infinity : SUBSET.work * problem.nonzeroCount,
      liftAnswer: (entry) => this.#liftAnswer(entry),
      liftBound: (inner) => this.#liftBound(inner),
      isDone: ({ gap }) => (isRelaxation ? this.#hidesTooMuch() : gap < SUBSET.gap),
      conclude: (inner) => {
        for (const { assignment } of inner.entries.slice(1)) run.offer(assignment);
        if (isRelaxation) run.monitor.creditTo("certificate", () => this.#certify(inner));
      },
    };
    return run.solveStage(stage, (inner) => auto(inner, trustsStart));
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
    const { profitScale, valueOffset } = this.prepared.problem;
    if (!this.isRelaxation) return;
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

  /** The stage's multipliers as prices on the true distances. */
  pricesOf({ certificate: { multipliers } }: Incumbent): CertificatePrices {
    const { run, prepared, cap } = this;
    const { profit, profitScale } = prepared.problem;
    const unit = unscale(profitScale, 1);
    const itemPrices = Array.from(cap, (distance, i) =>
      Math.max(0, run.located.profit[i] * distance * BELOW_CAP - unit * (profit[i] - multipliers.item[i])),
    );
    return { itemPrices, ...new PriceConverter(prepared, unit).convertLimits(multipliers) };
  }

  #certify(inner: Incumbent): void {
    const { covers, degrees } = this.prepared.checked;
    const prices = this.pricesOf(inner);
    const bound = finish(totalBoundFrom(this.run, prices, { ...covers, amount: (degrees as Degrees).amount }));
    this.run.offerPrices({ bound, prices });
  }
}
