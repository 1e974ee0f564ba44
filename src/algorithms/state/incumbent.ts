/**
 * The incumbent: the best answer so far, with the best bound. Every answer is checked here from scratch before it
 * counts, and only the incumbent says that one is optimal.
 */

import { greatestCommonDivisor, indicesWhere, sum } from "../../base/arrays.js";
import type { Decimal } from "../../base/decimal-sum.js";
import { exceeds, inPlaces } from "../../base/decimal-sum.js";
import { mix } from "../../base/random.js";
import type { Work } from "../../base/work.js";
import { type LagrangianBound, lagrangianBound } from "../../lp/relaxation/lagrangian-bound.js";
import { costOf, usableCounts } from "../../model/goal.js";
import { COST } from "../../model/limits.js";
import { type Assignment, coverCounts, emptyAssignment, type Problem } from "../../model/problem.js";
import { Loads } from "./loads.js";
import { dropRedundantSets } from "./redundant.js";

interface Entry {
  readonly assignment: Assignment;
  /** On the grids. */
  readonly value: number;
  readonly objective: number;
  /** The merit, exactly where its grid is a rounding. */
  readonly exact: Decimal;
  readonly count: number;
  /** Tells choices of sets apart. */
  readonly fingerprint: number;
}

/** Which answers to keep. */
export interface IncumbentOptions {
  /** How many beside the best. */
  readonly alternatives: number;
  /** It gives copies of one item the same number, so that swapping them makes no new choice. */
  readonly kindOf: (set: number) => number;
  /** The paper's algorithms keep their answers as they are. */
  readonly dropsRedundantSets: boolean;
  /** Whether an answer reaches the target on the caller's numbers. It is asked where the profits' grid is a rounding. */
  readonly reachesTarget?: (assignment: Assignment) => boolean;
}

const MAX_STAGNATION = 5;

export class Incumbent {
  readonly alternatives: number;
  /** The best answers found, best first, each a different choice of sets. */
  readonly entries: Entry[] = [];
  /** No answer has more merit. */
  bound: number;
  certificate: LagrangianBound;
  /** The least merit on the grid that an improvement could have: a branch whose bound is lower can be dropped. */
  cutoff: number;
  /** Every answer's merit is a multiple of this. */
  readonly step: number;
  /** Set once it is proved that there is no answer. */
  infeasibility: string | null = null;
  /** The merit of an answer that none could beat, even on a rounded grid. */
  private readonly ideal: number;
  private improvedAt = 0;

  constructor(
    readonly problem: Problem,
    private readonly work: Work,
    private readonly options: IncumbentOptions,
  ) {
    const { profit, cost, target, scales } = problem;
    this.alternatives = options.alternatives;
    const reachable = usableCounts(problem);
    const item = profit.map((itemProfit, i) => (reachable[i] > 0 ? 0 : itemProfit));
    this.certificate = lagrangianBound(problem, { item, account: new Float64Array(problem.limits.innermost.length) });
    this.step = target === null || scales[COST].isRounded ? 1 : greatestCommonDivisor(cost);
    this.ideal = target === null ? sum(profit) - sum(item) : Infinity;
    this.bound = target === null ? this.ideal : 0;
    this.cutoff = target === null ? 0 : -sum(cost);
    if (target !== null) this.tighten(this.certificate.bound);
    if (!problem.hasRequired) this.offer(problem, emptyAssignment(problem));
  }

  get hasAnswer(): boolean {
    return this.entries.length > 0;
  }

  /** Of the best answer, which must exist. */
  get objective(): number {
    return this.entries[0].objective;
  }

  /** The value that a search must reach for a better answer. With a target, it must also cost `-cutoff` at most. */
  get wanted(): number {
    return this.problem.target ?? this.value + 1;
  }

  /** −1 until there is an answer. */
  get value(): number {
    return this.entries.length > 0 ? this.entries[0].value : -1;
  }

  get chosenCount(): number {
    return this.entries[0]?.count ?? 0;
  }

  /** What the bound leaves open, as a share of the merit. */
  get gap(): number {
    return (this.bound - this.objective) / (Math.abs(this.objective) + 1);
  }

  /** 1 while better answers keep coming, and up to `MAX_STAGNATION` once most of the run has passed without one. */
  get stagnation(): number {
    return Math.max(1, Math.min(MAX_STAGNATION, this.work.done / (1.5 * this.improvedAt + 1)));
  }

  get isOptimal(): boolean {
    return this.hasAnswer && (this.bound < this.cutoff || this.objective === this.ideal);
  }

  get isSettled(): boolean {
    return this.isOptimal || this.infeasibility !== null;
  }

  /** The least value that is worth offering. */
  get threshold(): number {
    if (this.problem.target !== null) return this.problem.target;
    return this.entries.length > this.alternatives ? this.entries[this.alternatives].value + 1 : 0;
  }

