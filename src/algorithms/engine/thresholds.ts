import { FEW_NEEDS } from "../../lp/relaxation/relaxation.js";

/** The sizes at which the exact methods change course. Tests lower them, so that tiny instances take the paths of large ones. */
export interface Thresholds {
  /** Up to this many nonzeros, the simplex is as quick from a cold start as after PDHG. */
  readonly coldStartNonzeros: number;
  /** With at most this many needs, it is so however many nonzeros there are. */
  readonly fewNeeds: number;
  /** Up to this many sets under one surrogate budget, the whole tree usually costs less than cuts would. */
  readonly maxSetsWithoutCuts: number;
  /** A tree may take this many times the work of its root before it is restarted with more cuts. */
  readonly treeAllowance: number;
  /** A tree is restarted once a better answer leaves only this fraction of its sets free. */
  readonly restartFraction: number;
  /** The root dives for an answer if its program has at most this many nonzeros. On a larger one, annealing is quicker. */
  readonly maxDivingNonzeros: number;
  /** A stage of `nearest` lists at most about this many pairs of an item and a set, which take some hundreds of megabytes. */
  readonly maxListedPairs: number;
  /** With more pairs than this to list, `nearest` first finds an answer without any lists. */
  readonly cheapListedPairs: number;
}

export const THRESHOLDS: Thresholds = {
  coldStartNonzeros: 2500,
  fewNeeds: FEW_NEEDS,
  maxSetsWithoutCuts: 100,
  treeAllowance: 5,
  restartFraction: 0.75,
  maxDivingNonzeros: 12_000,
  maxListedPairs: 20_000_000,
  cheapListedPairs: 2_000_000,
};
