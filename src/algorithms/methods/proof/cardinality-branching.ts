/** Cardinality branching, for the multidimensional knapsack problem: one tree for each number of chosen sets. */

import { cardinalityLps } from "../../../lp/relaxation/cardinality.js";
import { WarmEngine } from "../../../lp/simplex/warm.js";
import { BranchAndBound } from "../../../mip/tree/branch-and-bound.js";
import { type Method, NEEDS_OF_MULTIDIMENSIONAL } from "../../engine/method.js";
import { runSharedTree } from "../../engine/shared-tree.js";
import { SetModel } from "../../formulations/sets/model.js";
import { integerProgramOf } from "../../formulations/sets/program.js";
import { coreOf } from "../../presolve/core.js";

export const cardinalityBranching: Method = {
  name: "cardinality branching",
  phase: "proof",
  needs: NEEDS_OF_MULTIDIMENSIONAL,
  appliesTo: ({ isMultidimensional }) => isMultidimensional,
  *start(original, run) {
    const { incumbent, work } = run;
    const problem = yield* coreOf(original, run);
    const relaxations = yield* cardinalityLps(problem, incumbent.cutoff, work);
    for (const [at, { model, program, bound: countBound }] of relaxations.entries()) {
      incumbent.tighten(countBound);
      const integer = { ...integerProgramOf(model), program };
      const tree = new BranchAndBound(
        new SetModel(problem, integer, new WarmEngine(program, work), run),
        incumbent,
        work,
      );
      const next = relaxations[at + 1]?.bound ?? -Infinity;
      yield* runSharedTree(run, tree, { kind: "sets", problem, integer }, (bound) =>
        incumbent.tighten(Math.max(bound, next)),
      );
    }
    incumbent.tighten(-Infinity);
  },
};
