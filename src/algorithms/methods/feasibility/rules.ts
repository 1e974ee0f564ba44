/** Where greedy breaks a side row or a group row: finds some answer that keeps them all, or proves that there is none. */

import { emptyRows, indicesWhere, sequence } from "../../../base/arrays.js";
import { type Task, within } from "../../../base/work.js";
import { flaggedIn } from "../../../model/indices.js";
import { type Assignment, assemble, type Problem } from "../../../model/problem.js";
import { lowerEnds, placesOfRows, slacksAt, withRows } from "../../../model/rule-rows.js";
import { extremeSlacks } from "../../../model/side-rows.js";
import { wantedValue, withoutTarget } from "../../../model/target.js";
import { fill, fillAndOffer } from "../../construction/greedy.js";
import type { Run } from "../../engine/run.js";
import { runSchedule } from "../../engine/schedule.js";
import { SHARE } from "../../engine/share.js";
import { type SubSolve, subSolve } from "../../engine/sub-solve.js";
import { Exchange } from "../../packing/exchange.js";
import { Solution } from "../../state/solution.js";
import { branchAndCut, presolveAndBranch } from "../proof/branch-and-cut.js";
import { runPlainTree } from "../proof/plain-tree.js";
import { exchangeSearch } from "../search/exchange-rounds.js";
import { shrinkConflict } from "./deletion-filter.js";
import { meetGroupRows } from "./group-rows.js";

/** The work for showing that fewer rows conflict: for each attempt, and in all. Each also gets as much as the first proof took. */
const EXPLAINING_WORK = { each: 3e6, inAll: 1e8 } as const;

/** Unless it is stopped, this ends with an answer or with the reason why there is none. `base` places the required sets. */
export function* meetRules(run: Run, base: Assignment): Task {
  const { problem, incumbent, work } = run;
  const blame = (rows: Int32Array): void => {
    incumbent.infeasibility = run.explainRules(placesOfRows(problem, rows));
  };
  run.monitor.begin("greedy", "feasibility search");
  const hopeless = hopelessRows(problem);
  if (hopeless.length > 0) return blame(hopeless.subarray(0, 1));
  const all = sequence(lowerEnds(problem).length);
  const before = work.done;
  const answer = yield* decide(run, all, base, (inner) => {
    // With group rows the search keeps the items, so its prices may bound this run's value too.
    if (problem.groupRows && inner.problem.objective === problem.objective)
      incumbent.offerMultipliers(inner.certificate);
  });
  if (answer !== "infeasible") {
    incumbent.offer(problem, answer);
    return yield* fillAndOffer(Solution.from(problem, answer), incumbent, work);
  }
  blame(all);
  const proofWork = work.done - before;
  function* stillFails(rest: Int32Array): Task<boolean> {
    const fails =
      rest.length > 0 &&
      (yield* within(decide(run, rest, base), work, proofWork + EXPLAINING_WORK.each)) === "infeasible";
    if (fails) blame(rest);
    return fails;
  }
  yield* shrinkConflict(all, stillFails, work, proofWork + EXPLAINING_WORK.inAll);
}

/** The rows that no selection keeps, whatever the limits and the other rows are. */
function hopelessRows(problem: Problem): Int32Array {
  const { sideRows, setCount, usable } = problem;
  const everySet = Int32Array.from(usable, (isUsable) => isUsable - 1);
  const mostSlack = slacksAt(problem, everySet);
  // A group row is best off with every set, but a side row only with those that help it.
  mostSlack.set(extremeSlacks(sideRows, new Uint8Array(setCount), usable, 1));
  return indicesWhere(mostSlack.length, (row) => mostSlack[row] < 0);
}

/**
 * The problem of keeping the listed rows. It drops the items, which would slow the LP, unless a group row needs them. Disjoint sets keep
 * their profits, since those cost the LP no rows and break the ties among its vertices.
 */
function feasibilityProblem(problem: Problem, rows: Int32Array): Problem {
  const listed = withRows(withoutTarget(problem), rows);
  if (listed.groupRows || listed.disjoint) return listed;
  return assemble({
    ...listed,
    covers: emptyRows(problem.setCount),
    profit: new Float64Array(0),
    profitScale: { step: 1n, places: 0, isRounded: false },
    degrees: null,
  });
}

/** `conclude` gets the last state of the search. */
function* decide(
  run: Run,
  rows: Int32Array,
  base: Assignment,
  conclude?: SubSolve["conclude"],
): Task<Assignment | "infeasible"> {
  const { incumbent } = yield* subSolve(run, {
    problem: feasibilityProblem(run.problem, rows),
    *solver(inner) {
      inner.incumbent.expectAtLeast(wantedValue(inner.problem));
      yield* fillAndOffer(Solution.from(inner.problem, base), inner.incumbent, inner.work);
      if (!inner.incumbent.hasAnswer) yield* runPlainTree(inner.problem, inner);
      if (inner.incumbent.hasAnswer || inner.incumbent.isRefuted) return;
      yield* inner.problem.groupRows ? meetGroupRows(inner) : meetSideRows(inner, base);
    },
    isDone: ({ hasAnswer, isRefuted }) => hasAnswer || isRefuted,
    conclude,
  });
  return incumbent.entries[0]?.assignment ?? "infeasible";
}

/** The tree takes turns with the exchange search, which is often far quicker to meet equations, but refutes nothing. */
function meetSideRows(run: Run, base: Assignment): Task {
  const { problem, incumbent, work, random } = run;
  function* searchFromGreedy(): Task {
    const solution = Solution.from(problem, base);
    yield* fill(solution, work);
    const candidates = flaggedIn(problem.usable);
    yield* new Exchange(solution, candidates, random).run(incumbent, work, Infinity);
  }
  return runSchedule(problem, run, [
    { ...branchAndCut, start: () => presolveAndBranch(run), share: () => SHARE.main },
    { ...exchangeSearch, appliesTo: () => true, start: searchFromGreedy, share: () => SHARE.main },
  ]);
}