  /** The best answer, as far as its sets or their heirs exist in a derived problem. */
  bestIn(derived: Problem): Assignment {
    const best = this.entries[0]?.assignment;
    if (!best) return emptyAssignment(derived);
    const { dominatedBy, origin } = derived;
    const inherited = best.slice();
    for (let j = 0; dominatedBy && j < dominatedBy.length; j++) {
      let last = j;
      while (best[j] >= 0 && dominatedBy[last] !== last) last = dominatedBy[last];
      if (inherited[last] < 0) inherited[last] = best[j];
    }
    return origin.map((j) => inherited[j]);
  }

  /** Takes an assignment of the problem or of one derived from it. Returns false if it is no answer. */
  offer(source: Problem, proposed: Assignment): boolean {
    const { problem, entries } = this;
    const assignment = emptyAssignment(problem);
    for (let j = 0; j < proposed.length; j++) assignment[source.origin[j]] = proposed[j];
    this.work.done += 500 + 6 * problem.setCount + 3 * problem.itemCount + problem.nonzeroCount / 4;
    if (problem.hasRequired && problem.required.some((required, j) => required && assignment[j] < 0)) return false;
    if (!new Loads(problem).adopt(assignment)) return false;

    const entry = this.#evaluate(assignment);
    if (!entry) return false;
    const isKnown = (other: Entry): boolean =>
      other.fingerprint === entry.fingerprint &&
      !exceeds(other.exact, entry.exact) &&
      !exceeds(entry.exact, other.exact);
    if (entries.some(isKnown)) return true;
    const rank = entries.findIndex((other) => exceeds(entry.exact, other.exact));
    entries.splice(rank < 0 ? entries.length : rank, 0, entry);
    if (entries[0] === entry) this.improvedAt = this.work.done;
    entries.length = Math.min(entries.length, this.alternatives + 1);
    const { isRounded, places } = problem.target === null ? problem.profitScale : problem.scales[COST];
    const { exact, objective } = entries[0];
    const truncated = isRounded ? inPlaces(exact, places) : null;
    // Truncation moves a negative merit up, which is then the least improvement already.
    if (truncated === null) this.cutoff = objective + this.step;
    else this.cutoff = Number(truncated) + (exceeds({ digits: truncated, places }, exact) ? 0 : 1);
    return true;
  }

  /** Returns `null` for an assignment that misses the target. */
  #evaluate(assignment: Assignment): Entry | null {
    const { problem, options } = this;
    const { profit, profitScale, copies, target } = problem;
    const counts = coverCounts(problem, assignment);
    let value = 0;
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) value += profit[i];
    if (target !== null && (value < target || (profitScale.isRounded && !options.reachesTarget?.(assignment))))
      return null;
    // Each rounded profit is up to a unit more than the truth.
    const errorBound = profitScale.isRounded ? profit.length + sum(copies) + 1 : 0;
    const spare = target === null ? 0 : Math.max(0, value - target - errorBound);
    if (options.dropsRedundantSets) value -= dropRedundantSets(problem, assignment, counts, spare);
    let fingerprint = 0;
    let count = 0;
    for (let j = 0; j < assignment.length; j++) {
      if (assignment[j] < 0) continue;
      count++;
      if (this.alternatives > 0) fingerprint += copies[j] * (mix(options.kindOf(j) + 1) >> 2);
    }
    const objective = target === null ? value : -costOf(problem, assignment);
    return {
      assignment,
      value,
      objective,
      exact: this.#exactObjective(assignment, counts, objective),
      count,
      fingerprint,
    };
  }

  #exactObjective(assignment: Assignment, counts: Int32Array, objective: number): Decimal {
    const { target, profit, profitScale, scales, exact } = this.problem;
    if (!(target === null ? profitScale : scales[COST]).isRounded) return { digits: BigInt(objective), places: 0 };
    if (target === null) return exact.profitOf((i) => counts[i] > 0 && profit[i] > 0).takeExact();
    const chosen = indicesWhere(assignment.length, (j) => assignment[j] >= 0);
    const { digits, places } = exact.useOf(COST, chosen).takeExact();
    return { digits: -digits, places };
  }

  /** Takes a bound from prices on the incumbent's own problem. */
  offerMultipliers(candidate: LagrangianBound): void {
    if (candidate.bound < this.certificate.bound) this.certificate = candidate;
    this.tighten(candidate.bound);
  }

  /** Takes a proof that no answer better than the best so far has more merit than `bound`. */
  tighten(bound: number): void {
    if (bound < this.bound)
      this.bound = Math.max(Math.floor(Math.floor(bound) / this.step) * this.step, this.cutoff - this.step);
  }
}
