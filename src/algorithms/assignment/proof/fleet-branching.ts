/** How a node of the fleet's tree is narrowed and split. */

import type { Task } from "../../../base/work.js";
import type { Bounder } from "../bound/bounder.js";
import type { Domain } from "../bound/domain.js";
import type { FleetRanges } from "../bound/fleet-ranges.js";

/** Where no average is in doubt, the charges alone decide. */
const LEAST_DOUBT = 1e-3;

/** Narrows each range by the ends at which the bound of these prices would pass the cutoff. The bounder must just have raised them. */
export function* fixByProbing(
  { relaxation, domain }: Bounder,
  ranges: FleetRanges,
  prices: Float64Array,
  cutoff: number,
): Task {
  const { choice, problem, work } = relaxation;
  const { fewest, most } = ranges;
  const bound = yield* relaxation.evaluate(domain as Domain, prices);
  const allowed = choice.choose(ranges) + cutoff - bound + relaxation.margin;
  const opened = choice.opened.slice();
  /** The clusters above the facility are not opened along with it here, which can only lower the bound. */
  const isRuledOut = (ends: Int32Array, k: number, end: number): boolean => {
    const before = ends[k];
    ends[k] = end;
    const value = choice.choose(ranges);
    ends[k] = before;
    return value > allowed;
  };
  for (let k = 0; k < problem.facilityCount; k++) {
    if (opened[k] < most[k] && isRuledOut(fewest, k, opened[k] + 1)) most[k] = opened[k];
    if (opened[k] > fewest[k] && isRuledOut(most, k, opened[k] - 1)) fewest[k] = opened[k];
    if (work.due()) yield;
  }
}

/** Splits the range that the average solution is most in doubt about, weighted by its charge, with clusters first. Some node must be free. */
export function split({ relaxation, ascent }: Bounder, ranges: FleetRanges): { node: number; children: FleetRanges[] } {
  const { facilityCount, charge } = relaxation.problem;
  const { openShare } = ascent.averages;
  let [node, highest] = [-1, -1];
  for (let other = charge.length - 1; other >= (node >= facilityCount ? facilityCount : 0); other--) {
    if (!ranges.isFree(other)) continue;
    const fraction = openShare[other] - Math.floor(openShare[other]);
    const score = (Math.min(fraction, 1 - fraction) + LEAST_DOUBT) * (charge[other] + Number.EPSILON);
    if (score > highest) [node, highest] = [other, score];
  }
  const [fewer, more] = [ranges.clone(), ranges.clone()];
  fewer.most[node] = Math.max(ranges.fewest[node], Math.min(ranges.most[node] - 1, Math.floor(openShare[node])));
  more.fewest[node] = fewer.most[node] + 1;
  return { node, children: [fewer, more] };
}
