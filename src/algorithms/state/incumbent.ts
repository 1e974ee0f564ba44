/**
 * The incumbent: the best answer so far, with the best bound. Every answer is checked here from scratch before it
 * counts, and only the incumbent says that one is optimal.
 */

import type { Decimal } from "../../base/decimal-sum.js";
import { exceeds, inPlaces } from "../../base/decimal-sum.js";
import { mix } from "../../base/random.js";
import type { Work } from "../../base/work.js";
import { type PriceBound, priceBound } from "../../lp/relaxation/price-bound.js";
import { type Assignment, coverCounts, emptyAssignment, type Problem } from "../../model/problem.js";
import { dropIdleSets } from "./idle.js";
import { Loads } from "./loads.js";

interface Entry {
  readonly assignment: Assignment;
  /** On the profits' grid, and exactly where the grid is a rounding. */
  readonly value: number;
  readonly exact: Decimal;
  readonly count: number;
  /** Tells choices of sets apart. */
  readonly fingerprint: number;
}

/** Which answers to keep. */
export interface Keeping {
  /** How many beside the best. */
  readonly alternatives: number;
  /** It gives copies of one item the same number, so that swapping them makes no new choice. */
  readonly kindOf: (set: number) => number;
  /** The paper's algorithms keep their answers as they are. */
  readonly dropsIdleSets: boolean;
}

export class Incumbent {
  readonly alternatives: number;
  /** The best answers found, best first, each a different choice of sets. */
  readonly entries: Entry[] = [];
  /** No answer is worth more. */
  bound: number;
  certificate: PriceBound;
  /** The least value on the grid that an improvement could have: a branch whose bound is lower can be dropped. */
  target = 0;
  /** Set once it is proved that the required sets cannot be placed. */
  infeasibility: string | null = null;
  private readonly coverable: number;

  constructor(
    readonly problem: Problem,
    private readonly work: Work,
    private readonly keeping: Keeping,
  ) {
    this.alternatives = keeping.alternatives;
    const reachable = coverCounts(
      problem,
      Int32Array.from(problem.usable).map((usable) => usable - 1),
    );
    const item = problem.profit.map((profit, i) => (reachable[i] > 0 ? 0 : profit));
    this.coverable = problem.profit.reduce((total, profit, i) => total + profit - item[i], 0);
    this.certificate = priceBound(problem, { item, site: new Float64Array(problem.limits.innermost.length) });
    this.bound = this.coverable;
    if (!problem.hasRequired) this.offer(problem, emptyAssignment(problem));
  }

  /** −1 until there is an answer. */
  get value(): number {
    return this.entries.length > 0 ? this.entries[0].value : -1;
  }

  get chosenCount(): number {
    return this.entries[0]?.count ?? 0;
  }

  /** What the bound leaves open, as a share of the value. */
  get gap(): number {
    return (this.bound - this.value) / (this.value + 1);
  }

  get isOptimal(): boolean {
    return this.entries.length > 0 && (this.bound < this.target || this.value === this.coverable);
  }

  get isSettled(): boolean {
    return this.isOptimal || this.infeasibility !== null;
  }

  /** The least value that is worth offering. */
  get threshold(): number {
    return this.entries.length > this.alternatives ? this.entries[this.alternatives].value + 1 : 0;
  }

  /** The best answer, as far as its sets exist in a derived problem. */
  bestIn(derived: Problem): Assignment {
    const best = this.entries[0]?.assignment;
    return best ? derived.origin.map((j) => best[j]) : emptyAssignment(derived);
  }

  /** Takes an assignment of the problem or of one derived from it. Returns false if it breaks a capacity or a rule. */
  offer(source: Problem, proposed: Assignment): boolean {
    const { problem, entries } = this;
    const assignment = emptyAssignment(problem);
    for (let j = 0; j < proposed.length; j++) assignment[source.origin[j]] = proposed[j];
    this.work.done += 500 + 6 * problem.setCount + 3 * problem.itemCount + problem.pairCount / 4;
    if (problem.hasRequired && problem.required.some((required, j) => required && assignment[j] < 0)) return false;
    if (!new Loads(problem).adopt(assignment)) return false;

    const entry = this.#evaluate(assignment);
    const isKnown = (other: Entry): boolean =>
      other.fingerprint === entry.fingerprint &&
      !exceeds(other.exact, entry.exact) &&
      !exceeds(entry.exact, other.exact);
    if (entries.some(isKnown)) return true;
    const rank = entries.findIndex((other) => exceeds(entry.exact, other.exact));
    entries.splice(rank < 0 ? entries.length : rank, 0, entry);
    entries.length = Math.min(entries.length, this.alternatives + 1);
    const { isRounded, places } = problem.profitGrid;
    this.target = (isRounded ? Number(inPlaces(entries[0].exact, places)) : entries[0].value) + 1;
    return true;
  }

  #evaluate(assignment: Assignment): Entry {
    const { problem, keeping } = this;
    const { profit, profitGrid, copies } = problem;
    const counts = coverCounts(problem, assignment);
    if (keeping.dropsIdleSets) dropIdleSets(problem, assignment, counts);
    let value = 0;
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) value += profit[i];
    let fingerprint = 0;
    let count = 0;
    for (let j = 0; j < assignment.length; j++) {
      if (assignment[j] < 0) continue;
      count++;
      if (this.alternatives > 0) fingerprint += copies[j] * (mix(keeping.kindOf(j) + 1) >> 2);
    }
    const exact = profitGrid.isRounded
      ? problem.exact.profitOf((i) => counts[i] > 0 && profit[i] > 0).takeExact()
      : { digits: BigInt(value), places: 0 };
    return { assignment, value, exact, count, fingerprint };
  }

  /** Takes a bound from prices on the incumbent's own problem. */
  offerPrices(candidate: PriceBound): void {
    if (candidate.bound < this.certificate.bound) this.certificate = candidate;
    this.tighten(candidate.bound);
  }

  /** Takes a proof that no answer better than the best so far is worth more than `bound`. */
  tighten(bound: number): void {
    if (bound < this.bound) this.bound = Math.max(Math.floor(bound), this.target - 1);
  }
}
