import type { Task } from "../../base/work.js";
import type { BranchAndBound } from "../../mip/tree/branch-and-bound.js";
import type { Run, SharedTree } from "./run.js";

/** Runs a tree, and lets the other threads take nodes from it for as long as it runs. */
export function* runSharedTree<Description extends SharedTree["description"]>(
  { team }: Run,
  tree: BranchAndBound,
  description: Description,
  onBound: (bound: number) => void,
): Task {
  if (!team) return yield* tree.run(onBound);
  const shared: SharedTree = { tree, description, weight: team.turnWeight };
  team.trees.add(shared);
  try {
    for (const _ of tree.run(onBound)) {
      shared.weight = team.turnWeight;
      yield;
    }
  } finally {
    team.trees.delete(shared);
  }
}
