/** Judges packings on the caller's own numbers. */

import type { PackingJudge } from "../../algorithms/assignment/incumbent.js";
import { measuringWork, type Packing } from "../../algorithms/assignment/model/packing.js";
import { unitCount } from "../../algorithms/assignment/model/problem.js";
import { memoised } from "../../base/collections.js";
import { decimalOf, exceeds, plus } from "../../base/decimal-sum.js";
import type { Work } from "../../base/work.js";
import { type Load, loadsByNode, placedCopies, totalsOf, usageFinder } from "../../model/assign-loads.js";
import type { Assignable } from "../../model/assign-terms.js";
import { ruleTotals } from "../../model/linear-rules.js";
import type { Compiled } from "./compile.js";
import { loadsOf } from "./loads.js";

/** Working on the caller's numbers takes this many times as long as measuring a packing. */
const EXACT_FACTOR = 20;

function keepsLimits(checked: Assignable, loads: readonly Load[]): boolean {
  const { limits, tree } = checked;
  const usageOf = usageFinder(checked);
  const keeps = (node: number, inside: readonly Load[]): boolean =>
    usageOf(node, inside).every(
      ([limit, used]) => limits.capacity[limit] === Infinity || !exceeds(used, decimalOf(limits.capacity[limit])),
    );
  return (
    loads.every((load) => keeps(load.knapsack, [load])) &&
    loadsByNode(checked, loads).every((inside, node) => node < tree.knapsackCount || keeps(node, inside))
  );
}

function keepsRules(checked: Assignable, loads: readonly Load[]): boolean {
  const { linearRules } = checked;
  const totals = ruleTotals(linearRules, placedCopies(checked, loads));
  return linearRules.list.every(({ lower }, at) => !exceeds(lower, totals[at]));
}

export function judgeOf(compiled: Compiled, work: Work): PackingJudge {
  const { checked, origin, problem, isRounded, roundingError, worst } = compiled;
  const loadsIn = (packing: Packing): Load[] => {
    work.done += EXACT_FACTOR * measuringWork(problem);
    return loadsOf(compiled, packing, origin?.loads ?? []);
  };
  return {
    worst,
    areTiesTrue: !checked.together && !origin?.moveCharge,
    accepts(packing, usage) {
      const isNearLimit = isRounded && !usage.fits(roundingError * (unitCount(problem) + checked.cost.length));
      if (!isNearLimit && checked.linearRules.list.length === 0) return true;
      const loads = loadsIn(packing);
      return keepsRules(checked, loads) && (!isNearLimit || keepsLimits(checked, loads));
    },
    exactCharge: memoised((packing: Packing) => {
      const { charge, lost } = totalsOf(checked, loadsIn(packing), origin);
      return plus(charge, lost);
    }),
  };
}
