import type { Random } from "../base/random.js";
import type { Work } from "../base/work.js";
import type { Relaxation } from "../lp/relaxation/relaxation.js";
import type { Assignment, Problem } from "../model/problem.js";
import type { Progress } from "../model/result.js";
import type { Batch } from "./packing/batches.js";
import type { Rounding } from "./paper/round.js";
import type { BranchAndBound } from "./proof/branch-and-bound.js";
import type { TreeDescription } from "./proof/tree-description.js";
import type { Incumbent } from "./state/incumbent.js";

/** A tree whose open nodes other threads may take. */
export interface SharedTree {
  readonly tree: BranchAndBound;
  readonly description: TreeDescription;
  /** Its method's share of the work, when it last had a turn. */
  weight: number;
}

/** The other threads of a run, as far as the algorithms know of them. */
export interface Team {
  /** The number of threads at work, this one included. */
  readonly size: number;
  readonly trees: Set<SharedTree>;
  /** Hears that the portfolio has begun, on this presolved problem. */
  begin(problem: Problem): void;
}

/** Everything that belongs to one solve. Nothing is shared between solves. */
export interface Run {
  readonly problem: Problem;
  readonly incumbent: Incumbent;
  readonly work: Work;
  readonly random: Random;
  /** The work that the limits are expected to allow. Phases plan by it; the driver enforces the real limits. */
  readonly horizon: number;
  /** The share of its limit that the run has used. Under a time limit it comes from the clock. */
  readonly usedFraction: () => number;
  /** Set once `usedFraction` has changed a decision. */
  isClockDependent: boolean;
  readonly start: Assignment | null;
  /** Words for why these sets, all required, cannot be placed. */
  readonly explain: (sets: Int32Array) => string;
  /** Words for why the target is out of reach, given the answer with the most value, or else a bound on it. */
  readonly explainShortfall: (max: Assignment | number) => string;
  readonly team: Team | null;
  /** The share of the method whose turn it is. */
  weight: number;
  phase: Progress["phase"];
  /** While it is set, the driver lets the run go on whatever its limits: the first answer comes before them. */
  owesFirstAnswer: boolean;
  relaxation: Relaxation | null;
  /** The best choice of sets for all capacity as one knapsack, once it is known. */
  surrogateSelection: readonly Batch[] | null;
  /** By set: how many runs of annealing have ended with it. */
  readonly timesChosen: Int32Array;
  lpValue: number | null;
  guarantee: number | null;
  rounding: Rounding | null;
}

type Essentials = "problem" | "incumbent" | "work" | "random" | "horizon" | "usedFraction";

/** A run in which nothing has happened yet. */
export function newRun(given: Pick<Run, Essentials> & Partial<Run>): Run {
  return {
    isClockDependent: false,
    start: null,
    explain: () => "the required sets do not fit",
    explainShortfall: () => "the target is out of reach",
    team: null,
    weight: 1,
    phase: "greedy",
    owesFirstAnswer: false,
    relaxation: null,
    surrogateSelection: null,
    timesChosen: new Int32Array(given.problem.setCount),
    lpValue: null,
    guarantee: null,
    rounding: null,
    ...given,
  };
}
