/** The proof for one knapsack with several dense resources: a tree for each number of chosen sets. */

import type { Task } from "../../base/work.js";
import { slicesOf } from "../../lp/relaxation/slices.js";
import { WarmEngine } from "../../lp/simplex/warm.js";
import type { Problem } from "../../model/problem.js";
import { denseResources } from "../../model/resources.js";
import { type Method, SHARE } from "../method.js";
import { coreOf } from "../presolve/core.js";
import type { Run } from "../run.js";
import { BranchAndBound } from "./branch.js";
import { integerProgramOf } from "./integer-program.js";
import { SetModel } from "./set-model.js";
import { withHelp } from "./with-help.js";

/** The tree grows exponentially with the sets times the resources. Up to this product, it ends within a minute. */
const IN_REACH = 800;

export const branchByCount: Method = {
  phase: "proof",
  suits: ({ isMultidimensional }) => isMultidimensional,
  share: ({ problem }) =>
    problem.setCount * denseResources(problem).list.length <= IN_REACH ? SHARE.decisive : SHARE.minor,
  start: proveByCount,
};

export function* proveByCount(whole: Problem, run: Run): Task {
  const { incumbent, work } = run;
  const problem = yield* coreOf(whole, run);
  const slices = yield* slicesOf(problem, incumbent.cutoff, work);
  for (const [at, { model, program, bound: own }] of slices.entries()) {
    incumbent.tighten(own);
    const integer = { ...integerProgramOf(model), program };
    const tree = new BranchAndBound(
      new SetModel(problem, integer, new WarmEngine(program, work), run),
      incumbent,
      work,
    );
    const next = slices[at + 1]?.bound ?? -Infinity;
    yield* withHelp(run, tree, { kind: "sets", problem, integer }, (bound) => incumbent.tighten(Math.max(bound, next)));
  }
  incumbent.tighten(-Infinity);
}
