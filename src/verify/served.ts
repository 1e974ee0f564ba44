/** Checks what a plan of `nearest` says of its distances. */

import { indicesWhere } from "../base/arrays.js";
import { type Decimal, nearestNumber } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import { finish, Work } from "../base/work.js";
import { finder, nameOf } from "../model/checked.js";
import { exactDistance, type Located, type Nearest, visitWithin } from "../model/distances.js";
import type { Measure } from "../model/result.js";
import type { Fault } from "./fault.js";
import { MEAN_TOLERANCE } from "./rules.js";

/** Returns the plan's exact distance. `value` is the profit that it serves, and `present` lists its sets and the existing ones. */
export function checkDistances(
  located: Located,
  measure: Measure,
  plan: Row,
  { service, present, value }: { service: Nearest; present: Int32Array; value: number },
  fault: Fault,
): Decimal {
  const exact = { total: exactDistance(located, service, "total"), worst: exactDistance(located, service, "worst") };
  const truths = {
    distance: nearestNumber(exact[measure]),
    worstDistance: nearestNumber(exact.worst),
    meanDistance: value > 0 ? nearestNumber(exact.total) / value : 0,
  };
  for (const [key, truth] of Object.entries(truths)) {
    const tolerance = key === "meanDistance" ? MEAN_TOLERANCE * truth : 0;
    if (!isAbsent(plan[key]) && !(typeof plan[key] === "number" && Math.abs(plan[key] - truth) <= tolerance))
      fault(key, `is ${show(plan[key])}, but the sets give ${truth}`);
  }
  // Where sites have capacities, the service is the plan's own, and has been checked as it was read.
  if (!located.sites && !isAbsent(plan.served)) checkServed(located, plan.served, service, present, fault);
  return exact[measure];
}

/** Any of an item's nearest sets may be named. */
function checkServed(located: Located, claimed: unknown, service: Nearest, present: Int32Array, fault: Fault): void {
  const entries = (Array.isArray(claimed) ? claimed : []).map((entry): Row => (isRow(entry) ? entry : {}));
  const byItem = new Map(entries.map((entry) => [String(entry.item), entry]));
  const entryOf = (i: number): Row | undefined => byItem.get(String(nameOf(located, "items", i)));
  const findSet = finder(located, "sets");
  const named = Int32Array.from(located.profit, (_, i) => findSet(entryOf(i)?.set));
  const nearest = located.profit.map((_, i) => service.distance[2 * i]);
  const isRight = Uint8Array.from(nearest, (distance, i) => +(distance === Infinity && !entryOf(i)));
  const reach = nearest.map((distance) => (distance < Infinity ? distance * (1 + 1e-9) + Number.MIN_VALUE : 0));
  const compare = (i: number, j: number, distance: number): void => {
    if (j === named[i] && distance === nearest[i] && (entryOf(i)?.distance ?? distance) === distance) isRight[i] = 1;
  };
  finish(visitWithin(located, present, reach, compare, new Work()));
  const wrong = indicesWhere(isRight.length, (i) => !isRight[i]);
  const names = Array.from(wrong.subarray(0, 8), (i) => show(nameOf(located, "items", i)));
  if (wrong.length > 0)
    fault("served", `does not give the nearest set and its distance for ${abridge(names, 8, wrong.length)}`);
  else if (entries.length !== nearest.filter(Number.isFinite).length)
    fault("served", "holds an unknown or a repeated item");
}
