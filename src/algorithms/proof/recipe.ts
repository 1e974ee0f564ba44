/** What another thread needs to build the same tree: plain data. */

import type { Work } from "../../base/work.js";
import type { Problem } from "../../model/problem.js";
import type { Incumbent } from "../state/incumbent.js";
import { BranchAndBound } from "./branch.js";
import type { IntegerProgram } from "./integer-program.js";
import { engineFor } from "./integer-program.js";
import type { PatternRecipe } from "./patterns/model.js";
import { patternModel } from "./patterns/model.js";
import { SetModel } from "./set-model.js";

export type TreeRecipe =
  { readonly kind: "sets"; readonly problem: Problem; readonly integer: IntegerProgram } | PatternRecipe;

export function treeFrom(recipe: TreeRecipe, incumbent: Incumbent, work: Work): BranchAndBound {
  const model =
    recipe.kind === "patterns"
      ? patternModel(recipe, { incumbent, work })
      : new SetModel(recipe.problem, recipe.integer, engineFor(recipe.integer, work), { incumbent, work });
  return new BranchAndBound(model, incumbent, work);
}
