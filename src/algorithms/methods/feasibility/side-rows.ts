/** Where greedy breaks a side row: finds some answer that keeps them all, or proves that there is none. */

import { emptyRows, indicesWhere, sequence } from "../../../base/arrays.js";
import { type Task, within } from "../../../base/work.js";
import { type Assignment, assemble, withSideRows } from "../../../model/problem.js";
import { withoutTarget } from "../../../model/target.js";
import { fillAndOffer } from "../../construction/greedy.js";
import type { Run } from "../../engine/run.js";
import { subSolve } from "../../engine/sub-solve.js";
import { Solution } from "../../state/solution.js";
import { presolveAndBranch } from "../proof/branch-and-cut.js";
import { runPlainTree } from "../proof/plain-tree.js";

/** The work for each attempt to show that fewer rows conflict. */
const EXPLAINING_WORK = 3e6;
/** Only this many rows are tried, one after another. */
const MAX_EXPLAINING_ATTEMPTS = 30;

/** Unless it is stopped, this ends with an answer or with the reason why there is none. `base` places the required sets. */
export function* meetSideRows(run: Run, base: Assignment): Task {
  const { problem, incumbent, work } = run;
  const { sideRows } = problem;
  run.monitor.begin("greedy", "feasibility search");
  const mostSlack = sideRows.lower.map((lower) => -lower);
  for (const [e, row] of sideRows.bySet.index.entries()) mostSlack[row] += Math.max(0, sideRows.bySet.amount[e]);
  let conflict = indicesWhere(sideRows.count, (row) => mostSlack[row] < 0).subarray(0, 1);
  if (conflict.length === 0) {
    conflict = sequence(sideRows.count);
    const answer = yield* decide(run, conflict, base);
    if (answer !== "infeasible") {
      incumbent.offer(problem, answer);
      return yield* fillAndOffer(Solution.from(problem, answer), incumbent, work);
    }
  }
  const explain = (): string => run.explainMinimums(conflict.map((row) => sideRows.origin[row]));
  incumbent.infeasibility = explain();
  // A deletion filter leaves out the rows that the conflict does not need.
  for (const candidate of conflict.slice(0, MAX_EXPLAINING_ATTEMPTS)) {
    const rest = conflict.filter((row) => row !== candidate);
    if (rest.length === 0 || (yield* within(decide(run, rest, base), work, EXPLAINING_WORK)) !== "infeasible") continue;
    conflict = rest;
    incumbent.infeasibility = explain();
  }
}

/** Branch and cut with no objective, on the listed rows alone. */
function* decide(run: Run, rows: Int32Array, base: Assignment): Task<Assignment | "infeasible"> {
  const { incumbent } = yield* subSolve(run, {
    problem: assemble({
      ...withSideRows(withoutTarget(run.problem), rows),
      covers: emptyRows(base.length),
      profit: new Float64Array(0),
      profitScale: { step: 1n, places: 0, isRounded: false },
      degrees: null,
    }),
    *solver(inner) {
      yield* fillAndOffer(Solution.from(inner.problem, base), inner.incumbent, inner.work);
      if (!inner.incumbent.hasAnswer) yield* runPlainTree(inner.problem, inner);
      // Where the tree has closed without an answer, the bound is below every answer's objective.
      if (inner.incumbent.bound >= inner.incumbent.cutoff) yield* presolveAndBranch(inner);
    },
    isDone: ({ hasAnswer }) => hasAnswer,
  });
  return incumbent.entries[0]?.assignment ?? "infeasible";
}
