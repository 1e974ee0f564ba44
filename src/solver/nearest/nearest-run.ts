/**
 * One run of `nearest`. It is a series of stages, each an ordinary session on a problem derived from the distances. This class
 * holds what outlives a stage: the accounts, the limits, and the best answers and bound, judged on the true distances.
 */

import { Monitor } from "../../algorithms/engine/monitor.js";
import type { Run } from "../../algorithms/engine/run.js";
import { Loads } from "../../algorithms/state/loads.js";
import { emptyRows, indicesWhere } from "../../base/arrays.js";
import { Clock } from "../../base/clock.js";
import { type Decimal, exceeds, nearestNumber } from "../../base/decimal-sum.js";
import { Random } from "../../base/random.js";
import { finish, type Task, Work } from "../../base/work.js";
import { type Checked, totalProfit } from "../../model/checked.js";
import {
  exactDistance,
  existingDistances,
  type Located,
  type Nearest,
  nearestAmong,
  presentSets,
  servesAll,
} from "../../model/distances.js";
import type { Assignment } from "../../model/problem.js";
import type { Measure, StopReason } from "../../model/result.js";
import { brokenSideRows } from "../../model/side-rows.js";
import type { CertificatePrices } from "../certificate/bound.js";
import type { SolveOptions } from "../options.js";
import { type Prepared, prepare } from "../prepare.js";
import { Reporter } from "../progress.js";
import { defaultWorkLimit, type Session, type Stage } from "../session.js";

/** How to find the nearest sites. `algorithm` is `auto` or `greedy`. */
export interface NearestOptions extends SolveOptions {
  /** Default `total`. */
  measure?: Measure;
}

export interface StageRequest {
  readonly prepared: Prepared;
  readonly options: SolveOptions;
  readonly stage: Stage;
}

/** A strategy yields nothing to pause, or a request for which its driver runs a session. */
export type Steps<T = void> = Generator<StageRequest | undefined, T, Session | undefined>;

export interface NearestAnswer {
  readonly assignment: Assignment;
  readonly service: Nearest;
  readonly exact: Decimal;
  readonly distance: number;
}

/** A bound with the prices that prove it. */
export interface PricedBound {
  readonly bound: number;
  readonly prices: CertificatePrices;
}

/** Checking the last answer and writing the result take about a millisecond for this many items. */
const ITEMS_PER_MS = 60;
/** For the default limit on work, each item counts as this many nonzeros. */
const NONZEROS_PER_ITEM = 40;

export class NearestRun {
  readonly work = new Work();
  readonly monitor: Monitor;
  readonly reporter: Reporter;
  readonly random: Random;
  readonly measure: Measure;
  /** The instance without any covers, which says only what fits. */
  readonly bare: Prepared;
  readonly usable: Int32Array;
  /** By item: the distance of its nearest existing set. */
  readonly existingDistance: Float64Array;
  /** The best answers found, best first, each a different selection. */
  readonly answers: NearestAnswer[] = [];
  bound = 0;
  certificate: PricedBound | null = null;
  infeasibility: string | null = null;
  stoppedBy: StopReason | null = null;
  /** Whether the clock has changed a decision, so that the run might not repeat. */
  isClockDependent = false;
  private readonly clock: Clock;
  private readonly limits: Pick<SolveOptions, "timeLimit" | "workLimit">;
  private readonly total: number;
  /** During a stage: the methods behind its latest answer and bound, which the run hears of a little later. */
  private finders: Partial<Record<"answer" | "bound", string>> = {};

  constructor(
    readonly located: Located,
    readonly options: NearestOptions,
    started: number,
  ) {
    const { profit, cost } = located;
    const { timeLimit, workLimit } = options;
    this.measure = options.measure ?? "total";
    this.clock = new Clock(this.work, started);
    this.monitor = new Monitor(this.work, this.clock);
    this.reporter = new Reporter(this.monitor, options.onProgress);
    this.random = new Random(options.seed ?? 1);
    this.bare = this.prepare({ covers: emptyRows(cost.length), profit: new Float64Array(0) });
    this.usable = indicesWhere(cost.length, (j) => this.bare.problem.usable[j] === 1);
    this.existingDistance = existingDistances(located);
    this.total = totalProfit(located);
    const size = { nonzeroCount: NONZEROS_PER_ITEM * profit.length, setCount: cost.length };
    this.limits = {
      timeLimit: timeLimit === undefined ? undefined : Math.max(0, timeLimit - profit.length / ITEMS_PER_MS / 1000),
      workLimit: workLimit ?? (timeLimit === undefined ? defaultWorkLimit(size) : undefined),
    };
  }

  /** The instance with other items and covers, as a problem of coverage. */
  derive(changes: Pick<Checked, "covers" | "profit"> & Partial<Checked>): Checked {
    return { ...this.located, distances: undefined, ...changes };
  }

