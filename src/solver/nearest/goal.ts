/** The goal of `nearest`. */

import { emptyRows } from "../../base/arrays.js";
import { totalProfit } from "../../model/checked.js";
import type { Located } from "../../model/distances.js";
import type { Measure, NearestResult } from "../../model/result.js";
import { leadersOnly } from "../../model/together.js";
import { explainConflict } from "../conflict.js";
import { beginRun, defaultWorkLimit, type Goal } from "../goal.js";
import type { SolveOptions } from "../options.js";
import type { Name } from "../plan.js";
import { explainRules } from "../rule-conflict.js";
import { readStart } from "../start.js";
import { DistanceJudge } from "./distance-judge.js";
import { NearestRun, prepareAsCoverage } from "./nearest-run.js";
import { nearestResultOf } from "./result.js";
import { findNearest } from "./strategy.js";

/** How to find the nearest sites. `algorithm` is `auto` or `greedy`. */
export interface NearestOptions extends SolveOptions {
  /** Default `total`. */
  measure?: Measure;
}

/** Checking the last answer and writing the result take about a millisecond for this many items. */
const ITEMS_PER_MS = 80;
/** For the default limit on work, each item counts as this many nonzeros. */
const NONZEROS_PER_ITEM = 40;
/** Distances from positions are long decimals, and the last step of a proof is a node for each chosen set. */
const GRACE_FACTOR = 4;

export function nearestGoal(located: Located, options: NearestOptions): Goal<NearestResult<Name>> {
  const { profit, cost } = located;
  const { measure = "total", start } = options;
  const bare = prepareAsCoverage(located, { covers: emptyRows(cost.length), profit: new Float64Array(0) });
  const total = totalProfit(located);
  // The session asks for these in this order.
  let judge: DistanceJudge;
  let run: NearestRun;
  return {
    checked: located,
    defaultWorkLimit: defaultWorkLimit({ nonzeroCount: NONZEROS_PER_ITEM * profit.length, setCount: cost.length }),
    writingMs: profit.length / ITEMS_PER_MS,
    graceFactor: GRACE_FACTOR,
    begin(frame, team) {
      judge = new DistanceJudge(located, measure, frame.work);
      return beginRun(
        {
          ...frame,
          team,
          problem: bare.problem,
          start: start ? leadersOnly(bare.problem.exact.ties, readStart(located, start)) : null,
          explain: (sets) => explainConflict(located, sets),
          explainRules: (places) => explainRules(located, places),
        },
        { judge, alternatives: options.alternatives },
      );
    },
    strategy(outer) {
      run = new NearestRun(outer, located, bare, judge, options.algorithm === "greedy");
      return findNearest(run, measure);
    },
    fallback: () => run.completeCertificate(),
    gapBase: ({ objective }) => -objective,
    figures: ({ hasAnswer }) =>
      hasAnswer ? { value: total, distance: run.distance, bound: run.bound } : { value: 0, bound: run.bound },
    result: (_, ending) => nearestResultOf(run, measure, ending),
  };
}
