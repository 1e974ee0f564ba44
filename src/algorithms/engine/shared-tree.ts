import type { Task } from "../../base/work.js";
import type { BranchAndBound } from "../../mip/tree/branch-and-bound.js";
import type { Run, SharedTree } from "./run.js";

/** Runs a tree, and lets the other threads take nodes from it for as long as it runs. */
export function runSharedTree<Description extends SharedTree["description"]>(
  { team }: Run,
  tree: BranchAndBound,
  description: Description,
  onBound: (bound: number) => void,
): Task {
  return team ? team.runTree(tree, description, onBound) : tree.run(onBound);
}
