/** One solve, advanced slice by slice. Limits, progress and abort are all applied here, between slices. */

import { findAlternatives } from "../algorithms/alternatives.js";
import { auto } from "../algorithms/auto.js";
import { greedy } from "../algorithms/greedy.js";
import { placeRequired } from "../algorithms/packing/required.js";
import { greedyLpRounding, iterative, pipage, startRelaxation } from "../algorithms/paper/algorithms.js";
import type { Run } from "../algorithms/run.js";
import { newRun } from "../algorithms/run.js";
import { Incumbent } from "../algorithms/state/incumbent.js";
import { sum } from "../base/arrays.js";
import { Clock, WORK_PER_SECOND } from "../base/clock.js";
import { Random } from "../base/random.js";
import { type Task, Work } from "../base/work.js";
import { finder, nameOf } from "../model/checked.js";
import { COST } from "../model/limits.js";
import type { Problem } from "../model/problem.js";
import { emptyAssignment } from "../model/problem.js";
import type { Algorithm, AnyResult, Progress, StopReason } from "../model/result.js";
import { unscale } from "../model/scale.js";
import { explainConflict, explainShortfall } from "./conflict.js";
import type { SolveOptions } from "./options.js";
import { resultOf } from "./outcome.js";
import type { Name } from "./plan.js";
import { targetTest } from "./plan.js";
import type { Prepared } from "./prepare.js";
import { readStart } from "./start.js";
import type { Leader } from "./threads/leader.js";

/** A limit of zero still gets this long. */
const GRACE_MS = 20;
const HEARTBEAT_MS = 100;
const MAX_HISTORY = 200;
/** Phases plan for this share of a work limit, so that the last one ends before it. */
const PLANNED_FRACTION = 0.97;
/** Where the clock stands still, a turn of `solveAsync` ends after this much work for each of its milliseconds. */
const MAX_WORK_PER_MS = 2e6;

/** A run that follows the clock waits for its helpers for this share of its time at most. Then it goes on without. */
const PATIENCE = 0.05;

/** About a second for a small instance, and a few hundred passes over a large one. */
function defaultWorkLimit({ nonzeroCount, setCount }: Problem): number {
  return 2.5e8 + 500 * nonzeroCount + 1000 * setCount;
}

const WRITTEN_PER_MS = 4000;
/** The code that writes a result runs once, so its first entries take twice as long, until it is compiled. */
const COLD_ENTRIES = 100_000;

/** Writing the result takes a few passes over the instance, and counts against the time limit too. */
function writingMs({ nonzeroCount, setCount, itemCount, limits, hasRoundedUses, profitScale }: Problem): number {
  const longDecimals = hasRoundedUses || profitScale.isRounded ? 2 : 1;
  const entries = longDecimals * (nonzeroCount / 16 + setCount + itemCount) + 8 * limits.node.length;
  return (entries + Math.min(entries, COLD_ENTRIES)) / WRITTEN_PER_MS;
}

function* plainGreedy(run: Run): Task {
  const base = yield* placeRequired(run);
  if (!base) return;
  yield* greedy(run.problem, base, run.incumbent, run.work);
  run.owesFirstAnswer = false;
  const coverable = sum(run.problem.profit);
  if (coverable < (run.problem.target ?? 0)) run.incumbent.infeasibility = run.explainShortfall(coverable);
  startRelaxation(run).byGreedy();
  yield* findAlternatives(run);
}

const METHODS: Readonly<Record<Algorithm, (run: Run) => Task>> = {
  auto,
  pipage,
  "greedy-lp": greedyLpRounding,
  iterative,
  greedy: plainGreedy,
};

export class Session {
  private readonly algorithm: Algorithm;
  private readonly run: Run;
  private readonly task: Task;
  private readonly workLimit: number;
  private readonly clock: Clock;
  /** In milliseconds from the call, like every time here. */
  private readonly deadline: number;
  /** Whether the search may fit its last stretch to the clock. A run with another way to end must stay repeatable. */
  private readonly followsClock: boolean;
  private stoppedBy: StopReason | null = null;
  private history: Progress[] = [];
  private reportedAt = -Infinity;
  private waitingSince = Infinity;
  private waited = 0;

  /** `started` is the clock at the call, in milliseconds. */
  constructor(
    private readonly prepared: Prepared,
    private readonly options: SolveOptions,
    started: number,
    private readonly leader: Leader | null = null,
  ) {
    const { checked, problem } = prepared;
    const { timeLimit = Infinity, alternatives = 0, seed = 1, algorithm = "auto" } = options;

    const work = new Work();
    const mayRunLong = algorithm === "auto" || problem.hasRequired;
    const findSet = alternatives > 0 && !checked.hasSets ? finder(checked, "sets") : null;
    this.algorithm = algorithm;
    this.workLimit =
      options.workLimit ?? (mayRunLong && options.timeLimit === undefined ? defaultWorkLimit(problem) : Infinity);
    this.followsClock = timeLimit < Infinity && this.workLimit === Infinity && !options.gap;
    this.clock = new Clock(work, started);
    this.deadline = Math.max(1000 * timeLimit - writingMs(problem), this.clock.read() + GRACE_MS);
    const kindOf = (j: number): number => (findSet ? findSet(nameOf(checked, "sets", j)) : j);
    const dropsRedundantSets = algorithm === "auto" || prepared.target !== null;
    const reachesTarget = targetTest(checked, problem, prepared.target);
    this.run = newRun({
      problem,
      work,
      incumbent: new Incumbent(problem, work, { alternatives, kindOf, dropsRedundantSets, reachesTarget }),
      random: new Random(seed),
      horizon: Math.min(PLANNED_FRACTION * this.workLimit, timeLimit * WORK_PER_SECOND),
      usedFraction: () => (this.followsClock ? this.clock.read() / this.deadline : work.done / this.workLimit),
      team: leader,
      start: options.start ? readStart(checked, options.start) : null,
      explain: (sets) => explainConflict(checked, sets),
      explainShortfall: (max) => explainShortfall(prepared, max),
      owesFirstAnswer: algorithm === "auto" || algorithm === "greedy",
    });
    // Whatever the limit and the algorithm, the answer is no worse than a start that is still feasible.
    if (this.run.start) this.run.incumbent.offer(problem, this.run.start);
    this.task = METHODS[algorithm](this.run);
  }