  prepare(changes: Parameters<NearestRun["derive"]>[0]): Prepared {
    return prepare(this.derive(changes), "auto", Infinity);
  }

  get best(): NearestAnswer | undefined {
    return this.answers[0];
  }

  /** The bound reaches the best distance only by a proof, since every other bound is rounded down. */
  get isOptimal(): boolean {
    return this.best !== undefined && this.bound >= this.best.distance;
  }

  /** Whether the run is over, by a proof or by a limit. It also reports progress. */
  hasEnded(): boolean {
    const { best, bound, options, work } = this;
    const { timeLimit = Infinity, workLimit = Infinity } = this.limits;
    const now = this.clock.read();
    this.reporter.record(now, best ? { value: this.total, distance: best.distance, bound } : { value: 0, bound });
    if (this.isOptimal || this.infeasibility !== null) this.stoppedBy = "proof";
    else if (options.signal?.aborted) this.stoppedBy ??= "abort";
    else if (best && options.gap && best.distance - bound <= options.gap * best.distance) this.stoppedBy ??= "gap";
    else if (work.done >= workLimit) this.stoppedBy ??= "work";
    else if (now >= 1000 * timeLimit) this.stoppedBy ??= "time";
    return this.stoppedBy !== null;
  }

  /** Returns the answer, or `null` if the assignment breaks a limit or a rule, or leaves some item unserved. */
  offer(assignment: Assignment, service = this.serviceOf(assignment)): NearestAnswer | null {
    const { answers, located } = this;
    if (!this.fits(assignment) || !servesAll(located, service)) return null;
    const exact = exactDistance(located, service, this.measure);
    const answer = { assignment: assignment.slice(), service, exact, distance: nearestNumber(exact) };
    const isSame = (other: NearestAnswer): boolean => other.assignment.every((k, j) => k < 0 === assignment[j] < 0);
    if (answers.some(isSame)) return answer;
    const rank = answers.findIndex((other) => exceeds(other.exact, exact));
    answers.splice(rank < 0 ? answers.length : rank, 0, answer);
    answers.length = Math.min(answers.length, (this.options.alternatives ?? 0) + 1);
    if (answers[0] === answer) this.#credit("answer");
    return answer;
  }

  fits(assignment: Assignment): boolean {
    const { problem } = this.bare;
    const hasRequired = problem.required.every((required, j) => !required || assignment[j] >= 0);
    return hasRequired && new Loads(problem).adopt(assignment) && brokenSideRows(problem, assignment).length === 0;
  }

  serviceOf(assignment: Assignment): Nearest {
    const sets = presentSets(this.located, (j) => assignment[j] >= 0);
    return finish(nearestAmong(this.located, sets, 2, this.work));
  }

  /** Takes a proof that no answer has a distance below `bound`. */
  tighten(bound: number): void {
    const capped = Math.min(bound, this.best?.distance ?? Infinity);
    if (!(capped > this.bound)) return;
    this.bound = capped;
    this.#credit("bound");
  }

  #credit(what: "answer" | "bound"): void {
    const { monitor } = this;
    monitor.creditTo(this.finders[what] ?? monitor.methodName ?? "greedy", () => monitor.noteImprovement(what));
  }

  offerPrices(priced: PricedBound): void {
    if (priced.bound >= (this.certificate?.bound ?? 0)) this.certificate = priced;
    this.tighten(priced.bound);
  }

  /** Runs a task between stages. It returns `undefined` if the run ends first, unless the task `isOwed` for a first answer. */
  *perform<T>(task: Task<T>, isOwed = false): Steps<T | undefined> {
    for (let step = task.next(); ; step = task.next()) {
      if (step.done) return step.value;
      if (!isOwed && this.hasEnded()) return undefined;
      yield;
    }
  }

  /** Runs one stage. `isDone` is called between its slices, and once more after its methods have handed in what they have. */
  *runStage(
    prepared: Prepared,
    start: Assignment | null,
    isDone: (run: Run) => boolean,
    owesFirstAnswer = false,
  ): Steps<Session> {
    const { work, clock, monitor } = this;
    const { algorithm, alternatives, signal } = this.options;
    const stage: Stage = {
      work,
      clock,
      monitor,
      start,
      owesFirstAnswer,
      onImprovement: (what) => {
        this.finders[what] = monitor.methodName;
      },
      isDone: (run) => {
        const [hasDoneItsJob, isOwed] = [isDone(run), owesFirstAnswer && run.pacing.ignoresLimits];
        return !isOwed && (hasDoneItsJob || this.hasEnded());
      },
    };
    const options = { ...this.limits, algorithm, alternatives, signal, seed: this.random.below(2 ** 30) };
    const session = (yield { prepared, options, stage }) as Session;
    session.stop();
    isDone(session.run);
    this.finders = {};
    this.isClockDependent ||= session.run.pacing.isClockDependent && this.limits.workLimit === undefined;
    return session;
  }
}
