import type { Task } from "../../base/work.js";
import type { Run, SharedTree } from "../run.js";
import type { BranchAndBound } from "./branch.js";
import type { TreeRecipe } from "./recipe.js";

/** Runs a tree, and lets the team take nodes from it for as long as it runs. */
export function* withHelp(run: Run, tree: BranchAndBound, recipe: TreeRecipe, onBound: (bound: number) => void): Task {
  const shared: SharedTree = { tree, recipe, share: run.share };
  run.team?.trees.add(shared);
  try {
    for (const _ of tree.run(onBound)) {
      shared.share = run.share;
      yield;
    }
  } finally {
    run.team?.trees.delete(shared);
  }
}
