/**
 * The incumbent: the best answer so far, with the best bound. Every answer is checked here from scratch before it
 * counts, and only the incumbent says that one is optimal.
 */

import { sum } from "../../base/arrays.js";
import type { Decimal } from "../../base/decimal-sum.js";
import { exceeds } from "../../base/decimal-sum.js";
import { mix } from "../../base/random.js";
import type { Work } from "../../base/work.js";
import { type LagrangianBound, lagrangianBound } from "../../lp/relaxation/lagrangian-bound.js";
import { usableCounts } from "../../model/earning/binary.js";
import { dropRedundantSets, tallyOf } from "../../model/earning/tally.js";
import { objectiveOf } from "../../model/objective.js";
import { type Assignment, emptyAssignment, isGraded, type Problem } from "../../model/problem.js";
import { unitsUpTo } from "../../model/scale.js";
import { meetsMinimums } from "../../model/side-rows.js";
import { Loads } from "../state/loads.js";

export interface Entry {
  readonly assignment: Assignment;
  /** In scaled units, like `objective`. */
  readonly value: number;
  readonly objective: number;
  /** The objective on the caller's own numbers if its scale is rounded, and otherwise in scaled units. */
  readonly exact: Decimal;
  readonly count: number;
  /** A hash of the selection, which tells alternatives apart. */
  readonly fingerprint: number;
}

/** Which answers to keep. */
export interface IncumbentOptions {
  /** How many answers to keep beside the best. */
  readonly alternatives: number;
  /** Gives all copies of one item the same number, so that swapping copies makes no new alternative. */
  readonly kindOf: (set: number) => number;
  /** False for the paper's algorithms, which keep their answers as they are. */
  readonly dropsRedundantSets: boolean;
  /** Whether an answer reaches the target on the caller's numbers. It is asked only if the profits' scale is rounded. */
  readonly reachesTarget?: (assignment: Assignment) => boolean;
  /** Is told of each new best answer and each better bound. */
  readonly onImprovement?: (what: "answer" | "bound") => void;
}

const MAX_STAGNATION = 5;

export class Incumbent {
  readonly alternatives: number;
  /** The best answers found, best first, each a different selection. */
  readonly entries: Entry[] = [];
  /** No answer has a higher objective. */
  bound: number;
  certificate: LagrangianBound;
  /** The least scaled objective that a better answer could have. A branch whose bound is lower can be pruned. */
  cutoff: number;
  /** The objective of every answer is a multiple of this. */
  readonly step: number;
  /** Set once it is proved that there is no answer. */
  infeasibility: string | null = null;
  /** The scaled objective of an answer that earns all that can be earned. */
  private readonly ideal: number;
  /** Whether the best answer is such a one. It is then optimal even if the scale is rounded. */
  private isIdeal = false;
  private improvedAt = 0;

  constructor(
    readonly problem: Problem,
    private readonly work: Work,
    private readonly options: IncumbentOptions,
  ) {
    const { profit, target } = problem;
    this.alternatives = options.alternatives;
    const reachable = usableCounts(problem);
    const item = profit.map((itemProfit, i) => (reachable[i] > 0 ? 0 : itemProfit));
    this.certificate = lagrangianBound(problem, { item, account: new Float64Array(problem.limits.innermost.length) });
    this.step = objectiveOf(problem).step(problem);
    this.ideal = target === null ? sum(profit) - sum(item) : Infinity;
    this.bound = target === null ? this.ideal : 0;
    this.cutoff = objectiveOf(problem).worst(problem);
    if (target !== null) this.tighten(this.certificate.bound);
    if (!problem.hasRequired) this.offer(problem, emptyAssignment(problem));
  }

  get hasAnswer(): boolean {
    return this.entries.length > 0;
  }

  /** The objective of the best answer. Until there is one, it is just below that of any answer. */
  get objective(): number {
    return this.entries.length > 0 ? this.entries[0].objective : this.cutoff - this.step;
  }

  /** The value that a search must reach for a better answer. With a target, it must also cost `-cutoff` at most. */
  get wanted(): number {
    return this.problem.target ?? this.objective + 1;
  }

  /** −1 until there is an answer. */
  get value(): number {
    return this.entries.length > 0 ? this.entries[0].value : -1;
  }

  get chosenCount(): number {
    return this.entries[0]?.count ?? 0;
  }

  /** The relative gap between the bound and the best answer. */
  get gap(): number {
    // For `nearest`, the offset is negative, and the gap is a fraction of the distance.
    const offset = Math.min(0, this.problem.valueOffset);
    return (this.bound - this.objective) / (Math.abs(this.objective + offset) + 1);
  }

  /** 1 while better answers keep coming, and up to `MAX_STAGNATION` once most of the run has passed without one. */
  get stagnation(): number {
    return Math.max(1, Math.min(MAX_STAGNATION, this.work.done / (1.5 * this.improvedAt + 1)));
  }

  get isOptimal(): boolean {
    return this.hasAnswer && (this.bound < this.cutoff || this.isIdeal);
  }

  get isSettled(): boolean {
    return this.isOptimal || this.infeasibility !== null;
  }

