/** What another thread needs to build the same tree: plain data. */

import type { Work } from "../../base/work.js";
import { WarmEngine } from "../../lp/simplex/warm.js";
import { BranchAndBound, type BranchModel } from "../../mip/tree/branch-and-bound.js";
import type { Problem } from "../../model/problem.js";
import type { Incumbent } from "../engine/incumbent.js";
import { CountModel } from "./counts/model.js";
import { countProgram } from "./counts/program.js";
import { type PatternTreeDescription, patternModel } from "./patterns/model.js";
import { SetModel } from "./sets/model.js";
import { engineFor, type IntegerProgram } from "./sets/program.js";

export type TreeDescription =
  | { readonly kind: "sets"; readonly problem: Problem; readonly integer: IntegerProgram }
  | { readonly kind: "counts"; readonly problem: Problem }
  | PatternTreeDescription;

/** The model of the tree on counts, with the sparse simplex. */
export function countModel(problem: Problem, run: { incumbent: Incumbent; work: Work }): BranchModel {
  return new CountModel(problem, new WarmEngine(countProgram(problem), run.work), run);
}

function modelFrom(description: TreeDescription, run: { incumbent: Incumbent; work: Work }): BranchModel {
  if (description.kind === "patterns") return patternModel(description, run);
  if (description.kind === "counts") return countModel(description.problem, run);
  return new SetModel(description.problem, description.integer, engineFor(description.integer, run.work), run);
}

export function treeFrom(description: TreeDescription, incumbent: Incumbent, work: Work): BranchAndBound {
  return new BranchAndBound(modelFrom(description, { incumbent, work }), incumbent, work);
}
