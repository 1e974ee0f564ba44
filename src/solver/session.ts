/** One solve, advanced slice by slice. Limits, progress and abort are all applied here, between slices. */

import { auto } from "../algorithms/auto.js";
import { greedy } from "../algorithms/construction/greedy.js";
import { Incumbent } from "../algorithms/engine/incumbent.js";
import { Monitor } from "../algorithms/engine/monitor.js";
import { Pacing } from "../algorithms/engine/pacing.js";
import type { Run } from "../algorithms/engine/run.js";
import { newRun } from "../algorithms/engine/run.js";
import { placeRequired } from "../algorithms/methods/feasibility/required.js";
import { meetSideRows } from "../algorithms/methods/feasibility/side-rows.js";
import { greedyLpRounding, iterative, pipage } from "../algorithms/methods/paper/algorithms.js";
import { startRelaxation } from "../algorithms/methods/proof/relaxation-methods.js";
import { findAlternatives } from "../algorithms/methods/search/alternatives.js";
import { sum } from "../base/arrays.js";
import { Clock, WORK_PER_SECOND } from "../base/clock.js";
import { Random } from "../base/random.js";
import { type Task, Work } from "../base/work.js";
import { finder, nameOf } from "../model/checked.js";
import { objectiveOf } from "../model/objective.js";
import type { Assignment, Problem } from "../model/problem.js";
import { emptyAssignment } from "../model/problem.js";
import type { Algorithm, CoverageResult, StopReason } from "../model/result.js";
import { explainConflict, explainMinimums, explainShortfall } from "./conflict.js";
import type { SolveOptions } from "./options.js";
import { resultOf } from "./outcome.js";
import type { Name } from "./plan.js";
import type { Prepared } from "./prepare.js";
import { ProgressLog } from "./progress.js";
import { readStart } from "./start.js";
import type { Leader } from "./threads/leader.js";

/** A limit of zero still gets this long. */
const GRACE_MS = 20;
/** A gap this small comes from the last digits of very long decimals. It ends the run. */
const NEGLIGIBLE_GAP = 1e-12;
/** The run first gets this much more work, some hundredths of a second, in which a small instance is proved exactly. */
const NEGLIGIBLE_GAP_GRACE = 1e7;
/** With degrees of coverage, it also gets this many times the work so far. */
const GRADED_GRACE = 4;
/** Phases plan for this fraction of a work limit, so that the last one ends before it. */
const PLANNED_FRACTION = 0.97;
/** Where the clock stands still, a turn of `solveAsync` ends after this much work for each of its milliseconds. */
const MAX_WORK_PER_MS = 2e6;

/** A run that follows the clock waits for its helpers for at most this fraction of its time, and then goes on without them. */
const PATIENCE = 0.05;

/** About a second for a small instance, and a few hundred passes over a large one. */
export function defaultWorkLimit({ nonzeroCount, setCount }: Pick<Problem, "nonzeroCount" | "setCount">): number {
  return 2.5e8 + 500 * nonzeroCount + 1000 * setCount;
}

const WRITTEN_PER_MS = 4000;
/** The code that writes a result runs once, so its first entries take twice as long, until it is compiled. */
const COLD_ENTRIES = 100_000;

/** Writing the result takes a few passes over the instance, and counts against the time limit too. */
function writingMs({
  nonzeroCount,
  setCount,
  itemCount,
  limits,
  hasRoundedUses,
  profitScale,
  degrees,
}: Problem): number {
  const longDecimals = degrees ? 6 : hasRoundedUses || profitScale.isRounded ? 2 : 1;
  const entries = longDecimals * (nonzeroCount / 16 + setCount + itemCount) + 8 * limits.node.length;
  return (entries + Math.min(entries, COLD_ENTRIES)) / WRITTEN_PER_MS;
}

