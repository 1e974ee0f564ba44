import type { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import type { BranchAndBound } from "../../mip/tree/branch-and-bound.js";
import type { Assignment, Problem } from "../../model/problem.js";
import type { RulePlaces } from "../../model/rule-rows.js";
import { Findings } from "./findings.js";
import { Hints } from "./hints.js";
import type { Incumbent } from "./incumbent.js";
import { Monitor } from "./monitor.js";
import type { Pacing } from "./pacing.js";
import type { PartJob, PartOutcome } from "./part-job.js";
import { THRESHOLDS, type Thresholds } from "./thresholds.js";

/** A tree whose open nodes other threads may take. */
export interface SharedTree {
  readonly tree: BranchAndBound;
  /** Plain data from which another thread builds the same tree. Its formulation defines the rest. */
  readonly description: { readonly problem: Problem };
  /** The scheduling weight that its method had at its last turn. */
  weight: number;
}

/** The other threads of a run, as far as the algorithms know of them. */
export interface Team {
  /** The number of threads at work, this one included. */
  readonly size: number;
  /** The scheduling weight of the method whose turn it is. The schedule sets it. */
  turnWeight: number;
  /** Is told of the run that the threads are to help with, and with `null` that it has ended. */
  follow(run: Run | null): void;
  /** Is told that the portfolio has begun, on this presolved problem. */
  begin(problem: Problem): void;
  /** Runs a tree, and lends its nodes to the helpers meanwhile. */
  runTree(tree: BranchAndBound, description: SharedTree["description"], onBound: (bound: number) => void): Task;
  /**
   * Gives a part of a decomposition to a helper, and returns false if none has room. `onDone` gets `null` if the helper is
   * lost.
   */
  lendPart(job: PartJob, onDone: (outcome: PartOutcome | null) => void): boolean;
}

/** What the session gives to the run of any goal. */
export interface Frame {
  readonly work: Work;
  readonly random: Random;
  readonly pacing: Pacing;
  readonly monitor: Monitor;
}

/** What the session and the schedule read of any run. */
export interface BaseRun extends Frame {
  readonly incumbent: Pick<Incumbent, "hasAnswer" | "isOptimal" | "infeasibility" | "openGap" | "step">;
}

/** Everything that belongs to one solve of a coverage problem. Nothing is shared between solves. */
export interface Run extends Frame {
  readonly problem: Problem;
  readonly incumbent: Incumbent;
  readonly hints: Hints;
  readonly findings: Findings;
  readonly thresholds: Thresholds;
  readonly team: Team | null;
  /** The caller's warm start. */
  readonly start: Assignment | null;
  /** Says in words why these sets, all required, cannot be placed. */
  readonly explain: (sets: Int32Array) => string;
  /** Says in words that these rules cannot be met together. */
  readonly explainRules: (places: RulePlaces) => string;
  /** Says in words why the target is out of reach, given the answer with the most value or a bound on that value. */
  readonly explainShortfall: (best: Assignment | number) => string;
}

type Essentials = "problem" | "incumbent" | "work" | "random" | "pacing";

/** A run in which nothing has happened yet. */
export function newRun(given: Pick<Run, Essentials> & Partial<Run>): Run {
  return {
    monitor: new Monitor(given.work),
    hints: new Hints(),
    findings: new Findings(),
    thresholds: THRESHOLDS,
    team: null,
    start: null,
    explain: () => "the required sets do not fit",
    explainRules: () => "the rules cannot be met",
    explainShortfall: () => "the target is out of reach",
    ...given,
  };
}
