/** What a session needs to know of the question that it answers: that of `solve`, of `cheapest` or of `nearest`. */

import type { Incumbent, IncumbentOptions } from "../algorithms/engine/incumbent.js";
import type { Run } from "../algorithms/engine/run.js";
import type { Task, Work } from "../base/work.js";
import type { Checked } from "../model/checked.js";
import type { Problem } from "../model/problem.js";
import type { Progress, ResultBase } from "../model/result.js";
import type { Name } from "./plan.js";

export type Figures = Pick<Progress, "value" | "bound" | "cost" | "distance">;
export type Ending = Pick<ResultBase<Name>, "algorithm" | "stoppedBy" | "stats">;

export interface Goal<R extends ResultBase<Name>> {
  /** The instance, with the caller's ids. */
  readonly checked: Checked;
  /** The problem whose limits and side rows every answer keeps. */
  readonly problem: Problem;
  /** The limit on work where the caller gives no limit. */
  readonly defaultWorkLimit: number;
  /** About how long writing the result takes. That counts against the time limit too. */
  readonly writingMs: number;
  /** Once the gap is negligible, the run gets this many times its work so far to finish an exact proof. */
  readonly graceFactor: number;
  readonly runSettings: Partial<Pick<Run, "start" | "explain" | "explainRules" | "explainShortfall">>;
  incumbentOptions(work: Work): IncumbentOptions;
  strategy(run: Run): Task;
  /** What the relative gap is a fraction of. */
  gapBase(incumbent: Incumbent): number;
  /** The state of the incumbent in the caller's units. It is asked between any two slices. */
  figures(incumbent: Incumbent): Figures;
  /** Runs after the strategy if a limit has stopped that. */
  fallback?(run: Run): Task;
  result(run: Run, ending: Ending): Task<R>;
}

/** About a second for a small instance, and a few hundred passes over a large one. */
export function defaultWorkLimit({ nonzeroCount, setCount }: Pick<Problem, "nonzeroCount" | "setCount">): number {
  return 2.5e8 + 500 * nonzeroCount + 1000 * setCount;
}