  /** The least value that is worth offering. */
  get threshold(): number {
    if (this.problem.target !== null) return this.problem.target;
    return this.entries.length > this.alternatives ? this.entries[this.alternatives].objective + 1 : 0;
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

  /** Takes an assignment of the problem or of one derived from it. Returns false if it is no answer. */
  offer(source: Problem, proposed: Assignment): boolean {
    const { problem, entries } = this;
    const assignment = emptyAssignment(problem);
    for (let j = 0; j < proposed.length; j++) assignment[source.origin[j]] = proposed[j];
    this.work.done += 500 + 6 * problem.setCount + 3 * problem.itemCount + problem.nonzeroCount / 4;
    if (problem.hasRequired && problem.required.some((required, j) => required && assignment[j] < 0)) return false;
    if (!new Loads(problem).adopt(assignment)) return false;

    const entry = this.#evaluate(assignment);
    if (typeof entry === "string") return entry === "no better";
    const isKnown = (other: Entry): boolean =>
      other.fingerprint === entry.fingerprint &&
      !exceeds(other.exact, entry.exact) &&
      !exceeds(entry.exact, other.exact);
    if (entries.some(isKnown)) return true;
    const rank = entries.findIndex((other) => exceeds(entry.exact, other.exact));
    entries.splice(rank < 0 ? entries.length : rank, 0, entry);
    entries.length = Math.min(entries.length, this.alternatives + 1);
    if (entries[0] === entry) {
      this.improvedAt = this.work.done;
      this.cutoff = this.#cutoffAbove(entry);
      this.isIdeal = this.#earnsAll(entry);
      this.options.onImprovement?.("answer");
    }
    return true;
  }

  #earnsAll({ exact, value }: Entry): boolean {
    const { problem } = this;
    if (value !== this.ideal) return false;
    if (!problem.degrees || !problem.profitScale.isRounded) return true;
    const everySet = Int32Array.from(problem.usable, (usable) => usable - 1);
    return !exceeds(objectiveOf(problem).exact(problem, everySet), exact);
  }

  #cutoffAbove({ exact, objective }: Entry): number {
    const { problem } = this;
    const scale = objectiveOf(problem).scale(problem);
    if (!scale.isRounded) return objective + this.step;
    const leastGain = problem.target === null ? (problem.degrees?.leastGain ?? 0) : 0;
    return unitsUpTo(scale, exact) + Math.max(1, leastGain);
  }

  /** `no better` spares the exact value of an assignment that could not enter the list. */
  #evaluate(proposed: Assignment): Entry | "no answer" | "no better" {
    const { problem, options } = this;
    const { profit, profitScale, copies, target } = problem;
    const definition = objectiveOf(problem);
    let assignment: Assignment = proposed.slice();
    const tally = tallyOf(problem, assignment);
    const isAnswer = (candidate: Assignment): boolean =>
      meetsMinimums(problem, candidate) &&
      (target === null || !profitScale.isRounded || options.reachesTarget?.(candidate) === true);
    if (tally.value < (target ?? 0)) return "no answer";
    // Each rounded profit is up to a unit more than the truth.
    const errorBound = profitScale.isRounded ? profit.length + sum(copies) + 1 : 0;
    const spare = target === null ? 0 : Math.max(0, tally.value - target - errorBound);
    let value = tally.value - (options.dropsRedundantSets ? dropRedundantSets(problem, assignment, tally, spare) : 0);
    const isHopeless =
      this.hasAnswer && this.alternatives === 0 && definition.scaled(problem, assignment, value) < this.cutoff;
    if (problem.degrees && isHopeless) return meetsMinimums(problem, proposed) ? "no better" : "no answer";

    const scale = definition.scale(problem);
    const exactOf = (answer: Assignment, scaledValue: number): Decimal =>
      scale.isRounded
        ? definition.exact(problem, answer)
        : { digits: BigInt(definition.scaled(problem, answer, scaledValue)), places: 0 };
    let exact = exactOf(assignment, value);
    // With rounded amounts, a set that seems redundant may yet decide a near-tie.
    const mayHaveLost = isGraded(problem) && assignment.some((k, j) => k !== proposed[j]);
    if (!isAnswer(assignment) || (mayHaveLost && exceeds(exactOf(proposed, tally.value), exact))) {
      if (!mayHaveLost || !isAnswer(proposed)) return "no answer";
      [assignment, value, exact] = [proposed, tally.value, exactOf(proposed, tally.value)];
    }

    let fingerprint = 0;
    let count = 0;
    for (let j = 0; j < assignment.length; j++) {
      if (assignment[j] < 0) continue;
      count++;
      if (this.alternatives > 0) fingerprint += copies[j] * (mix(options.kindOf(j) + 1) >> 2);
    }
    // A rounded need may seem met when it is not, so the scaled value can be far above the truth.
    const isOverstated = problem.degrees !== null && target === null && scale.isRounded;
    const objective = isOverstated ? unitsUpTo(scale, exact) : definition.scaled(problem, assignment, value);
    return { assignment, value, objective, exact, count, fingerprint };
  }

  /** Takes a Lagrangian bound on the incumbent's own problem. */
  offerMultipliers(candidate: LagrangianBound): void {
    if (candidate.bound < this.certificate.bound) this.certificate = candidate;
    this.tighten(candidate.bound);
  }

  /** Takes a proof that no answer better than the best so far has an objective above `bound`. */
  tighten(bound: number): void {
    if (!(bound < this.bound)) return;
    const before = this.bound;
    this.bound = Math.max(Math.floor(Math.floor(bound) / this.step) * this.step, this.cutoff - this.step);
    if (this.bound < before) this.options.onImprovement?.("bound");
  }
}
