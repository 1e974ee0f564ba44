/** One solve, advanced slice by slice. Limits, progress and abort are all applied here, between slices. */

import { findAlternatives } from "../algorithms/alternatives.js";
import { auto } from "../algorithms/auto.js";
import { greedy } from "../algorithms/greedy.js";
import { greedyLpRounding, iterative, pipage, startRelaxation } from "../algorithms/paper/algorithms.js";
import { placeRequired } from "../algorithms/required.js";
import type { Run } from "../algorithms/run.js";
import { Incumbent } from "../algorithms/state/incumbent.js";
import { Random } from "../base/random.js";
import { type Task, Work } from "../base/work.js";
import { type Checked, finder, nameOf } from "../model/checked.js";
import type { Problem } from "../model/problem.js";
import type { Algorithm, Progress, Result, StopReason } from "../model/result.js";
import { offGrid } from "../model/scale.js";
import { explainConflict } from "./conflict.js";
import { readStart, type SolveOptions } from "./options.js";
import { resultOf } from "./outcome.js";

/** Phases plan a time limit at this rate, which is on the slow side so that a plan ends before the clock does. */
const WORK_PER_SECOND = 1.5e8;
/** A limit of zero still gets this long for a first answer. */
const GRACE_MS = 20;
const HEARTBEAT_MS = 100;
const MOST_HISTORY = 200;

function defaultWorkLimit({ pairCount, setCount }: Problem): number {
  return 2.5e8 + 500 * pairCount + 1000 * setCount;
}

function* plainGreedy(run: Run): Task {
  const base = yield* placeRequired(run);
  if (!base) return;
  yield* greedy(run.problem, base, run.incumbent, run.work);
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
  private readonly deadline: number;
  /** Whether the search may fit its last stretch to the clock. A run with another way to end must stay repeatable. */
  private readonly followsClock: boolean;
  private stoppedBy: StopReason | null = null;
  private history: Progress[] = [];
  private reportedAt = -Infinity;

  /** `started` is the clock at the call, in milliseconds. */
  constructor(
    private readonly checked: Checked,
    problem: Problem,
    private readonly options: SolveOptions,
    private readonly started: number,
  ) {
    const { timeLimit = Infinity, alternatives = 0, seed = 1, algorithm = "auto" } = options;

    const work = new Work();
    const mayRunLong = algorithm === "auto" || problem.hasRequired;
    const findSet = alternatives > 0 && !checked.hasSets ? finder(checked, "sets") : null;
    this.algorithm = algorithm;
    this.workLimit =
      options.workLimit ?? (mayRunLong && options.timeLimit === undefined ? defaultWorkLimit(problem) : Infinity);
    this.followsClock = timeLimit < Infinity && this.workLimit === Infinity && !options.gap;
    // Writing the result takes a few passes over the instance, and counts against the limit too.
    const writing = (problem.pairCount / 16 + problem.setCount + problem.itemCount) / 4000;
    this.deadline = Math.max(started + 1000 * timeLimit - writing, performance.now() + GRACE_MS);
    this.run = {
      problem,
      work,
      incumbent: new Incumbent(problem, work, alternatives, (j) => (findSet ? findSet(nameOf(checked, "sets", j)) : j)),
      random: new Random(seed),
      horizon: Math.min(this.workLimit * 0.97, timeLimit * WORK_PER_SECOND),
      usedShare: () =>
        this.followsClock ? (performance.now() - started) / (this.deadline - started) : work.done / this.workLimit,
      isHurried: false,
      start: options.start ? readStart(checked, options.start) : null,
      explain: (sets) => explainConflict(checked, sets),
      phase: "greedy",
      lpValue: null,
      guarantee: null,
      rounding: null,
    };
    // Whatever the limit and the algorithm, the answer is no worse than a start that is still feasible.
    if (this.run.start) this.run.incumbent.offer(problem, this.run.start);
    this.task = METHODS[algorithm](this.run);
  }

  /** Works until the run ends or the clock reads `until`. Returns whether the run has ended. */
  advance(until: number): boolean {
    for (;;) {
      const ended = this.task.next().done;
      const now = performance.now();
      this.#report(now);
      this.stoppedBy = ended ? "finished" : this.#limitReached(now);
      if (this.stoppedBy !== null) return true;
      if (now >= until) return false;
    }
  }

  #limitReached(now: number): StopReason | null {
    const { incumbent, work } = this.run;
    const { signal, gap = 0 } = this.options;
    if (signal?.aborted) return "abort";
    if (
      gap > 0 &&
      this.algorithm === "auto" &&
      incumbent.value >= 0 &&
      incumbent.bound - incumbent.target + 1 <= gap * incumbent.bound
    )
      return "gap";
    if (work.done >= this.workLimit) return "work";
    return now >= this.deadline ? "time" : null;
  }

  #report(now: number): void {
    const { incumbent, problem, phase } = this.run;
    const value = offGrid(problem.profitGrid, Math.max(0, incumbent.target - 1));
    const bound = incumbent.isOptimal ? value : offGrid(problem.profitGrid, Math.max(0, incumbent.bound));
    const last = this.history[this.history.length - 1];
    const changed = last?.value !== value || last.bound !== bound;
    if (!changed && now - this.reportedAt < HEARTBEAT_MS) return;
    const progress = { phase, seconds: (now - this.started) / 1000, value, bound };
    if (changed && this.history.length >= MOST_HISTORY) this.history = this.history.filter((_, at) => at % 2 === 0);
    if (changed) this.history.push(progress);
    this.reportedAt = now;
    this.options.onProgress?.({ ...progress });
  }

  /** Ends the run, letting each phase hand in what it has. */
  *conclude(): Task<Result<string | number>> {
    const { run, algorithm } = this;
    this.task.return();
    this.#report(performance.now());
    yield;
    const isProof = run.incumbent.infeasibility !== null || (algorithm === "auto" && run.incumbent.isOptimal);
    const stats = { seconds: 0, work: Math.round(run.work.done), history: this.history };
    // A proof that comes after the clock has changed the search might not come again, so that run too was cut by time.
    const proved = run.isHurried && this.followsClock ? "time" : "proof";
    const result = yield* resultOf(this.checked, run, algorithm, isProof ? proved : (this.stoppedBy ?? "abort"), stats);
    stats.seconds = (performance.now() - this.started) / 1000;
    return result;
  }
}
