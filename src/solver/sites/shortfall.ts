/** Says how much can be served, where the capacities put the target of `cheapest` out of reach. */

import { emptyPacking } from "../../algorithms/assignment/model/packing.js";
import { findSites } from "../../algorithms/assignment/siting/strategy.js";
import { Monitor } from "../../algorithms/engine/monitor.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { type Task, within } from "../../base/work.js";
import { compileSites } from "./compile.js";
import { type SiteRun, siteRun } from "./run.js";

/** The search for the most value gets this much work, and this much more for each item. */
const EFFORT = { fixed: 5e7, perItem: 2e4 };

/** Adds to the reason why there is no answer. It first solves for the most value, for a short while. */
export function* explainShortfall(outer: SiteRun): Task {
  const { compiled, incumbent, work, random, pacing, monitor } = outer;
  const { checked, aim } = compiled;
  if (aim.seeks !== "cost") return;
  monitor.begin("search", "feasibility search");
  const run = siteRun(
    { work, random, pacing, monitor: new Monitor(work) },
    compileSites(checked, { seeks: "value" }, work),
    null,
  );
  try {
    const search = findSites(run, { seed: () => emptyPacking(run.problem) });
    yield* within(search, work, EFFORT.fixed + EFFORT.perItem * run.problem.itemCount);
  } finally {
    const best = run.incumbent.answers.at(0);
    const value = best && nearestNumber(run.judge.figureOf(best.packing));
    const most = run.boundOnFigure();
    if (value !== undefined && run.incumbent.isOptimal) incumbent.infeasibility += `; at most ${value} can be served`;
    else if (value !== undefined)
      incumbent.infeasibility += `; ${value} can be served${most < aim.target ? `, and no plan serves more than ${most}` : ""}`;
    if (aim.isImplied)
      incumbent.infeasibility += "; no target was given, so it is all that could be covered if no site were ever full";
  }
}
