/** A solve inside a solve. It shares the outer run's work, limits and statistics. */

import { Meter, type Task } from "../../base/work.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { Findings } from "./findings.js";
import { Hints } from "./hints.js";
import { Incumbent } from "./incumbent.js";
import type { Entry } from "./judge.js";
import type { Run } from "./run.js";

export interface SubSolve {
  /**
   * Another question, which gets an incumbent of its own. Without one, the solver offers its answers straight to the outer
   * incumbent, as a search on a restriction does.
   */
  readonly problem?: Problem;
  readonly solver: (run: Run) => Task;
  /** An assignment of `problem` to start from. */
  readonly start?: Assignment | null;
  /** How many answers of `problem` to keep beside the best. */
  readonly alternatives?: number;
  /** Each hears of the inner incumbent between two slices: if it has a new best answer, and if it has a better bound. */
  readonly liftAnswer?: (entry: Entry) => void;
  readonly liftBound?: (inner: Incumbent) => void;
  /** Is asked between two slices, after the lifts. */
  readonly isDone?: (inner: Incumbent) => boolean;
  /** The work that the solver may do itself. */
  readonly allowance?: number;
  /** Is called at the very end, also if the outer run is stopped. */
  readonly conclude?: (inner: Incumbent) => void;
  /** By default the inner run has no threads, cannot suspend the limits, and has the outer run's thresholds. */
  readonly settings?: Partial<Pick<Run, "team" | "pacing" | "thresholds">>;
}

/** Returns the inner incumbent, and the work that was spent. */
export function* subSolve(outer: Run, job: SubSolve): Task<{ incumbent: Incumbent; spent: number }> {
  const { work, monitor } = outer;
  const { problem, start = null, alternatives, allowance = Infinity } = job;
  // A lift is credited to the method that has found the answer or the bound, although another may be at work by then.
  const news = new Map<"answer" | "bound", string | undefined>();
  const onImprovement = (what: "answer" | "bound"): void => void news.set(what, monitor.methodName);
  const incumbent = problem ? new Incumbent(problem, work, { alternatives, onImprovement }) : outer.incumbent;
  if (problem && start) incumbent.offer(problem, start);
  const lift = (): void => {
    if (news.has("answer")) monitor.creditTo(news.get("answer"), () => job.liftAnswer?.(incumbent.entries[0]));
    if (news.size > 0) monitor.creditTo(news.get("bound"), () => job.liftBound?.(incumbent));
    news.clear();
  };
  const own = problem && { problem, incumbent, hints: new Hints(), findings: new Findings() };
  const meter = new Meter(work);
  const task = meter.run(
    job.solver({ ...outer, ...own, start, team: null, pacing: outer.pacing.nested(), ...job.settings }),
  );
  try {
    while (!task.next().done) {
      lift();
      if (meter.spent >= allowance || job.isDone?.(incumbent)) break;
      yield;
    }
  } finally {
    task.return();
    lift();
    job.conclude?.(incumbent);
  }
  return { incumbent, spent: meter.spent };
}
