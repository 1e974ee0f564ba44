/** Greedy insertion for a problem with rules on what stays out. While a rule is broken, its price rises, which makes leaving out the items that it needs dearer. */

import { weightedSumOfRow } from "../../../base/amount-rows.js";
import { largest } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { Packing } from "../model/packing.js";
import { type AssignmentProblem, assignmentProblem } from "../model/problem.js";
import { Insertion } from "./insertion.js";
import { Loading } from "./loading.js";

const MAX_ATTEMPTS = 12;
/** A broken rule's price grows by this factor with each attempt. */
const GROWTH = 3;

/** Returns a packing that keeps all limits and rules, if it finds one. */
export function* insertByRules(problem: AssignmentProblem, work: Work): Task<Packing | null> {
  const { rows, leaveCharge, charge } = problem;
  const { index, amount } = rows.byLeaving;
  const prices = new Float64Array(rows.capacity.length);
  // A first price makes the rule's largest term worth the largest loss, or a tenth of the dearest slot.
  const worth = Math.max(largest(leaveCharge.filter(Number.isFinite)), largest(charge) / 10) || 1;
  const largestTerm = new Float64Array(prices.length);
  for (let e = 0; e < index.length; e++) largestTerm[index[e]] = Math.max(largestTerm[index[e]], Math.abs(amount[e]));
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const priced = leaveCharge.map((loss, item) => Math.max(0, loss + weightedSumOfRow(prices, rows.byLeaving, item)));
    const loading = new Loading(assignmentProblem({ ...problem, leaveCharge: priced }));
    if (!(yield* new Insertion(loading, work).run())) return null;
    if (loading.rowSlack.every((slack) => slack >= 0)) return loading.toPacking();
    for (const [row, slack] of loading.rowSlack.entries())
      if (slack < 0 && largestTerm[row] > 0) prices[row] = GROWTH * prices[row] || worth / largestTerm[row];
  }
  return null;
}
