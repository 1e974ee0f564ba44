/** The best answers and the best bound of an assignment. Every answer is checked here from scratch, and only here is one called optimal. */

import { type Decimal, exceeds } from "../../base/decimal-sum.js";
import type { Work } from "../../base/work.js";
import type { Frame } from "../engine/run.js";
import { type Client, type FleetJudge, measuringWork, type Packing, roundedUp, Usage } from "./model/packing.js";
import type { AssignmentProblem } from "./model/problem.js";

/** Settles on the caller's own numbers what the problem's numbers leave in doubt. */
export interface PackingJudge {
  /** No answer has a higher charge. */
  readonly worst: number;
  /** Whether two of the problem's charges are equal only if the caller's are. A charge that is a rounded sum may hide a difference. */
  readonly areTiesTrue: boolean;
  /** Whether a packing that keeps the problem's limits is an answer. */
  accepts(packing: Packing, usage: Usage): boolean;
  exactCharge(packing: Packing): Decimal;
  readonly fleets?: FleetJudge;
  /** What an answer is ranked by, where that is not the sum of its charges. */
  chargeOf?(packing: Packing): number;
  /** A text that two answers share if only the better one is to be kept. By default, only equal packings do. */
  identify?(packing: Packing): string;
}

export interface Answer {
  readonly packing: Packing;
  readonly charge: number;
}

/** Prices for the problem without any decision, with the weights of the facilities' limits and the bound that they give. */
export interface RootPrices {
  readonly bound: number;
  readonly prices: Float64Array;
  readonly weights: Float64Array;
  /** Whether the bound needs only the LP bounds of the knapsack problems. */
  readonly isFractional: boolean;
}

export interface AssignmentRun extends Frame {
  readonly problem: AssignmentProblem;
  readonly incumbent: AssignmentIncumbent;
  /** Where the problem's amounts are rounded down: the same problem with them rounded up. */
  readonly cautious: AssignmentProblem | null;
  /** The caller's earlier plan. It may break limits, and leave out what must be placed. */
  readonly start: Packing | null;
}

export class AssignmentIncumbent implements Client {
  /** The best answers found, best first. */
  readonly answers: Answer[] = [];
  /** No answer that is better than the best has a lower charge. No charge is negative. */
  bound = 0;
  cutoff: number;
  readonly step: number;
  readonly fleets: FleetJudge | undefined;
  certificate: RootPrices | null = null;
  /** Set once it is proved that there is no answer. */
  infeasibility: string | null = null;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly judge: PackingJudge,
    private readonly alternatives: number,
    private readonly work: Work,
    private readonly onImprovement: (what: "answer" | "bound") => void,
  ) {
    this.step = problem.step;
    this.cutoff = judge.worst;
    this.fleets = judge.fleets;
  }

  get hasAnswer(): boolean {
    return this.answers.length > 0;
  }

  /** That of the best answer. Until there is one, it is that of the worst answer that there could be. */
  get charge(): number {
    return this.hasAnswer ? this.answers[0].charge : this.judge.worst;
  }

  get isOptimal(): boolean {
    return this.hasAnswer && this.bound > this.cutoff;
  }

  /** Whether there is no answer, and the bound leaves no room for one. */
  get isRefuted(): boolean {
    return !this.hasAnswer && this.bound > this.cutoff;
  }

  /** It is never 0, so that ratios of it are numbers. */
  get openGap(): number {
    return Math.max(Number.MIN_VALUE, this.charge - this.bound, Number.EPSILON * this.charge);
  }

  /** Two charges that differ by no more than this may be in either order. */
  #doubt(charge: number): number {
    return this.step > 0 ? 0 : 16 * Number.EPSILON * (Math.abs(charge) + 2 * this.problem.offset);
  }

  offer(packing: Packing): boolean {
    const { problem, answers, judge } = this;
    const usage = new Usage(problem, packing);
    this.work.done += measuringWork(problem);
    if (!usage.fits()) return false;
    const charge = judge.chargeOf?.(packing) ?? usage.charge;
    const offered = { packing, charge };
    const rank = this.#rankOf(offered);
    if (rank > this.alternatives) return true;
    if (!judge.accepts(packing, usage)) return false;
    const doubt = this.#doubt(charge);
    const isRepeat = (other: Answer): boolean =>
      judge.identify
        ? judge.identify(other.packing) === judge.identify(packing)
        : Math.abs(other.charge - charge) <= doubt && describe(problem, other.packing) === describe(problem, packing);
    const repeated = this.alternatives > 0 ? answers.findIndex(isRepeat) : -1;
    if (repeated >= 0 && repeated < rank) return true;
    if (repeated >= 0) answers.splice(repeated, 1);
    answers.splice(rank, 0, offered);
    answers.length = Math.min(answers.length, this.alternatives + 1);
    if (rank > 0) return true;
    const isFree = this.step === 0 && charge <= doubt && judge.exactCharge(packing).digits === 0n;
    this.cutoff = isFree ? -1 : charge + doubt - this.step;
    this.onImprovement("answer");
    return true;
  }

  isNoBetter(packing: Packing): boolean {
    const { judge, answers } = this;
    return (
      judge.areTiesTrue && this.hasAnswer && !exceeds(judge.exactCharge(answers[0].packing), judge.exactCharge(packing))
    );
  }

  #rankOf({ packing, charge }: Answer): number {
    const doubt = this.#doubt(charge);
    const isWorse = (other: Answer): boolean =>
      doubt > 0 && Math.abs(other.charge - charge) <= doubt
        ? exceeds(this.judge.exactCharge(other.packing), this.judge.exactCharge(packing))
        : other.charge > charge;
    const rank = this.answers.findIndex(isWorse);
    return rank < 0 ? this.answers.length : rank;
  }

  /** An incumbent for another problem with the same items and facilities. Its answers are offered to this one, and its bounds are not. */
  feeder(problem: AssignmentProblem): AssignmentIncumbent {
    const { worst, areTiesTrue } = this.judge;
    const exactCharge = (packing: Packing): Decimal => this.judge.exactCharge(packing);
    const judge = { worst, areTiesTrue, exactCharge, accepts: (packing: Packing) => this.offer(packing) };
    return new AssignmentIncumbent(problem, judge, 0, this.work, () => {});
  }

  /** Takes a proof that no answer better than the best so far has a charge below `bound`. */
  tighten(bound: number): void {
    const rounded = roundedUp(bound, this.step);
    if (!(rounded > this.bound)) return;
    this.bound = rounded;
    this.onImprovement("bound");
  }

  /** Takes a Lagrangian bound on the whole problem. `weights` is asked only if the prices are the best so far. */
  offerPrices(bound: number, prices: Float64Array, weights: () => Float64Array, isFractional = false): void {
    if (bound > (this.certificate?.bound ?? 0))
      this.certificate = { bound, prices: prices.slice(), weights: weights(), isFractional };
    this.tighten(bound);
  }
}

/** A text that two packings share if they differ only in which of some alike copies is where. */
function describe({ firstUnit, itemCount }: AssignmentProblem, { facility, slotOf }: Packing): string {
  const loads = Array.from(facility, (k) => [k]);
  for (let item = 0; item < itemCount; item++)
    for (let unit = firstUnit[item]; unit < firstUnit[item + 1]; unit++) loads[slotOf[unit]]?.push(item);
  return loads
    .filter((load) => load.length > 1)
    .map(String)
    .sort()
    .join(";");
}