function* plainGreedy(run: Run): Task {
  const base = yield* placeRequired(run);
  if (!base) return;
  run.monitor.begin("greedy", "greedy");
  yield* greedy(run.problem, base, run.incumbent, run.work);
  run.pacing.ignoresLimits = false;
  if (!run.incumbent.hasAnswer && run.problem.target === 0) yield* meetSideRows(run, base);
  const coverable = sum(run.problem.profit);
  if (coverable < run.problem.target) run.incumbent.infeasibility = run.explainShortfall(coverable);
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

/** A session that is one of several stages of a run, and leaves progress and the result to its caller. */
export interface Stage {
  /** The accounts of the whole run. */
  readonly work: Work;
  readonly clock: Clock;
  readonly monitor: Monitor;
  readonly start: Assignment | null;
  readonly owesFirstAnswer: boolean;
  onImprovement(what: "answer" | "bound"): void;
  /** Is called between slices, and returns whether the stage has done its job. */
  isDone(run: Run): boolean;
}

export class Session {
  private readonly algorithm: Algorithm;
  readonly run: Run;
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
  stoppedBy: StopReason | null = null;
  private readonly progress: ProgressLog | null;
  private waitingSince = Infinity;
  private waited = 0;
  /** The work at which the gap became negligible. */
  private negligibleSince = Infinity;

  /** `started` is the clock at the call, in milliseconds. */
  constructor(
    private readonly prepared: Prepared,
    private readonly options: SolveOptions,
    started: number,
    private readonly leader: Leader | null = null,
    private readonly stage?: Stage,
  ) {
    const { checked, numbering, problem } = prepared;
    const { timeLimit = Infinity, alternatives = 0, seed = 1, algorithm = "auto" } = options;

    const work = stage?.work ?? new Work();
    const mayRunLong = algorithm === "auto" || problem.hasRequired || problem.sideRows.count > 0;
    const findSet = alternatives > 0 && !checked.hasSets ? finder(checked, "sets") : null;
    this.algorithm = algorithm;
    this.workLimit =
      options.workLimit ?? (mayRunLong && options.timeLimit === undefined ? defaultWorkLimit(problem) : Infinity);
    this.followsClock = timeLimit < Infinity && this.workLimit === Infinity && !options.gap;
    this.clock = stage?.clock ?? new Clock(work, started);
    this.deadline = Math.max(1000 * timeLimit - (stage ? 0 : writingMs(problem)), this.clock.read() + GRACE_MS);
    const kindOf = (j: number): number => (findSet ? findSet(nameOf(checked, "sets", j)) : j);
    const dropsRedundantSets = algorithm === "auto" || prepared.target !== null;

    const monitor = stage?.monitor ?? new Monitor(work, this.clock);
    const onImprovement = stage?.onImprovement ?? ((what: "answer" | "bound"): void => monitor.noteImprovement(what));
    const pacing = new Pacing(Math.min(PLANNED_FRACTION * this.workLimit, timeLimit * WORK_PER_SECOND), () =>
      this.followsClock ? this.clock.read() / this.deadline : work.done / this.workLimit,
    );
    pacing.ignoresLimits = stage?.owesFirstAnswer ?? (algorithm === "auto" || algorithm === "greedy");
    const incumbent = new Incumbent(problem, work, {
      alternatives,
      kindOf,
      dropsRedundantSets,

      onImprovement,
    });
    const given = options.start ? readStart(checked, options.start) : null;
    const start = stage ? stage.start : given && (numbering?.sets.map((j) => given[j]) ?? given);
    this.run = newRun({
      problem,
      work,
      incumbent,
      random: new Random(seed),
      pacing,
      monitor,
      team: leader,
      start,
      explain: (sets) => explainConflict(checked, numbering ? sets.map((j) => numbering.sets[j]).sort() : sets),
      explainMinimums: (places) => explainMinimums(checked, places),
      explainShortfall: (best) => explainShortfall(prepared, best),
    });
    // Whatever the limit and the algorithm, the answer is no worse than a start that is still feasible.
    if (start) monitor.creditTo("warm start", () => incumbent.offer(problem, start));
    this.progress = stage ? null : new ProgressLog(this.run, options.onProgress);
    this.task = METHODS[algorithm](this.run);
  }

  /** Works until the run ends, or for about `turnMs`. It is `waiting` if it cannot go on before a helper has reported. */
  advance(turnMs: number): "ended" | "paused" | "waiting" {
    const { run, clock } = this;
    const [until, untilWork] = [clock.read() + turnMs, run.work.done + MAX_WORK_PER_MS * turnMs];
    this.waited += Math.max(0, clock.read() - this.waitingSince);
    const mayWait = !this.followsClock || this.waited < PATIENCE * this.deadline;
    for (;;) {
      const isWaiting = this.leader !== null && !this.leader.exchange(mayWait);
      const ended = !isWaiting && this.task.next().done;
      const now = clock.read();
      this.waitingSince = isWaiting ? now : Infinity;
      this.progress?.report(now);
      this.stoppedBy =
        (!isWaiting && this.stage?.isDone(run)) || ended
          ? "finished"
          : run.pacing.ignoresLimits
            ? null
            : this.#limitReached(now, isWaiting);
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
    if (this.algorithm === "auto" && incumbent.hasAnswer && this.#hasOutstayedNegligibleGap()) return "gap";
    if (work.done >= this.workLimit) return "work";
    return now >= this.deadline ? "time" : null;
  }

  #hasOutstayedNegligibleGap(): boolean {
    const { incumbent, work, problem } = this.run;
    if (this.negligibleSince === Infinity && !incumbent.isOptimal && this.#isWithin(NEGLIGIBLE_GAP))
      this.negligibleSince = work.done;
    // With degrees, nearly every instance has long decimals, and the last step of a proof is a node for each chosen set.
    const grace = NEGLIGIBLE_GAP_GRACE + (problem.degrees ? GRADED_GRACE * this.negligibleSince : 0);
    return work.done >= this.negligibleSince + grace;
  }

  #isWithin(gap: number): boolean {
    const { incumbent, problem } = this.run;

    return (
      incumbent.bound - incumbent.objective <=
      gap * objectiveOf(problem).gapBase(problem, incumbent.objective, incumbent.bound)
    );
  }

  /** Lets each phase hand in what it has. */
  stop(): void {
    this.task.return();
  }

  /** Ends the run, and writes its result. */
  *conclude(): Task<CoverageResult<Name>> {
    const { run, algorithm } = this;
    this.stop();
    // The paper's algorithms have no answer until their end.
    if (algorithm !== "auto" && algorithm !== "greedy" && this.stoppedBy !== "finished") {
      run.monitor.begin("greedy", "greedy");
      yield* greedy(run.problem, emptyAssignment(run.problem), run.incumbent, run.work);
    }
    this.progress?.report(this.clock.read());
    run.monitor.begin("result");
    yield;
    const isProof = run.incumbent.infeasibility !== null || (algorithm === "auto" && run.incumbent.isOptimal);
    const stats = { ...run.monitor.report(), history: this.progress?.history ?? [] };
    // Once the clock has changed the search, a proof might not be found again, so such a run counts as stopped by time.
    const proved = run.pacing.isClockDependent && this.followsClock ? "time" : "proof";
    const stoppedBy = isProof ? proved : (this.stoppedBy ?? "abort");
    const result = yield* resultOf(this.prepared, run, { algorithm, stoppedBy, stats });
    Object.assign(stats, run.monitor.report());
    return result;
  }
}
