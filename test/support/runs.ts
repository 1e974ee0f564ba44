import { Incumbent } from "../../src/algorithms/engine/incumbent.js";
import { Pacing } from "../../src/algorithms/engine/pacing.js";
import { newRun } from "../../src/algorithms/engine/run.js";
import { Random } from "../../src/base/random.js";
import { Work } from "../../src/base/work.js";
import { check } from "../../src/check/instance.js";
import { sideRowsOf } from "../../src/model/side-rows.js";
import { prepare, prepareWithTarget } from "../../src/solver/prepare.js";

export const problemOf = (instance) => prepare(check(instance)).problem;

/** Side rows from `{ amounts, lower }`, with a whole amount of either sign for each set. */
export function sideRowsFrom(rows) {
  const bySet = rows[0].amounts.map((_, j) => [...rows.keys()].filter((row) => rows[row].amounts[j] !== 0));
  return sideRowsOf({
    bySet: {
      start: Int32Array.from({ length: bySet.length + 1 }, (_, j) => bySet.slice(0, j).flat().length),
      index: Int32Array.from(bySet.flat()),
      amount: Float64Array.from(bySet.flatMap((own, j) => own.map((row) => rows[row].amounts[j]))),
    },
    lower: Float64Array.from(rows, ({ lower }) => lower),
    origin: Int32Array.from(rows.keys()),
    places: new Float64Array(rows.length),
    error: new Float64Array(rows.length),
    hasUncertainSigns: false,
  });
}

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
