/** Branch and bound on the number of each kind in each knapsack, for a short manifest with many copies. */

import { BranchAndBound } from "../../../mip/tree/branch-and-bound.js";
import type { Method } from "../../engine/method.js";
import { runSharedTree } from "../../engine/shared-tree.js";
import { hasFewKinds } from "../../formulations/counts/kinds.js";
import { countModel } from "../../formulations/tree-description.js";

export const countBranching: Method = {
  name: "integer branch and bound",
  phase: "proof",
  needs: ["disjoint"],
  appliesTo: ({ problem }) => hasFewKinds(problem),
  *start(problem, run) {
    const { incumbent, work } = run;
    const tree = new BranchAndBound(countModel(problem, run), incumbent, work);
    yield* runSharedTree(run, tree, { kind: "counts", problem }, (bound) => incumbent.tighten(bound));
  },
};
