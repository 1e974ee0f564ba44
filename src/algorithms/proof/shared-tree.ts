import type { Task } from "../../base/work.js";
import type { Run, SharedTree } from "../run.js";
import type { BranchAndBound } from "./branch-and-bound.js";
import type { TreeDescription } from "./tree-description.js";

/** Runs a tree, and lets the team take nodes from it for as long as it runs. */
export function* runSharedTree(
  run: Run,
  tree: BranchAndBound,
  description: TreeDescription,
  onBound: (bound: number) => void,
): Task {
  const shared: SharedTree = { tree, description, weight: run.weight };
  run.team?.trees.add(shared);
  try {
    for (const _ of tree.run(onBound)) {
      shared.weight = run.weight;
      yield;
    }
  } finally {
    run.team?.trees.delete(shared);
  }
}
