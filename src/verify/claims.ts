/** Checks what a result claims about the optimum: its status, its bound, its gap and the bound of its certificate. */

import { type Decimal, exceeds, nearestNumber } from "../base/decimal-sum.js";
import { show } from "../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import type { ProvedBound } from "./exact-bound.js";
import type { Fault } from "./fault.js";

/** What differs between the goals. */
export interface Goal<Figure extends string = "value" | "cost" | "distance"> {
  readonly boundKey: "upperBound" | "lowerBound";
  /** The figure that the goal optimises, by its key in a plan. */
  readonly figure: Figure;
  /** 1 if more is better, and −1 if less is. */
  readonly direction: 1 | -1;
}

export const HIGHEST_VALUE: Goal = { boundKey: "upperBound", figure: "value", direction: 1 };
export const LOWEST_COST: Goal = { boundKey: "lowerBound", figure: "cost", direction: -1 };

export const LEAST_DISTANCE: Goal = { boundKey: "lowerBound", figure: "distance", direction: -1 };

/** The exact figures that the claims are held against. */
export interface Evidence {
  /** The figure of the result's own plan, or `null` if the result says that it has no answer. */
  readonly answer: Decimal | null;
  /** The figure of the result's own plan, even if that is no answer. */
  readonly reached: Decimal;
  /** The figure of each alternative, or `null` for one that is not valid. */
  readonly alternatives: readonly (Decimal | null)[];
  readonly proved: ProvedBound | null;
}

/** A stated gap may be this much wider than the true one. It may be narrower only by the rounding of one division. */
const GAP_TOLERANCE = 1e-9;
/** Results without `stats.methods` say `prices` also for a bound that is sharper than the certificate's by this fraction. */
const EARLY_SOURCE_TOLERANCE = 1e-10;

export class ClaimCheck {
  constructor(
    private readonly result: Row,
    private readonly goal: Goal<string>,
    private readonly evidence: Evidence,
    private readonly fault: Fault,
  ) {}

  /** Reports every false claim. Returns whether the certificate itself proves the result's status. */
  run(): boolean {
    const bound = this.#statedBound();
    const { answer, proved } = this.evidence;
    if (bound !== null && answer) this.#checkBoundAgainstAnswer(bound, nearestNumber(answer));
    this.#checkGap(bound);
    this.#checkAlternatives(bound);
    if (!proved) return false;
    this.#checkCertificate(bound, nearestNumber(proved.bound));
    if (this.result.status === "infeasible") return proved.provesInfeasible;
    return this.result.status === "optimal" && answer !== null && !this.#isExactlyBetter(proved.bound, answer);
  }

  #isBetter(a: number, b: number): boolean {
    return this.goal.direction > 0 ? a > b : a < b;
  }

  #isExactlyBetter(a: Decimal, b: Decimal): boolean {
    return this.goal.direction > 0 ? exceeds(a, b) : exceeds(b, a);
  }

  #statedBound(): number | null {
    const bound = this.result[this.goal.boundKey];
    if (isAmount(bound)) return bound;
    if (!isAbsent(bound)) this.fault(this.goal.boundKey, `expected a number, found ${show(bound)}`);
    return null;
  }

  #checkBoundAgainstAnswer(bound: number, answer: number): void {
    const { boundKey, figure } = this.goal;
    const { status } = this.result;
    const comparison = `${bound < answer ? "below" : "above"} the ${figure} ${answer}`;
    if (this.#isBetter(answer, bound)) this.fault(boundKey, `${bound} is ${comparison}`);
    if (status === "optimal" && this.#isBetter(bound, answer))
      this.fault("status", `is optimal, but the bound ${bound} is ${comparison}`);
  }

  /** The gap that the status and the stated bound imply, or `null` if they imply none. */
  #impliedGap(bound: number | null): number | null {
    const { status } = this.result;
    if (status === "unknown" && this.goal.direction < 0) return 1;
    if (status === "infeasible" && this.goal.direction < 0) return 0;
    if (bound === null) return status === "optimal" ? 0 : null;
    const reached = nearestNumber(this.evidence.reached);
    return bound === reached ? 0 : Math.abs(bound - reached) / Math.max(bound, reached);
  }

  #checkGap(bound: number | null): void {
    const { gap } = this.result;
    if (isAbsent(gap)) return;
    const trueGap = this.#impliedGap(bound);
    if (trueGap === null) {
      if (!(isAmount(gap) && gap <= 1)) this.fault("gap", `expected a share from 0 to 1, found ${show(gap)}`);
      return;
    }
    const narrowest = trueGap - Math.min(Number.EPSILON, trueGap / 2);
    if (!(isAmount(gap) && gap >= narrowest && gap <= trueGap + GAP_TOLERANCE))
      this.fault("gap", `is ${show(gap)}, but the answer, its bound and its status give ${trueGap}`);
  }

  #checkAlternatives(bound: number | null): void {
    const { answer, alternatives } = this.evidence;
    const { status } = this.result;
    for (const [at, alternative] of alternatives.entries()) {
      if (!alternative) continue;
      const counterexample = `alternatives[${at}] is an answer with the ${this.goal.figure} ${nearestNumber(alternative)}`;
      if (!answer || (status === "optimal" && this.#isExactlyBetter(alternative, answer)))
        this.fault("status", `is ${status}, but ${counterexample}`);
      else if (bound !== null && this.#isBetter(nearestNumber(alternative), bound))
        this.fault(this.goal.boundKey, `is ${bound}, but ${counterexample}`);
    }
  }

  #checkCertificate(bound: number | null, proved: number): void {
    const { status, gap } = this.result;
    const { answer } = this.evidence;
    const certificate = this.result.certificate as Row;
    if (!isAbsent(certificate.bound) && (!isAmount(certificate.bound) || this.#isBetter(proved, certificate.bound)))
      this.fault("certificate.bound", `is ${show(certificate.bound)}, but its prices prove only ${proved}`);
    if (!isAbsent(certificate.boundSource) && !["prices", "search"].includes(certificate.boundSource as string))
      this.fault("certificate.boundSource", `expected "prices" or "search", found ${show(certificate.boundSource)}`);
    if (this.#restsOnSearch(bound, certificate)) return;
    if (bound !== null) {
      if (this.#isBetter(proved, bound))
        this.fault(this.goal.boundKey, `is ${bound}, but the certificate proves only ${proved}`);
    } else if (answer && this.#isBetter(proved, nearestNumber(answer))) {
      // Without a stated bound, "optimal" and a gap still claim one.
      const provedGap = Math.abs(proved - nearestNumber(answer)) / Math.max(proved, nearestNumber(answer));
      if (status === "optimal") this.fault("status", `is optimal, but the certificate proves only ${proved}`);
      else if (!isAbsent(gap) && !(isAmount(gap) && gap >= provedGap))
        this.fault("gap", `is ${show(gap)}, but the certificate proves only ${provedGap}`);
    }
  }

  #restsOnSearch(bound: number | null, certificate: Row): boolean {
    if (certificate.boundSource === "search") return true;
    const { stoppedBy, stats } = this.result;
    const isEarlyResult = typeof stoppedBy === "string" && !(isRow(stats) && "methods" in stats);
    if (!isEarlyResult || bound === null || !isAmount(certificate.bound)) return false;
    return Math.abs(bound - certificate.bound) <= EARLY_SOURCE_TOLERANCE * certificate.bound;
  }
}
