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
import { OPTIMALITY_GAP, TIGHT_FEASIBILITY } from "../tolerances.js";
import type { MipOptions, MipProgress, MipResult, MipStatus, MipStopReason } from "./types.js";

/** A checked program in the caller's direction, with the words by which notes name its parts. */
export interface CheckedMip {
  readonly program: Program;
  readonly isInteger: Uint8Array;
  /** What the caller should know about how it was read. */
  readonly notes: readonly string[];
  nameOfRow(row: number): string;
}

interface BrokenStart {
  readonly values: Float64Array;
  readonly fault: string;
  readonly note: number;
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
    const { factor, mixed } = normalize(checked.program, checked.isInteger);
    const incumbent = new Incumbent(mixed, Math.abs(factor), work);
    this.factor = factor;
    this.notes = [...checked.notes];
    this.clock = new Clock(work, started);
    this.state = { incumbent, work, random: new Random(options.seed ?? 1), settings, tally: {} };
    this.task = this.#solve(options.start ? this.#offerStart(options.start) : null);
  }

  /** A start that is an answer counts even if a limit allows no search. One that is not is returned, with its note's place. */
  #offerStart(given: ArrayLike<number>): BrokenStart | null {
    const { incumbent } = this.state;
    const values = Float64Array.from(given);
    const isAnswer = incumbent.offer(values, TIGHT_FEASIBILITY);
    if (values.some((value, j) => Math.abs(value - given[j]) > TIGHT_FEASIBILITY.units))
      this.notes.push("the start was rounded to whole numbers or moved into the bounds");
    const row = isAnswer ? -1 : incumbent.check.brokenRow(values, TIGHT_FEASIBILITY);
    if (row < 0) return null;
    const fault = `the start breaks ${this.checked.nameOfRow(row)}`;
    return { values, fault, note: this.notes.push(`${fault}, so it is not used`) - 1 };
  }

  *#solve(start: BrokenStart | null): Task {
    if (start) {
      yield* complete(start.values, this.state);
      if (this.state.incumbent.values) this.notes[start.note] = `${start.fault}, so only its integer values are used`;
    }
    yield* solveMixed(this.state);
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
