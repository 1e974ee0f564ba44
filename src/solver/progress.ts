/** Turns the state of the incumbent into `Progress`, for the caller's listener and for the result's history. */

import type { Entry } from "../algorithms/engine/judge.js";
import type { Monitor } from "../algorithms/engine/monitor.js";
import type { Run } from "../algorithms/engine/run.js";
import { objectiveOf } from "../model/objective.js";
import { type Assignment, emptyAssignment } from "../model/problem.js";
import type { Progress } from "../model/result.js";
import { unscale } from "../model/scale.js";
import type { SolveOptions } from "./options.js";
import { exactCost, exactValue } from "./plan.js";

/** The listener is called at least this often, even if nothing has changed. */
const HEARTBEAT_MS = 100;
/** When the history reaches this length, every second moment is dropped. */
const MAX_HISTORY = 200;

type Figures = Pick<Progress, "value" | "bound" | "cost" | "distance">;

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
      last.distance !== figures.distance;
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

export class ProgressLog extends Reporter {
  private entry: Entry | undefined;
  /** The value and the cost of `entry`, as the result would state them. */
  private value: number;
  private cost = 0;

  constructor(
    private readonly run: Run,
    listener: SolveOptions["onProgress"],
  ) {
    super(run.monitor, listener);
    this.value = this.#valueOf(emptyAssignment(run.problem), 0);
  }

  /** `now` is in milliseconds from the call. */
  report(now: number): void {
    this.record(now, this.#figures());
  }

  #valueOf(assignment: Assignment, scaled: number): number {
    const { problem } = this.run;
    if (problem.profitScale.isRounded) return exactValue(problem, assignment);
    return unscale(problem.profitScale, problem.valueOffset + scaled);
  }

  #figures(): Figures {
    const { incumbent, problem } = this.run;
    const objective = objectiveOf(problem);
    const [best] = incumbent.entries;
    if (best !== this.entry) {
      this.entry = best;
      this.value = this.#valueOf(best.assignment, best.value);
      if (problem.objective === "leastCost")
        this.cost = objective.scale(problem).isRounded
          ? exactCost(problem, best.assignment)
          : objective.unscaled(problem, best.objective);
    }
    const { value, cost } = this;
    const proved = objective.unscaled(problem, incumbent.bound);
    if (problem.objective === "mostValue")
      return { value, bound: incumbent.isOptimal ? value : Math.max(value, proved) };
    if (!best) return { value, bound: proved };
    return { value, cost, bound: incumbent.isOptimal ? cost : Math.min(cost, proved) };
  }
}
