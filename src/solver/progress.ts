/** Turns the figures of a run into `Progress`, for the caller's listener and for the result's history. */

import type { Monitor } from "../algorithms/engine/monitor.js";
import type { Progress } from "../model/result.js";
import type { Figures } from "./goal.js";
import type { SolveOptions } from "./options.js";

/** The listener is called at least this often, even if nothing has changed. */
const HEARTBEAT_MS = 100;
/** When the history reaches this length, every second moment is dropped. */
const MAX_HISTORY = 200;

/** Tells the listener of each change in a run's figures, and keeps their history. */
export class Reporter {
  history: Progress[] = [];
  private reportedAt = -Infinity;

  constructor(
    private readonly monitor: Monitor,
    private readonly listener: SolveOptions["onProgress"],
  ) {}

  /** `now` is in milliseconds from the call. */
  record(now: number, figures: Figures): void {
    const last = this.history[this.history.length - 1];
    const hasChanged =
      last?.value !== figures.value ||
      last.bound !== figures.bound ||
      last.cost !== figures.cost ||
      last.distance !== figures.distance ||
      last.objective !== figures.objective;
    if (!hasChanged && now - this.reportedAt < HEARTBEAT_MS) return;
    const { progressPhase, foundBy, provedBy } = this.monitor;
    const progress: Progress = {
      phase: progressPhase,
      seconds: now / 1000,
      ...figures,
      ...(foundBy && { foundBy }),
      ...(provedBy && { provedBy }),
    };
    if (hasChanged && this.history.length >= MAX_HISTORY) this.history = this.history.filter((_, at) => at % 2 === 0);
    if (hasChanged) this.history.push(progress);
    this.reportedAt = now;
    this.listener?.({ ...progress });
  }
}