  /** Works until the run ends, or for about `turnMs`. It is `waiting` if it cannot go on before a helper has reported. */
  advance(turnMs: number): "ended" | "paused" | "waiting" {
    const { run, clock } = this;
    const [until, untilWork] = [clock.read() + turnMs, run.work.done + MAX_WORK_PER_MS * turnMs];
    this.waited += Math.max(0, clock.read() - this.waitingSince);
    const mayWait = !this.followsClock || this.waited < PATIENCE * this.deadline;
    for (;;) {
      const isWaiting = this.leader !== null && !this.leader.exchange(run, mayWait);
      const ended = !isWaiting && this.task.next().done;
      const now = clock.read();
      this.waitingSince = isWaiting ? now : Infinity;
      this.#report(now);
      this.stoppedBy = ended ? "finished" : run.owesFirstAnswer ? null : this.#limitReached(now, isWaiting);
      if (this.stoppedBy !== null) return "ended";
      if (isWaiting) return "waiting";
      if (now >= until || run.work.done >= untilWork) return "paused";
    }
  }

  #limitReached(now: number, isWaiting: boolean): StopReason | null {
    const { incumbent, work } = this.run;
    const { signal, gap = 0 } = this.options;
    if (signal?.aborted) return "abort";
    // Whether a run waits depends on the clock, so the limits that repeat are not looked at then.
    if (isWaiting) return now >= this.deadline ? "time" : null;
    if (gap > 0 && this.algorithm === "auto" && incumbent.hasAnswer && this.#isWithin(gap)) return "gap";
    if (work.done >= this.workLimit) return "work";
    return now >= this.deadline ? "time" : null;
  }

  #isWithin(gap: number): boolean {
    const { incumbent, problem } = this.run;
    const reached = incumbent.cutoff - incumbent.step;
    return (
      incumbent.bound - reached <=
      gap * (problem.target === null ? incumbent.bound + problem.valueOffset : -incumbent.objective)
    );
  }

  /** Where a grid is a rounding, these are the caller's numbers only to its precision. */
  #figures(): Pick<Progress, "value" | "bound" | "cost"> {
    const { incumbent, problem } = this.run;
    const inProfit = (units: number): number => unscale(problem.profitScale, problem.valueOffset + Math.max(0, units));
    if (problem.target === null) {
      const value = inProfit(incumbent.cutoff - 1);
      return { value, bound: incumbent.isOptimal ? value : inProfit(incumbent.bound) };
    }
    const inCost = (objective: number): number => unscale(problem.scales[COST], 0 - objective);
    if (!incumbent.hasAnswer) return { value: inProfit(0), bound: inCost(incumbent.bound) };
    const cost = inCost(incumbent.cutoff - incumbent.step);
    return { value: inProfit(incumbent.value), cost, bound: Math.min(cost, inCost(incumbent.bound)) };
  }

  #report(now: number): void {
    const figures = this.#figures();
    const last = this.history[this.history.length - 1];
    const changed = last?.value !== figures.value || last.bound !== figures.bound || last.cost !== figures.cost;
    if (!changed && now - this.reportedAt < HEARTBEAT_MS) return;
    const progress = { phase: this.run.phase, seconds: now / 1000, ...figures };
    if (changed && this.history.length >= MAX_HISTORY) this.history = this.history.filter((_, at) => at % 2 === 0);
    if (changed) this.history.push(progress);
    this.reportedAt = now;
    this.options.onProgress?.({ ...progress });
  }

  /** Ends the run, letting each phase hand in what it has. */
  *conclude(): Task<AnyResult<Name>> {
    const { run, algorithm } = this;
    this.task.return();
    // The paper's algorithms have no answer until their end.
    if (algorithm !== "auto" && algorithm !== "greedy" && this.stoppedBy !== "finished")
      yield* greedy(run.problem, emptyAssignment(run.problem), run.incumbent, run.work);
    this.#report(this.clock.read());
    yield;
    const isProof = run.incumbent.infeasibility !== null || (algorithm === "auto" && run.incumbent.isOptimal);
    const stats = { seconds: 0, work: Math.round(run.work.done), history: this.history };
    // A proof that comes after the clock has changed the search might not come again, so that run too was cut by time.
    const proved = run.isClockDependent && this.followsClock ? "time" : "proof";
    const stoppedBy = isProof ? proved : (this.stoppedBy ?? "abort");
    const result = yield* resultOf(this.prepared, run, { algorithm, stoppedBy, stats });
    stats.seconds = this.clock.read() / 1000;
    return result;
  }
}
