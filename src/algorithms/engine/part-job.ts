/** One part of a decomposition as a job. Job and outcome are plain data, so any thread can do it. */

import type { Checked } from "../../model/checked.js";
import type { Assignment } from "../../model/problem.js";

export interface PartJob {
  /** The part as a set covering instance, and an answer to it. */
  readonly covering: Checked;
  readonly start: Assignment;
  /** The part counts as solved once its bound is this near to its best answer. */
  readonly tolerance: number;
  /** It also counts as solved once its bound is down to this, since a better bound would be of no use. */
  readonly sufficientBound: number;
  /** The work that the job may take. */
  readonly allowance: number;
}

export interface PartOutcome {
  readonly best: Assignment;
  readonly bound: number;
  readonly isSolved: boolean;
}
