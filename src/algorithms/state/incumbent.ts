/**
 * The incumbent: the best answer so far, with the best bound. Every answer is checked here from scratch before it
 * counts, and only the incumbent says that one is optimal.
 */

import { mix } from "../../base/random.js";
import type { Work } from "../../base/work.js";
import { type PriceBound, priceBound } from "../../lp/relaxation/price-bound.js";
import { type Assignment, coverCounts, emptyAssignment, type Problem } from "../../model/problem.js";
import { Loads } from "./loads.js";

interface Entry {
  readonly assignment: Assignment;
  /** On the profits' grid, and exactly where the grid is a rounding. */
  readonly value: number;
  readonly exact: bigint;
  readonly count: number;
  /** Tells choices of sets apart. */
  readonly fingerprint: number;
}

export class Incumbent {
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

  /** `kindOf` gives copies of one item the same number, so that swapping them makes no new choice. */
  constructor(
    readonly problem: Problem,
    private readonly work: Work,
    readonly alternatives: number,
    private readonly kindOf: (set: number) => number,
  ) {
    const reachable = coverCounts(
      problem,
      Int32Array.from(problem.usable).map((usable) => usable - 1),
    );
    const free = new Float64Array(problem.knapsackCount);
    const item = problem.profit.map((profit, i) => (reachable[i] > 0 ? 0 : profit));
    this.coverable = problem.profit.reduce((total, profit, i) => total + profit - item[i], 0);
    this.certificate = priceBound(problem, { item, cost: free, slot: free });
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
    if (entries.some((other) => other.fingerprint === entry.fingerprint && other.exact === entry.exact)) return true;
    const rank = entries.findIndex((other) => entry.exact > other.exact);
    entries.splice(rank < 0 ? entries.length : rank, 0, entry);
    entries.length = Math.min(entries.length, this.alternatives + 1);
    this.target = Number(entries[0].exact / (problem.exactProfits?.unit ?? 1n)) + 1;
    return true;
  }

  #evaluate(assignment: Assignment): Entry {
    const { profit, exactProfits } = this.problem;
    const counts = coverCounts(this.problem, assignment);
    let value = 0;
    let exact = 0n;
    for (let i = 0; i < counts.length; i++) {
      if (counts[i] === 0) continue;
      value += profit[i];
      if (exactProfits) exact += exactProfits.values[i];
    }
    let fingerprint = 0;
    let count = 0;
    for (let j = 0; j < assignment.length; j++) {
      if (assignment[j] < 0) continue;
      count++;
      if (this.alternatives > 0) fingerprint += mix(this.kindOf(j) + 1);
    }
    return { assignment, value, exact: exactProfits ? exact : BigInt(value), count, fingerprint };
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
