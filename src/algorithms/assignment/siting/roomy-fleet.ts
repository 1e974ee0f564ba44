/** A fleet for the first answer where everything must be placed: one with as much room as the rows on opening allow. */

import { sequence, sortBy, tabulate } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import { rootOpeningRow } from "../bound/opening-price.js";
import type { Client, Packing } from "../model/packing.js";
import { type AssignmentProblem, isHeld } from "../model/problem.js";
import { Loading } from "../search/loading.js";

/** The client may refuse this many facilities before the fleet is left as it is. */
const MAX_REFUSALS = 50;

/** It keeps the held facilities of `given`, and adds the others by falling room for their cost. Of equal ones, those of `given` come first, and then any. */
export function roomyFleet(problem: AssignmentProblem, given: Int32Array, { fleets }: Client, random: Random): Packing {
  const { facilityCount, capacity } = problem;
  const loading = new Loading(problem);
  const fleet = [...given.filter((k) => isHeld(problem, k))];
  for (const k of fleet) loading.open(k);
  const amount = rootOpeningRow(problem)?.amount;
  const others = sequence(facilityCount);
  random.shuffle(others);
  const order = Int32Array.from(new Set([...given, ...others]));
  const rank = tabulate(
    facilityCount,
    (at) => -Math.min(Number.MAX_VALUE, capacity[order[at]] / (amount?.[order[at]] ?? 0) || 0),
  );
  let refusals = 0;
  for (const at of sortBy(sequence(facilityCount), rank)) {
    const k = order[at];
    if (!loading.mayOpen(k) || refusals === MAX_REFUSALS) continue;
    if (fleets && !fleets.allows(Int32Array.of(...fleet, k))) refusals++;
    else {
      loading.open(k);
      fleet.push(k);
    }
  }
  return loading.toPacking();
}
