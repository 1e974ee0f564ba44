/**
 * Branch and bound with no cuts, on a dense tableau. In a cold process it has proved most tiny problems before the sparse
 * simplex and the cuts would be compiled. Its bounds are as rigorous as those of any other tree.
 */

import { effortOf, type Task } from "../../../base/work.js";
import { collapse } from "../../../lp/relaxation/budgets.js";
import { CoverageProgram } from "../../../lp/relaxation/coverage-program.js";
import type { Program } from "../../../lp/simplex/program.js";
import { MAX_TABLEAU_ENTRIES, suitsTableau, Tableau } from "../../../lp/simplex/tableau.js";
import { BranchAndBound, type BranchModel } from "../../../mip/tree/branch-and-bound.js";
import type { Problem } from "../../../model/problem.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { hasFewKinds } from "../../formulations/counts/kinds.js";
import { CountModel } from "../../formulations/counts/model.js";
import { countProgram } from "../../formulations/counts/program.js";
import { SetModel } from "../../formulations/sets/model.js";
import { integerProgramOf } from "../../formulations/sets/program.js";

/** A tree that has not ended after this much work needs cuts or strong branching. */
const ALLOWANCE = 2e7;

export const plainTree: Method = {
  name: "plain branch and bound",
  phase: "proof",
  needs: ["one row for each item"],
  start: runPlainTree,
};

/** Whether the program is worth building, to see if it fits a tableau. */
export function maySuitTableau(problem: Problem): boolean {
  return problem.nonzeroCount + problem.setCount <= MAX_TABLEAU_ENTRIES || hasFewKinds(problem);
}

/** It does nothing unless the program is tiny. */
export function* runPlainTree(problem: Problem, run: Run): Task {
  const { incumbent, work } = run;
  const model = maySuitTableau(problem) && modelOf(problem, run);
  if (!model) return;
  const tree = new BranchAndBound(model, incumbent, work);
  yield* effortOf(
    tree.run((bound) => incumbent.tighten(bound)),
    work,
    ALLOWANCE,
  );
}

function modelOf(problem: Problem, run: Run): BranchModel | null {
  const { work } = run;
  if (hasFewKinds(problem)) {
    const program = countProgram(problem);
    return suitsTableau(program) ? new CountModel(problem, new Tableau(withScaledRows(program), work), run) : null;
  }
  const model = new CoverageProgram(problem, collapse(problem));
  return suitsTableau(model.program)
    ? new SetModel(problem, integerProgramOf(model), new Tableau(withScaledRows(model.program), work), run)
    : null;
}

/** The tableau does not scale, so each row is divided by a power of two near its largest entry. That rounds nothing. */
function withScaledRows(program: Program): Program {
  const { values, rowIndex, rowLower, rowUpper } = program;
  const size = new Float64Array(rowLower.length).fill(1);
  for (let e = 0; e < values.length; e++) size[rowIndex[e]] = Math.max(size[rowIndex[e]], Math.abs(values[e]));
  const divisor = size.map((largestEntry) => 2 ** Math.floor(Math.log2(largestEntry)));
  const scaled = (ends: Float64Array): Float64Array => ends.map((end, row) => end / divisor[row]);
  return {
    ...program,
    values: values.map((value, e) => value / divisor[rowIndex[e]]),
    rowLower: scaled(rowLower),
    rowUpper: scaled(rowUpper),
  };
}
