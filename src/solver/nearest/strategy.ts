/** The strategy of `nearest`: any answer that serves every item, and then the search for its measure. */

import { BestFit } from "../../algorithms/state/best-fit.js";
import { Loads } from "../../algorithms/state/loads.js";
import { indicesWhere } from "../../base/arrays.js";
import { abridge, show } from "../../base/errors.js";
import { finish, type Task } from "../../base/work.js";
import { nameOf } from "../../model/checked.js";
import { nearestAmong, presentSets } from "../../model/distances.js";
import { emptyAssignment } from "../../model/problem.js";
import type { Measure } from "../../model/result.js";
import { furtherRulesText } from "../../model/rule-texts.js";
import { leastWorst } from "./center.js";
import { CoverDecisions } from "./cover.js";
import { leastTotal } from "./median.js";
import type { NearestRun } from "./nearest-run.js";

/** Once there is an answer, the first construction may ignore the limits for only this much work, about a tenth of a second. */
const FIRST_ANSWER_WORK = 3e7;

export function* findNearest(run: NearestRun, measure: Measure): Task {
  const { incumbent, work, outer } = run;
  const decisions = new CoverDecisions(run);
  if (!incumbent.hasAnswer) run.monitor.creditTo("greedy", () => offerOneSet(run));
  if (!incumbent.hasAnswer) {
    const decision = yield* decisions.decide(Infinity, Infinity);
    if (decision.verdict === "no") {
      incumbent.infeasibility = decision.reason ?? explainUnserved(run);
      run.offerPrices({ bound: 0, prices: decision.prices });
    }
  }
  if (!incumbent.hasAnswer || incumbent.isOptimal) return;
  outer.pacing.ignoresLimits = true;
  yield;
  for (const _ of measure === "total" ? leastTotal(run) : leastWorst(run, decisions)) {
    outer.pacing.ignoresLimits &&= work.done < FIRST_ANSWER_WORK;
    yield;
  }
}

/** Where every set can serve every item and no rule is in the way, any one set is an answer. The cheapest leaves most room. */
function offerOneSet(run: NearestRun): void {
  const { problem } = run.bare;
  const leaders = run.usable.filter((j) => problem.usable[j] === 1);
  if (leaders.length === 0) return;
  const j = leaders.reduce((least, other) => (problem.cost[other] < problem.cost[least] ? other : least));
  run.offer(emptyAssignment(problem).fill(new BestFit(new Loads(problem)).find(j), j, j + 1));
}

function explainUnserved({ located, isUsable, work }: NearestRun): string {
  const allowed = presentSets(located, (j) => isUsable[j] === 1);
  const { set } = finish(nearestAmong(located, allowed, 1, work));
  const lost = indicesWhere(set.length, (i) => set[i] < 0 && located.profit[i] > 0);
  const names = Array.from(lost.subarray(0, 8), (i) => show(nameOf(located, "items", i)));
  if (allowed.length === 0) return "no set fits within the limits, so no item can be served";
  if (lost.length > 0) return `no set that may be chosen can serve ${abridge(names, 8, lost.length)}`;
  const further = furtherRulesText(located);
  return `no choice of sets within the limits${further ? ` and ${further}` : ""} can serve every item`;
}
