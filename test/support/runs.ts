import { newRun } from "../../src/algorithms/run.js";
import { Incumbent } from "../../src/algorithms/state/incumbent.js";
import { Random } from "../../src/base/random.js";
import { Work } from "../../src/base/work.js";
import { check } from "../../src/check/instance.js";
import { admit, admitWithTarget } from "../../src/solver/admit.js";

export const problemOf = (instance) => admit(check(instance)).problem;

/** A run with nothing found yet, for testing one method apart from the others. */
export function runOf(instance, target) {
  const problem = target === undefined ? problemOf(instance) : admitWithTarget(check(instance), "auto", target).problem;
  const work = new Work();
  const incumbent = new Incumbent(problem, work, { alternatives: 0, kindOf: (j) => j, dropsIdleSets: true });
  return newRun({ problem, work, incumbent, random: new Random(1), horizon: 1e7, usedShare: () => 0 });
}
