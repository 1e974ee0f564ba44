/** What a session needs to know of the question that it answers: that of `solve`, `cheapest`, `nearest` or `assign`. */

import { Incumbent, type IncumbentOptions } from "../algorithms/engine/incumbent.js";
import { type BaseRun, type Frame, newRun, type Run, type Team } from "../algorithms/engine/run.js";
import type { Task } from "../base/work.js";
import type { Checked } from "../model/checked.js";
import type { Problem } from "../model/problem.js";
import type { Progress, ResultBase } from "../model/result.js";
import type { Name } from "./plan.js";

export type Figures = Pick<Progress, "value" | "bound" | "cost" | "distance" | "objective">;
export type Ending = Pick<ResultBase<Name>, "algorithm" | "stoppedBy" | "stats">;

/** `G` is its kind of run, and `T` what that run knows of other threads. */
export interface Goal<R extends ResultBase<Name>, G extends BaseRun = Run, T = Team> {
  /** The instance, with the caller's ids. */
  readonly checked: Checked;
  /** Its run is an assignment, and needs that kind of helper threads. */
  readonly engine?: "assignment";
  /** The limit on work where the caller gives no limit. */
  readonly defaultWorkLimit: number;
  /** About how long writing the result takes. That counts against the time limit too. */
  readonly writingMs: number;
  /** Once the gap is negligible, the run gets this many times its work so far to finish an exact proof. */
  readonly graceFactor: number;
  /** The gap that rounding alone may leave open, where that is more than usual. */
  readonly negligibleGap?: number;
  /** Its incumbent has been offered the caller's start. */
  begin(frame: Frame, team: T | null): G;
  strategy(run: G): Task;
  /** What the relative gap is a fraction of. */
  gapBase(incumbent: G["incumbent"]): number;
  /** The state of the incumbent in the caller's units. It is asked between any two slices. */
  figures(incumbent: G["incumbent"]): Figures;
  /** Runs after the strategy if a limit has stopped that. */
  fallback?(run: G): Task;
  result(run: G, ending: Ending): Task<R>;
}

/** A goal with any kind of run. */
export type AnyGoal<R extends ResultBase<Name>> = Goal<R, BaseRun, unknown>;

/** Begins the run of a goal whose answers keep the limits and the side rows of a coverage problem. */
export function beginRun(given: Frame & Pick<Run, "problem"> & Partial<Run>, options: IncumbentOptions): Run {
  const { problem, work, monitor, start } = given;
  const incumbent = new Incumbent(problem, work, {
    ...options,
    onImprovement: (what) => monitor.noteImprovement(what),
  });
  // Whatever the limit and the algorithm, the answer is no worse than a start that is still feasible.
  if (start) monitor.creditTo("warm start", () => incumbent.offer(problem, start));
  return newRun({ ...given, incumbent });
}

/** About a second for a small instance, and a few hundred passes over a large one. */
export function defaultWorkLimit({ nonzeroCount, setCount }: Pick<Problem, "nonzeroCount" | "setCount">): number {
  return 2.5e8 + 500 * nonzeroCount + 1000 * setCount;
}
