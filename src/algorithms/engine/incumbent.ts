/**
 * The incumbent: the best answer so far, with the best bound. Every answer is checked here from scratch before it
 * counts, and only the incumbent says that one is optimal.
 */

import { sum } from "../../base/arrays.js";
import { exceeds } from "../../base/decimal-sum.js";
import { mix } from "../../base/random.js";
import type { Work } from "../../base/work.js";
import { type LagrangianBound, lagrangianBound } from "../../lp/relaxation/lagrangian-bound.js";
import { usableCounts } from "../../model/earning/binary.js";
import { valueNeededFor } from "../../model/objective.js";
import { type Assignment, emptyAssignment, type Problem } from "../../model/problem.js";
import { brokenRows } from "../../model/rule-rows.js";
import { keepsLimits } from "../state/loads.js";
import { CoverageJudge, type Entry, type Judge } from "./judge.js";
import { LazyRows } from "./lazy-rows.js";

/** Which answers to keep. */
export interface IncumbentOptions {
  /** How many answers to keep beside the best. The default is none. */
  readonly alternatives?: number;
  /** Gives all copies of one item the same number, so that swapping copies makes no new alternative. */
  readonly kindOf?: (set: number) => number;
  /** False for the paper's algorithms, which keep their answers as they are. */
  readonly dropsRedundantSets?: boolean;
  /** By default, the problem's own earning and objective say what an answer is worth. */
  readonly judge?: Judge;
  /** Is told of each new best answer and each better bound. */
  readonly onImprovement?: (what: "answer" | "bound") => void;
}

export class Incumbent {
  readonly alternatives: number;
  /** The best answers found, best first, each a different selection. */
  readonly entries: Entry[] = [];
  /** The number of sets in the best answer. */
  chosenCount = 0;
  /** No answer has a higher objective. */
  bound: number;
  certificate: LagrangianBound;
  /** The least scaled objective that a better answer could have. A branch whose bound is lower can be pruned. */
  cutoff: number;
  /** The objective of every answer is a multiple of this, unless it is 0. */
  readonly step: number;
  /** Set once it is proved that there is no answer. */
  infeasibility: string | null = null;
  readonly lazyRows: LazyRows;
  private readonly judge: Judge;

  constructor(
    readonly problem: Problem,
    private readonly work: Work,
    private readonly options: IncumbentOptions = {},
  ) {
    const { profit } = problem;
    const reachable = usableCounts(problem);
    const item = profit.map((itemProfit, i) => (reachable[i] > 0 ? 0 : itemProfit));
    this.alternatives = options.alternatives ?? 0;
    this.certificate = lagrangianBound(problem, { item, account: new Float64Array(problem.limits.innermost.length) });
    this.judge =
      options.judge ?? new CoverageJudge(problem, sum(profit) - sum(item), options.dropsRedundantSets ?? true);
    this.lazyRows = new LazyRows(problem);
    this.step = this.judge.step;
    this.bound = this.judge.ideal;
    this.cutoff = this.judge.worst;
    this.tighten(this.certificate.bound);
    if (!problem.hasRequired) this.offer(problem, emptyAssignment(problem));
  }

  get hasAnswer(): boolean {
    return this.entries.length > 0;
  }

  /** The objective of the best answer. Until there is one, it is just below that of any answer. */
  get objective(): number {
    return this.entries.length > 0 ? this.entries[0].objective : this.cutoff - this.step;
  }

  /** The value that a search must reach for a better answer. For the least cost, it must also cost `-cutoff` at most. */
  get wanted(): number {
    return valueNeededFor(this.problem, this.value + 1);
  }

  /** −1 until there is an answer. */
  get value(): number {
    return this.entries.length > 0 ? this.entries[0].value : -1;
  }

  /** The relative gap between the bound and the best answer. */
  get gap(): number {
    // For `nearest`, the offset is negative, and the gap is a fraction of the distance.
    const offset = Math.min(0, this.problem.valueOffset);
    return (this.bound - this.objective) / (Math.abs(this.objective + offset) + 1);
  }

