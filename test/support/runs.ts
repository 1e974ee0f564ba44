import { Incumbent } from "../../src/algorithms/state/incumbent.js";
import { Random } from "../../src/base/random.js";
import { Work } from "../../src/base/work.js";
import { check } from "../../src/check/instance.js";
import { compile } from "../../src/model/problem.js";

export const problemOf = (instance) => compile(check(instance));

/** A run with nothing found yet, for testing one method apart from the others. */
export function runOf(instance) {
  const [problem, work] = [problemOf(instance), new Work()];
  const incumbent = new Incumbent(problem, work, 0, (j) => j);
  return { problem, work, incumbent, random: new Random(1), horizon: 1e7, start: null, explain: () => "no room" };
}
