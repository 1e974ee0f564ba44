/**
 * A stronger bound, good answers and a proof, for knapsacks that hold only a few sets.
 *
 * Column generation solves the relaxation over fillings. Its prices give each filling a regret: how far it falls short
 * of its knapsack's best. An answer is worth at most the bound less its fillings' regrets, so a better answer can use
 * only fillings of small regret. Those are listed and branched on (Baldacci, Christofides and Mingozzi, 2008). While
 * they are too many, dives look for a better answer, which shortens the list.
 */
import type { Box } from "../../lp/dual-bound.js";
import { sequence } from "../../model/arrays.js";
import type { Problem } from "../../model/problem.js";
import { advance, effortOf, type Task, within } from "../../model/work.js";
import { BranchAndBound, type BranchModel, CLOSED } from "../proof/branch.js";
import type { Run } from "../run.js";
import { dive } from "./dive.js";
import { keyOf, Master } from "./master.js";
import { assignmentOf, type Filling, FillingProgram } from "./program.js";

/** The first list may hold this many fillings for each knapsack, and each later one twice as many. */
const FIRST_LIST = 60;
const MOST_LISTED = 50_000;

export function* proveByFillings(problem: Problem, run: Run): Task {
  const { keeper, work } = run;
  const master = new Master(problem, run);
  const root = yield* master.solveRoot();
  if (!root) return;
  const rootSize = master.size;
  for (let most = FIRST_LIST * (problem.knapsackCount + 10); ; most = Math.min(MOST_LISTED, 2 * most)) {
    const allowance = 100 * most * master.rows.program.rowLower.length;
    const slack = master.bound - keeper.target;
    const fillings = slack < 0 ? [] : yield* within(listPromising(master, most), work, allowance);
    if (fillings) {
      const tree = new BranchAndBound(fillingModel(problem, fillings, run), keeper, work);
      tree.engine.setBasis(master.basisFor(fillings, keyOf));
      // Once a better answer has halved the slack, a new and shorter list is quicker than the old tree.
      if (yield* advance(tree.run(), work, Infinity, () => master.bound - keeper.target < slack / 2 - 1)) return;
    }
    for (let spent = 0; !fillings && spent < allowance && master.bound - keeper.target === slack; ) {
      if (master.size > 6 * rootSize) master.trim(rootSize);
      spent += 1e4 + (yield* effortOf(dive(master, root), work));
      if (work.due(1e4)) yield;
    }
  }
}

/** Every filling that a better answer could use, or `null` if there are more than `most`. */
function* listPromising(master: Master, most: number): Task<Filling[] | null> {
  const { centre, rows, run } = master;
  const allowed = master.bound - run.keeper.target + 1e-3;
  const listed: Filling[] = [];
  yield* master.eachKnapsack(centre, [], (knapsack, search) => {
    const threshold = (): number =>
      listed.length > most ? Infinity : centre[rows.firstKnapsackRow + knapsack] - allowed;
    return search.search(knapsack, threshold(), (sets) => {
      listed.push({ knapsack, sets });
      run.work.done += 100;
      return threshold();
    });
  });
  return listed.length > most ? null : listed;
}

function fillingModel(problem: Problem, fillings: readonly Filling[], { keeper }: Run): BranchModel {
  const { program, firstFilling } = new FillingProgram(problem, fillings, true);
  const columns = sequence(fillings.length).map((f) => firstFilling + f);
  return {
    program,
    tiers: [sequence(problem.setCount), columns],
    *settle(values: Float64Array, { lower, upper }: Box): Task<number> {
      const used = columns.filter((column) => values[column] > 0.5);
      keeper.offer(
        problem,
        assignmentOf(
          problem,
          Array.from(used, (column) => fillings[column - firstFilling]),
        ),
      );
      yield;
      const isFree = (column: number): boolean => lower[column] < upper[column];
      return used.find(isFree) ?? columns.find(isFree) ?? CLOSED;
    },
  };
}
