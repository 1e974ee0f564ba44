import type { Random } from "../base/random.js";
import type { Work } from "../base/work.js";
import type { Assignment, Problem } from "../model/problem.js";
import type { Progress } from "../model/result.js";
import type { Rounding } from "./paper/round.js";
import type { Incumbent } from "./state/incumbent.js";

/** Everything that belongs to one solve. Nothing is shared between solves. */
export interface Run {
  readonly problem: Problem;
  readonly incumbent: Incumbent;
  readonly work: Work;
  readonly random: Random;
  /** The work that the limits are expected to allow. Phases plan by it; the driver enforces the real limits. */
  readonly horizon: number;
  /** The share of its limit that the run has used. Under a time limit it comes from the clock. */
  readonly usedShare: () => number;
  /** Set once `usedShare` has changed a decision. */
  isHurried: boolean;
  readonly start: Assignment | null;
  /** Words for why these sets, all required, cannot be placed. */
  readonly explain: (sets: Int32Array) => string;
  phase: Progress["phase"];
  lpValue: number | null;
  guarantee: number | null;
  rounding: Rounding | null;
}
