import { Incumbent } from "../../src/algorithms/engine/incumbent.js";
import { Pacing } from "../../src/algorithms/engine/pacing.js";
import { newRun } from "../../src/algorithms/engine/run.js";
import { Random } from "../../src/base/random.js";
import { Work } from "../../src/base/work.js";
import { check } from "../../src/check/instance.js";
import { prepare, prepareWithTarget } from "../../src/solver/prepare.js";

export const problemOf = (instance) => prepare(check(instance)).problem;

/** A run with nothing found yet, for testing one method apart from the others. */
export function runOf(instance, target, { dropsRedundantSets = true, pausesOften = false } = {}) {
  const { problem } =
    target === undefined ? prepare(check(instance)) : prepareWithTarget(check(instance), "auto", target);

  const work = new Work();
  // A tiny problem is solved within one slice, so without this a test would never see it half done.
  if (pausesOften) work.due = (amount) => Work.prototype.due.call(work, amount) || true;
  const incumbent = new Incumbent(problem, work, {
    dropsRedundantSets,
  });
  return newRun({ problem, work, incumbent, random: new Random(1), pacing: new Pacing(1e7, () => 0) });
}
