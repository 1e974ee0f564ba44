/** What another thread needs to build the same tree: plain data. */

import type { Work } from "../../base/work.js";
import type { Problem } from "../../model/problem.js";
import type { Incumbent } from "../state/incumbent.js";
import { BranchAndBound } from "./branch-and-bound.js";
import type { IntegerProgram } from "./integer-program.js";
import { engineFor } from "./integer-program.js";
import type { PatternTreeDescription } from "./patterns/model.js";
import { patternModel } from "./patterns/model.js";
import { SetModel } from "./set-model.js";

export type TreeDescription =
  { readonly kind: "sets"; readonly problem: Problem; readonly integer: IntegerProgram } | PatternTreeDescription;

export function treeFrom(description: TreeDescription, incumbent: Incumbent, work: Work): BranchAndBound {
  const model =
    description.kind === "patterns"
      ? patternModel(description, { incumbent, work })
      : new SetModel(description.problem, description.integer, engineFor(description.integer, work), {
          incumbent,
          work,
        });
  return new BranchAndBound(model, incumbent, work);
}