  /** How far the bound lies from the best answer. */
  get openGap(): number {
    return this.bound - this.objective;
  }

  get isOptimal(): boolean {
    return this.hasAnswer && (this.bound < this.cutoff || this.entries[0].isIdeal);
  }

  get isSettled(): boolean {
    return this.isOptimal || this.infeasibility !== null;
  }

  /** The least objective that could enter the list of answers. */
  get entryCutoff(): number {
    return this.entries.length > this.alternatives ? this.entries[this.alternatives].cutoff : this.judge.worst;
  }

  /** The least value that is worth offering. */
  get threshold(): number {
    return valueNeededFor(this.problem, this.entryCutoff);
  }

  /** The best answer in a derived problem. A set that presolve has removed is replaced by the set that dominates it. */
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

  /**
   * Takes an assignment of the problem or of one derived from it. Returns whether it is an answer to this round's problem. It may
   * still break a lazy row, and is then not kept.
   */
  offer(source: Problem, proposed: Assignment): boolean {
    const { problem, entries } = this;
    const assignment = emptyAssignment(problem);
    for (let j = 0; j < proposed.length; j++) assignment[source.origin[j]] = proposed[j];
    this.work.done += 500 + 6 * problem.setCount + 3 * problem.itemCount + problem.nonzeroCount / 4;
    if (!keepsLimits(problem, assignment)) return false;
    const broken = brokenRows(problem, assignment);
    if (broken.length > 0 && !this.lazyRows.mayBeBroken(broken)) return false;
    const entry = this.judge.evaluate(assignment, this.entryCutoff);
    if (typeof entry === "string") return entry === "no better";
    if (broken.length === 0) this.#insert(entry);
    else if (!this.hasAnswer || exceeds(entry.exact, entries[0].exact)) this.lazyRows.enforce(broken, assignment);
    return true;
  }

  #insert(entry: Entry): void {
    const { entries } = this;
    const isTied = (other: Entry): boolean => !exceeds(other.exact, entry.exact) && !exceeds(entry.exact, other.exact);
    if (entries.some((other) => isTied(other) && this.#fingerprintOf(other) === this.#fingerprintOf(entry))) return;
    const rank = entries.findIndex((other) => exceeds(entry.exact, other.exact));
    entries.splice(rank < 0 ? entries.length : rank, 0, entry);
    entries.length = Math.min(entries.length, this.alternatives + 1);
    if (entries[0] !== entry) return;
    this.cutoff = entry.cutoff;
    this.chosenCount = entry.assignment.reduce((count, k) => count + +(k >= 0), 0);
    this.options.onImprovement?.("answer");
  }

  /** A hash of the selection, which tells alternatives apart. */
  #fingerprintOf({ assignment }: Entry): number {
    const { kindOf = (j: number): number => j } = this.options;
    let hash = 0;
    for (let j = 0; j < assignment.length; j++)
      if (assignment[j] >= 0) hash += this.problem.copies[j] * (mix(kindOf(j) + 1) >> 2);
    return hash;
  }

  /** Takes the knowledge that no answer has a lower objective. A bound below it then proves that there is no answer. */
  expectAtLeast(objective: number): void {
    this.cutoff = Math.max(this.cutoff, objective);
  }

  /** Whether there is no answer, and the bound leaves no room for one. */
  get isRefuted(): boolean {
    return !this.hasAnswer && this.bound < this.cutoff;
  }

  /** Takes a Lagrangian bound on the incumbent's own problem. */
  offerMultipliers(candidate: LagrangianBound): void {
    if (candidate.bound < this.certificate.bound) this.certificate = candidate;
    this.tighten(candidate.bound);
  }

  /** Takes a proof that no answer better than the best so far has an objective above `bound`. */
  tighten(bound: number): void {
    if (!(bound < this.bound) || this.lazyRows.needsRestart) return;
    const { step, bound: before } = this;
    this.bound = Math.max(
      step > 0 ? Math.floor(Math.floor(bound) / step) * step : bound,
      step > 0 ? this.cutoff - step : this.objective,
    );
    if (this.bound < before) this.options.onImprovement?.("bound");
  }
}
