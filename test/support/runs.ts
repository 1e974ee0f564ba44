import { Keeper } from "../../src/algorithms/state/keeper.js";
import { check } from "../../src/model/check.js";
import { compile } from "../../src/model/problem.js";
import { Random } from "../../src/model/random.js";
import { Work } from "../../src/model/work.js";

export const problemOf = (instance) => compile(check(instance));

/** A run with nothing found yet, for testing one method apart from the others. */
export function runOf(instance) {
  const [problem, work] = [problemOf(instance), new Work()];
  const keeper = new Keeper(problem, work, 0, (j) => j);
  return { problem, work, keeper, random: new Random(1), horizon: 1e7, start: null, explain: () => "no room" };
}
