/** PDHG on the extended formulation for prerequisites. It gives a far sharper bound than the plain relaxation, and dives on it give answers. */

import type { Task } from "../../../base/work.js";
import { collapse, totalShares } from "../../../lp/relaxation/budgets.js";
import { Pdhg } from "../../../lp/relaxation/pdhg.js";
import { mostValueAt } from "../../../model/objective.js";
import { prerequisitesOf } from "../../../model/prerequisites.js";
import type { Problem } from "../../../model/problem.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { extendedFormulation } from "../../formulations/extended.js";
import { roundValues } from "../../formulations/sets/root.js";
import { dive, MAX_FAILED_DIVES } from "../search/pdhg-diving.js";
import { offerRecombined } from "../search/recombine.js";

/** PDHG goes on to the first gap before the first dive, and to the second after it, each time for at most this many rounds. */
const GAPS = { rough: 1e-3, sharp: 1e-4 } as const;
const MAX_ROUNDS = 40;

export const extendedRelaxation: Method = {
  name: "extended relaxation",
  phase: "proof",
  needs: ["binary", "overlapping"],
  appliesTo: ({ problem }) => prerequisitesOf(problem) !== null,
  start: relaxAndDive,
};

function* relaxAndDive(problem: Problem, run: Run): Task {
  const { incumbent, work } = run;
  const extended = yield* extendedFormulation(problem, work);
  if (!extended) return;
  const budgets = collapse(extended);
  const method = new Pdhg(extended, budgets, Math.abs(incumbent.objective), work);
  function* sharpen(gap: number): Task {
    for (let round = 0; round < MAX_ROUNDS && method.gap > gap; round++) {
      yield* method.round();
      incumbent.tighten(method.best.bound);
    }
  }
  yield* sharpen(GAPS.rough);
  yield* roundValues(problem, totalShares(budgets, method.placed).subarray(0, problem.setCount), run);
  for (let failures = 0; failures < MAX_FAILED_DIVES; ) {
    const before = incumbent.objective;
    const selection = yield* dive(mostValueAt(extended, incumbent.bound), run);
    // Both problems number the placements of the problem's own sets alike.
    if (selection) yield* offerRecombined(problem, selection.subarray(0, problem.setCount), run);
    failures = incumbent.objective > before ? 0 : failures + 1;
    yield* sharpen(GAPS.sharp);
  }
}
