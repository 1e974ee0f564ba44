/** Finds a place for the required sets, or proves that there is none. Every algorithm builds on that placement. */

import { advance, type Task, within } from "../../../base/work.js";
import { collapse } from "../../../lp/relaxation/budgets.js";
import { CoverageProgram } from "../../../lp/relaxation/coverage-program.js";
import { startSimplex } from "../../../lp/relaxation/crossover.js";
import { dualBound } from "../../../lp/simplex/dual-bound.js";
import { flaggedIn } from "../../../model/indices.js";
import { type Assignment, emptyAssignment, type Problem } from "../../../model/problem.js";
import { selectSideRows } from "../../../model/side-rows.js";
import { withoutTarget } from "../../../model/target.js";
import type { Run } from "../../engine/run.js";
import { packExactly, packQuickly } from "../../packing/exact-packing.js";
import { packBestFit } from "../../packing/minimum-slack.js";
import { packByExchanges } from "../../packing/pack-selection.js";
import { restrict } from "../../presolve/restrict.js";
import { Loads } from "../../state/loads.js";
import { shrinkConflict } from "./deletion-filter.js";

/** The work that the exact search gets in its first turn. The repair gets this many times as much, since each of its turns starts anew. */
const FIRST_TURN = 1e5;
const REPAIR_SHARE = 3;
/** The work for showing that fewer sets conflict: for each attempt, and in all. */
const EXPLAINING_WORK = { each: 2.5e5, inAll: 2e7 } as const;

/** Returns `null` after recording in the incumbent why the required sets cannot be placed. */
export function* placeRequired(run: Run): Task<Assignment | null> {
  const { problem, incumbent } = run;
  if (!problem.hasRequired) return emptyAssignment(problem);
  run.monitor.begin("greedy", "bin packing");
  const sets = flaggedIn(problem.required);
  const unplaceable = sets.filter((j) => !problem.usable[j]);
  const packing = unplaceable.length > 0 ? null : (fromStart(run, sets) ?? (yield* decide(run, sets)));
  run.pacing.ignoresLimits = packing !== null;
  if (packing) incumbent.offer(problem, packing);
  else {
    incumbent.infeasibility = run.explain(unplaceable.length > 0 ? unplaceable.subarray(0, 1) : sets);
    if (unplaceable.length === 0) incumbent.infeasibility = run.explain(yield* minimalConflict(run, sets));
  }
  return packing;
}

function fromStart({ problem, start }: Run, sets: Int32Array): Assignment | null {
  if (!start) return null;
  const loads = new Loads(problem);
  loads.adopt(start.map((k, j) => (problem.required[j] ? k : -1)));
  packBestFit(loads, sets);
  return loads.totalHeld === sets.length ? loads.knapsackOf : null;
}

function* decide(run: Run, sets: Int32Array): Task<Assignment | null> {
  const { problem, work } = run;
  const quick = yield* packQuickly(problem, sets, work);
  if (quick) return quick;
  // From here on it is a search, which may never end.
  run.pacing.ignoresLimits = false;
  if (yield* isLpInfeasible(run, sets)) return null;

  let found: Assignment | null = null;
  const exact = (function* (): Task {
    const packing = yield* packExactly(problem, sets, work);
    if (packing !== "infeasible") found = packing;
  })();
  for (let turn = FIRST_TURN; !(yield* advance(exact, work, turn)); turn *= 2) {
    const repaired = yield* within(packByExchanges(problem, sets, run.random, work), work, REPAIR_SHARE * turn);
    if (repaired) return repaired;
  }
  return found;
}

/** Whether the LP relaxation of the packing is infeasible, by a checked Farkas certificate from the simplex. */
function* isLpInfeasible({ problem, work }: Run, sets: Int32Array): Task<boolean> {
  const alone: Problem = yield* restrict(
    {
      ...withoutTarget(problem),
      profit: problem.profit.map(() => 0),
      degrees: null,
      groupRows: null,
      sideRows: selectSideRows(problem.sideRows, new Int32Array(0)),
    },
    sets,
    work,
  );
  const engine = yield* startSimplex(new CoverageProgram(alone, collapse(alone)), null, work);
  const { program } = engine;
  if ((yield* engine.solve()) !== "infeasible") return false;
  const ray = engine.readRay(new Float64Array(program.rowLower.length));
  return dualBound(program, program, ray, new Float64Array(program.objective.length), 0) < 0;
}

/** Drops the sets that the conflict does not need, as far as a little work can show that. */
function* minimalConflict(run: Run, sets: Int32Array): Task<Int32Array> {
  const { problem, work } = run;
  function* stillFails(rest: Int32Array): Task<boolean> {
    if (yield* isLpInfeasible(run, rest)) return true;
    return (yield* within(packExactly(problem, rest, work), work, EXPLAINING_WORK.each)) === "infeasible";
  }
  const cheapestFirst = sets.slice().sort((a, b) => problem.cost[a] - problem.cost[b]);
  return (yield* shrinkConflict(cheapestFirst, stillFails, work, EXPLAINING_WORK.inAll)).sort();
}
