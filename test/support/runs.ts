import { newRun } from "../../src/algorithms/run.js";
import { Incumbent } from "../../src/algorithms/state/incumbent.js";
import { Random } from "../../src/base/random.js";
import { Work } from "../../src/base/work.js";
import { check } from "../../src/check/instance.js";
import { prepare, prepareWithTarget } from "../../src/solver/prepare.js";

export const problemOf = (instance) => prepare(check(instance)).problem;

/** A run with nothing found yet, for testing one method apart from the others. */
export function runOf(instance, target) {
  const problem =
    target === undefined ? problemOf(instance) : prepareWithTarget(check(instance), "auto", target).problem;
  const work = new Work();
  const incumbent = new Incumbent(problem, work, { alternatives: 0, kindOf: (j) => j, dropsRedundantSets: true });
  return newRun({ problem, work, incumbent, random: new Random(1), horizon: 1e7, usedFraction: () => 0 });
}
