/** One solve, advanced slice by slice. Limits, progress and abort are all applied here, between slices. */

import { Monitor } from "../algorithms/engine/monitor.js";
import { Pacing } from "../algorithms/engine/pacing.js";
import type { BaseRun } from "../algorithms/engine/run.js";
import { Clock, WORK_PER_SECOND } from "../base/clock.js";
import { Random } from "../base/random.js";
import { type Task, Work } from "../base/work.js";
import type { Algorithm, ResultBase, StopReason } from "../model/result.js";
import type { Goal } from "./goal.js";
import type { SolveOptions } from "./options.js";
import type { Name } from "./plan.js";
import { Reporter } from "./progress.js";
import { withChanges } from "./start.js";
import type { Lead } from "./threads/messages.js";

/** A limit of zero still gets this long. */
const GRACE_MS = 20;
/** A gap this small comes from the last digits of very long decimals. It ends the run. */
const NEGLIGIBLE_GAP = 1e-12;
/** The run first gets this much more work, some hundredths of a second, in which a small instance is proved exactly. */
const NEGLIGIBLE_GAP_GRACE = 1e7;

/** Phases plan for this fraction of a work limit, so that the last one ends before it. */
const PLANNED_FRACTION = 0.97;
/** Where the clock stands still, a turn of `solveAsync` ends after this much work for each of its milliseconds. */
const MAX_WORK_PER_MS = 2e6;

/** A run that follows the clock waits for its helpers for at most this fraction of its time, and then goes on without them. */
const PATIENCE = 0.05;

export class Session<R extends ResultBase<Name>, G extends BaseRun, T> {
  private readonly algorithm: Algorithm;
  private readonly run: G;
  private readonly task: Task;
  private readonly workLimit: number;
  private readonly clock: Clock;
  /** In milliseconds from the call, like every time here. */
  private readonly deadline: number;
  /**
   * Whether the search may fit its last stretch to the clock. A run with a work limit or a gap must stay repeatable, so
   * it may not.
   */
  private readonly followsClock: boolean;
  private stoppedBy: StopReason | null = null;
  private readonly reporter: Reporter;
  /** The work at which the gap became negligible. */
  private negligibleSince = Infinity;

  /** `started` is the clock at the call, in milliseconds. */
  constructor(
    private readonly goal: Goal<R, G, T>,
    private readonly options: SolveOptions,
    started: number,
    private readonly leader: (T & Lead) | null = null,
  ) {
    const { timeLimit = Infinity, seed = 1, algorithm = "auto" } = options;
    const work = new Work();
    this.algorithm = algorithm;
    this.workLimit = options.workLimit ?? (options.timeLimit === undefined ? goal.defaultWorkLimit : Infinity);
    this.followsClock = timeLimit < Infinity && this.workLimit === Infinity && !options.gap;
    this.clock = new Clock(work, started);
    this.deadline = Math.max(1000 * timeLimit - goal.writingMs, this.clock.read() + GRACE_MS);
    const monitor = new Monitor(work, this.clock);
    const pacing = new Pacing(Math.min(PLANNED_FRACTION * this.workLimit, timeLimit * WORK_PER_SECOND), () =>
      this.followsClock ? this.clock.read() / this.deadline : work.done / this.workLimit,
    );
    pacing.ignoresLimits = algorithm === "auto" || algorithm === "greedy";
    this.run = goal.begin({ work, random: new Random(seed), pacing, monitor }, leader);
    this.reporter = new Reporter(monitor, options.onProgress);
    this.task = goal.strategy(this.run);
  }

  /**
   * Works until the run ends, or for about `turnMs`. It is `waiting` if it cannot go on before a helper has reported.
   * `waitedMs` is how long the driver has waited for such reports so far.
   */
  advance(turnMs: number, waitedMs = 0): "ended" | "paused" | "waiting" {
    const { run, clock } = this;
    const [until, untilWork] = [clock.read() + turnMs, run.work.done + MAX_WORK_PER_MS * turnMs];
    const mayWait = !this.followsClock || waitedMs < PATIENCE * this.deadline;
    for (;;) {
      const isWaiting = this.leader !== null && !this.leader.exchange(mayWait);
      const ended = !isWaiting && this.task.next().done;
      const now = clock.read();
      this.reporter.record(now, this.goal.figures(run.incumbent));
      this.stoppedBy = ended ? "finished" : run.pacing.ignoresLimits ? null : this.#limitReached(now, isWaiting);
      if (this.stoppedBy !== null) return "ended";
      if (isWaiting) return "waiting";
      if (now >= until || run.work.done >= untilWork) return "paused";
    }
  }

  #limitReached(now: number, isWaiting: boolean): StopReason | null {
    const { incumbent, work } = this.run;
    const { signal, gap = 0 } = this.options;
    if (signal?.aborted) return "abort";
    // Whether a run is waiting depends on the clock, so the repeatable limits are not checked while it waits.
    if (isWaiting) return now >= this.deadline ? "time" : null;
    if (gap > 0 && this.algorithm === "auto" && incumbent.hasAnswer && this.#isWithin(gap)) return "gap";
    if (this.algorithm === "auto" && incumbent.hasAnswer && this.#negligibleGapGraceIsOver()) return "gap";
    if (work.done >= this.workLimit) return "work";
    return now >= this.deadline ? "time" : null;
  }

  #negligibleGapGraceIsOver(): boolean {
    const { incumbent, work } = this.run;
    if (
      this.negligibleSince === Infinity &&
      !incumbent.isOptimal &&
      this.#isWithin(this.goal.negligibleGap ?? NEGLIGIBLE_GAP)
    )
      this.negligibleSince = work.done;
    const grace = NEGLIGIBLE_GAP_GRACE + this.goal.graceFactor * Math.min(this.negligibleSince, work.done);
    return work.done >= this.negligibleSince + grace;
  }

  #isWithin(gap: number): boolean {
    const { incumbent } = this.run;
    return incumbent.openGap <= gap * this.goal.gapBase(incumbent);
  }

  /** Ends the run, and writes its result. */
  *conclude(): Task<R> {
    const { run, algorithm, goal } = this;
    // Each phase hands in what it has.
    this.task.return();
    if (goal.fallback && this.stoppedBy !== "finished") yield* goal.fallback(run);
    this.reporter.record(this.clock.read(), goal.figures(run.incumbent));
    run.monitor.begin("result");
    yield;
    const isProof = run.incumbent.infeasibility !== null || (algorithm === "auto" && run.incumbent.isOptimal);
    const stats = { ...run.monitor.report(), history: this.reporter.history };
    // Once the clock has changed the search, a proof might not be found again, so such a run counts as stopped by time.
    const proved = run.pacing.isClockDependent && this.followsClock ? "time" : "proof";
    const stoppedBy = isProof ? proved : (this.stoppedBy ?? "abort");
    const result = yield* goal.result(run, { algorithm, stoppedBy, stats });
    Object.assign(stats, run.monitor.report());
    return withChanges(result, goal.checked, this.options.start);
  }
}
