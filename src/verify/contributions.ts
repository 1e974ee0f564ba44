/** Checks what a result says would be lost without each chosen set. */

import { indicesWhere, rowOf } from "../base/arrays.js";
import { type Decimal, decimalOf, nearestNumber, plus, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { isAbsent, isRow } from "../base/values.js";
import { type Checked, finder, nameOf } from "../model/checked.js";
import { type Located, presentSets, serviceOf } from "../model/distances.js";
import { Holdings } from "../model/earning/holdings.js";
import { hasSiteCapacities, type Service, SiteLoads } from "../model/service.js";
import type { Fault } from "./fault.js";

/** `taken` counts the chosen copies of each set. Each copy needs one entry, in any order. */
export function checkContributions(
  checked: Checked,
  taken: Float64Array,
  claimed: unknown,
  fault: Fault,
  service: Service | null = null,
): void {
  if (!Array.isArray(claimed)) return;
  const findSet = finder(checked, "sets");
  const soleProfitOf = soleProfits(checked, taken, service);
  const unlisted = taken.slice();
  for (const [at, entry] of claimed.entries()) {
    const { id, soleProfit } = isRow(entry) ? entry : { id: entry, soleProfit: null };
    const j = findSet(id);
    if (!isRow(entry)) fault(`contributions[${at}]`, `expected an object with an "id", found ${show(entry)}`);
    else if (j < 0 || taken[j] === 0) fault(`contributions[${at}].id`, `${show(id)} is not a chosen set`);
    else if (unlisted[j]-- <= 0) fault(`contributions[${at}].id`, `${show(id)} is listed more often than it is chosen`);
    else if (!isAbsent(soleProfit) && soleProfit !== soleProfitOf(j))
      fault(`contributions[${at}].soleProfit`, `is ${show(soleProfit)}, but should be ${soleProfitOf(j)}`);
  }
  const missing = Array.from(
    indicesWhere(unlisted.length, (j) => unlisted[j] > 0),
    (j) => show(nameOf(checked, "sets", j)),
  );
  if (missing.length > 0) fault("contributions", `has no entry for ${abridge(missing)}`);
}

/** Returns a function that gives the value that would be lost without one copy of a chosen set. Sites with capacities need their `service`. */
export function soleProfits(
  checked: Checked,
  taken: Float64Array,
  service: Service | null = null,
): (j: number) => number {
  const { profit } = checked;
  if (service && hasSiteCapacities(checked))
    return new SiteLoads(checked, service).soleProfits(presentSets(checked, (j) => taken[j] > 0));
  if (checked.degrees) {
    const holdings = new Holdings(
      checked,
      indicesWhere(taken.length, (j) => taken[j] > 0),
    );
    return (j) => nearestNumber(holdings.lossOf(j));
  }
  if (!checked.hasSets && !checked.distances) return (j) => profit[j];
  const totals = new Array<Decimal>(taken.length).fill(ZERO_DECIMAL);
  for (const [i, j] of soleSets(checked, taken).entries())
    if (j >= 0) totals[j] = plus(totals[j], decimalOf(profit[i]));
  return (j) => nearestNumber(totals[j]);
}

const NO_SET = -1;
const SEVERAL_SETS = -2;

/** By item: the only chosen or existing set that covers it or can serve it, or a negative number. */
function soleSets(checked: Checked, taken: Float64Array): Int32Array {
  const isChosen = (j: number): boolean => taken[j] > 0;
  if (checked.distances) {
    const { set } = serviceOf(checked as Located, isChosen);
    return Int32Array.from(checked.profit, (_, i) => (set[2 * i + 1] < 0 ? set[2 * i] : SEVERAL_SETS));
  }
  const sole = new Int32Array(checked.profit.length).fill(NO_SET);
  for (const j of presentSets(checked, isChosen))
    for (const i of rowOf(checked.covers, j)) sole[i] = sole[i] === NO_SET ? j : SEVERAL_SETS;
  return sole;
}
