/** One general solve. Between the slices of the search, it applies the limits and reports progress. */

import { Clock } from "../../base/clock.js";
import { nextTask, TURN_MS } from "../../base/event-loop.js";
import { Random } from "../../base/random.js";
import { type Task, Work } from "../../base/work.js";
import type { Program } from "../../lp/simplex/program.js";
import { normalize } from "../mixed-program.js";
import { complete } from "../search/completion.js";
import { Incumbent } from "../search/incumbent.js";
import { type MipRun, SETTINGS } from "../search/run.js";
import { solveMixed } from "../search/search.js";
import { FEASIBILITY, OPTIMALITY_GAP } from "../tolerances.js";
import type { MipOptions, MipProgress, MipResult, MipStatus, MipStopReason } from "./types.js";

/** A checked program in the caller's direction, with the words by which notes name its parts. */
export interface CheckedMip {
  readonly program: Program;
  readonly isInteger: Uint8Array;
  /** What the caller should know about how it was read. */
  readonly notes: readonly string[];
  nameOfRow(row: number): string;
}

const PROGRESS_MS = 100;

export class MipSession {
  private readonly state: MipRun;
  private readonly clock: Clock;
  private readonly task: Task;
  /** The search's objective is the caller's times this. */
  private readonly factor: number;
  private readonly notes: string[];
  private stoppedBy: MipStopReason | null = null;
  private reported = { objective: -Infinity, at: 0 };

  /** `started` is the clock at the call. */
  constructor(
    private readonly checked: CheckedMip,
    private readonly options: MipOptions,
    started: number,
    settings = SETTINGS,
  ) {
    const work = new Work();
    const { factor, ...mixed } = normalize(checked.program, checked.isInteger);
    const incumbent = new Incumbent(mixed, Math.abs(factor), work);
    this.factor = factor;
    this.notes = [...checked.notes];
    this.clock = new Clock(work, started);
    this.state = { incumbent, work, random: new Random(options.seed ?? 1), settings, tally: {} };
    const start = options.start && Float64Array.from(options.start);
    // A start that is an answer counts even if a limit allows no search.
    const isAnswer = start && incumbent.offer(start, FEASIBILITY);
    if (start?.some((value, j) => Math.abs(value - (options.start?.[j] ?? 0)) > FEASIBILITY * (1 + Math.abs(value))))
      this.notes.push("the start was rounded to whole numbers or moved into the bounds");
    this.task = this.#solve(start && !isAnswer ? start : null);
  }

  *#solve(brokenStart: Float64Array | null): Task {
    const run = this.state;
    if (brokenStart) {
      const row = this.checked.nameOfRow(run.incumbent.check.brokenRow(brokenStart, FEASIBILITY));
      const at = this.notes.push(`the start breaks ${row}, so it is not used`) - 1;
      yield* complete(brokenStart, run);
      if (run.incumbent.values) this.notes[at] = `the start breaks ${row}, so only its integer values are used`;
    }
    yield* solveMixed(run);
  }

  run(): MipResult {
    this.#advance(Infinity);
    return this.#result();
  }

  async runAsync(): Promise<MipResult> {
    do await nextTask();
    while (!this.#advance(TURN_MS));
    return this.#result();
  }

  /** Works for about this many milliseconds. Returns whether the solve has ended. */
  #advance(milliseconds: number): boolean {
    const pauseAt = this.clock.read() + milliseconds;
    for (this.stoppedBy ??= this.#reasonToStop(); !this.stoppedBy; this.stoppedBy = this.#reasonToStop()) {
      if (this.clock.recent() >= pauseAt) return false;
      const { done } = this.task.next();
      this.#report();
      if (!done) continue;
      this.stoppedBy = "precision";
      break;
    }
    this.task.return();
    return true;
  }

  #reasonToStop(): MipStopReason | null {
    const { incumbent, work } = this.state;
    const { signal, gap = 0, workLimit = Infinity, timeLimit = Infinity } = this.options;
    if (incumbent.isSettled) return "proof";
    if (gap > 0 && incumbent.gap <= gap) return "gap";
    if (signal?.aborted) return "abort";
    if (work.done >= workLimit) return "work";
    return this.clock.recent() >= 1000 * timeLimit ? "time" : null;
  }

  #report(): void {
    const { onProgress } = this.options;
    const { objective } = this.state.incumbent;
    if (!onProgress || (objective === this.reported.objective && this.clock.recent() < this.reported.at + PROGRESS_MS))
      return;
    this.reported = { objective, at: this.clock.recent() };
    onProgress(this.#progress());
  }

  #progress(): MipProgress {
    const { incumbent, work } = this.state;
    const hasAnswer = incumbent.values !== null && !incumbent.isUnbounded;
    return {
      seconds: this.clock.read() / 1000,
      objective: hasAnswer ? incumbent.objective / this.factor + 0 : null,
      bound: (incumbent.isUnbounded ? Infinity : incumbent.bound) / this.factor + 0,
      gap: hasAnswer ? incumbent.gap : Infinity,
      nodes: work.counts.nodes,
    };
  }

  #status(): MipStatus {
    const { isUnbounded, values, gap, bound } = this.state.incumbent;
    if (isUnbounded) return "unbounded";
    if (values) return gap <= OPTIMALITY_GAP ? "optimal" : "feasible";
    return bound === -Infinity ? "infeasible" : "unknown";
  }

  #result(): MipResult {
    const { incumbent, work } = this.state;
    const { seconds, objective, bound, gap } = this.#progress();
    const { nodes, pivots, cuts, restarts } = work.counts;
    const status = this.#status();
    const stoppedBy = status === "feasible" || status === "unknown" ? (this.stoppedBy ?? "abort") : "proof";
    if (stoppedBy === "precision")
      this.notes.push(
        "some LPs could not be confirmed, so there is no proof; rescale rows whose entries differ widely",
      );
    return {
      status,
      stoppedBy,
      objective,
      values: objective === null ? null : incumbent.values,
      bound,
      gap,
      notes: this.notes,
      stats: { seconds, work: Math.round(work.done), nodes, pivots, cuts, restarts },
    };
  }
}
