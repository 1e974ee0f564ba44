/** Where greedy misses a minimum: finds some answer that meets them all, or proves that there is none. */

import { emptyRows, indicesWhere, sequence } from "../../../base/arrays.js";
import { type Task, within } from "../../../base/work.js";
import { type Assignment, assemble, type Problem } from "../../../model/problem.js";
import { type ScaledMinimums, shortfallsOf } from "../../../model/side-rows.js";
import { fillAndOffer } from "../../construction/greedy.js";
import { Incumbent } from "../../engine/incumbent.js";
import type { Run } from "../../engine/run.js";
import { presolveSets } from "../../presolve/presolve.js";
import { Solution } from "../../state/solution.js";
import { runBranchAndCut } from "../proof/branch-and-cut.js";

/** The work for each attempt to show that fewer minimums conflict. */
const EXPLAINING_WORK = 3e6;
/** Only this many minimums are tried, one after another. */
const MAX_EXPLAINING_ATTEMPTS = 30;

/** Unless it is stopped, this ends with an answer or with the reason why there is none. `base` places the required sets. */
export function* meetMinimums(run: Run, minimums: ScaledMinimums, base: Assignment): Task {
  const { problem, incumbent, work } = run;
  run.monitor.begin("greedy", "feasibility search");
  const lackingWithAll = shortfallsOf(
    minimums,
    Int32Array.from(problem.usable, (usable) => usable - 1),
  );
  let conflict = indicesWhere(lackingWithAll.length, (at) => lackingWithAll[at] > 0).subarray(0, 1);
  if (conflict.length === 0) {
    conflict = sequence(minimums.need.length);
    const answer = yield* decide(run, minimums, conflict, base);
    if (answer !== "infeasible") {
      incumbent.offer(problem, answer);
      return yield* fillAndOffer(Solution.from(problem, answer), incumbent, work);
    }
  }
  incumbent.infeasibility = run.explainMinimums(conflict);
  // A deletion filter leaves out the minimums that the conflict does not need.
  for (const candidate of conflict.slice(0, MAX_EXPLAINING_ATTEMPTS)) {
    const rest = conflict.filter((at) => at !== candidate);
    if (rest.length === 0 || (yield* within(decide(run, minimums, rest, base), work, EXPLAINING_WORK)) !== "infeasible")
      continue;
    conflict = rest;
    incumbent.infeasibility = run.explainMinimums(conflict);
  }
}

/** Branch and cut with no objective, on the listed minimums alone. */
function* decide(
  outer: Run,
  minimums: ScaledMinimums,
  listed: Int32Array,
  base: Assignment,
): Task<Assignment | "infeasible"> {
  const { work } = outer;
  const problem: Problem = assemble({
    ...outer.problem,
    covers: emptyRows(base.length),
    profit: new Float64Array(0),
    profitScale: { step: 1n, places: 0, isRounded: false },
    degrees: null,
    target: null,
    minimums: { ...minimums, need: minimums.need.map((need, at) => (listed.includes(at) ? need : 0)) },
  });
  const incumbent = new Incumbent(problem, work, { alternatives: 0, kindOf: (j) => j, dropsRedundantSets: true });
  yield* fillAndOffer(Solution.from(problem, base), incumbent, work);
  const tree = runBranchAndCut(yield* presolveSets(problem, work), { ...outer, problem, incumbent, team: null });
  while (!incumbent.hasAnswer && !tree.next().done) yield;
  tree.return();
  return incumbent.entries[0]?.assignment ?? "infeasible";
}
