/** Branch and bound on the number of each kind in each knapsack, for a short manifest with many copies. */

import { sum } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import { BranchAndBound } from "../../../mip/tree/branch-and-bound.js";
import type { Problem } from "../../../model/problem.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { runSharedTree } from "../../engine/shared-tree.js";
import { kindsOf } from "../../formulations/counts/kinds.js";
import { CountModel } from "../../formulations/counts/model.js";

/** The program has a column for each kind and knapsack. Beyond this many, the other methods get further. */
const MAX_COLUMNS = 200;
/** Grouping into kinds takes a text for each set, so it is not tried for more sets than this. */
const MAX_SETS = 2000;
/** The method applies if a kind has at least this many copies on average. */
const MIN_COPIES = 1.5;

export const integerBranching: Method = {
  name: "integer branch and bound",
  phase: "proof",
  needs: ["disjoint"],
  appliesTo({ problem }) {
    if (problem.setCount > MAX_SETS) return false;
    const kindCount = kindsOf(problem).length;
    return kindCount * problem.knapsackCount <= MAX_COLUMNS && sum(problem.copies) >= MIN_COPIES * kindCount;
  },

  start: runIntegerBranching,
};

export function* runIntegerBranching(problem: Problem, run: Run): Task {
  const { incumbent, work } = run;
  const tree = new BranchAndBound(new CountModel(problem, run), incumbent, work);
  yield* runSharedTree(run, tree, { kind: "counts", problem }, (bound) => incumbent.tighten(bound));
}
