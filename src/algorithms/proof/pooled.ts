/**
 * For disjoint sets: all capacity as one knapsack. Its optimum bounds the real one, and where a knapsack holds many
 * sets the choice can nearly always be packed, which ends the run with a proof.
 */
import { reduceCapacities } from "../../lp/reduced-capacities.js";
import { indicesWhere, sum } from "../../model/arrays.js";
import type { Problem } from "../../model/problem.js";
import type { Task } from "../../model/work.js";
import type { Run } from "../run.js";
import { type Batch, realise } from "../search/realise.js";
import { solveKnapsack } from "./knapsack.js";

const FIRST_WIDTH = 4096;
const MOST_WIDTH = 2 ** 19;

/** `onChoice` receives each choice, so that a search can go on trying to pack it. */
export function* proveByPooling(problem: Problem, run: Run, onChoice: (batch: Batch) => void): Task {
  const { cost, setProfit, required } = problem;
  const { reduced, ascending } = reduceCapacities(problem);
  const forced = indicesWhere(problem.setCount, (j) => required[j] === 1);
  const room = forced.reduce((left, j) => left - cost[j], sum(reduced));
  const secured = forced.reduce((total, j) => total + setProfit[j], 0);
  const optional = setProfit.map((profit, j) => (required[j] ? 0 : profit));
  for (let width = FIRST_WIDTH; width <= MOST_WIDTH; width *= 5) {
    const { chosen, value, bound } = yield* solveKnapsack(cost, optional, room, width, run.work);
    run.keeper.tighten(secured + bound);
    const sets = new Int32Array(forced.length + chosen.length);
    sets.set(forced);
    sets.set(chosen, forced.length);
    onChoice({ sets, knapsacks: ascending });
    if (secured + value >= run.keeper.target) yield* realise(problem, [{ sets, knapsacks: ascending }], run, 0);
    if (value === bound) return;
  }
}
