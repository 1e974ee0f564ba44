/** What the average solution of the Lagrangian relaxation suggests for an answer. */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { indicesWhere, sortBy, tabulate } from "../../../base/arrays.js";
import type { Bounder } from "../bound/bounder.js";
import type { Domain } from "../bound/domain.js";
import type { FleetRanges } from "../bound/fleet-ranges.js";

export interface Guide {
  /** By facility: the slots to open, and the price of a unit of cost. */
  readonly fleet: Int32Array;
  readonly costPrice: Float64Array;
  /** By item: the facility that takes most of it, or `facilityCount` if it mostly stays out, or −1 if no way takes half. */
  readonly preferred: Int32Array;
}

/** The bounder must just have bounded these ranges. */
export function guideFrom(bounder: Bounder, ranges: FleetRanges): Guide {
  const { problem, costPrice, work } = bounder.relaxation;
  const { facilityCount, itemCount, copies } = problem;
  const { share, outShare } = bounder.ascent.averages;
  const { arcs } = (bounder.domain as Domain).network;
  const fleet = roundedFleet(bounder, ranges);
  const preferred = new Int32Array(itemCount).map((_, item) =>
    2 * outShare[item] > copies[item] ? facilityCount : -1,
  );
  for (let k = 0; k < facilityCount; k++)
    for (let arc = arcs.start[k]; arc < arcs.start[k + 1] && fleet[k] > 0; arc++)
      if (2 * share[arc] > copies[arcs.item[arc]]) preferred[arcs.item[arc]] = k;
  work.done += 2 * arcs.size;
  return { fleet, preferred, costPrice: costPrice.slice() };
}

/** Rounds the average fleet down, and then up where it is nearest to that, until there is room. */
function roundedFleet({ relaxation, ascent }: Bounder, { fewest, most }: FleetRanges): Int32Array {
  const { problem, choice } = relaxation;
  const { facilityCount, rows } = problem;
  const { byOpening } = rows;
  const { openShare } = ascent.averages;
  const fleet = fewest.slice(0, facilityCount);
  const rowRoom = rows.capacity.slice();
  let lacking = choice.demand;
  const open = (k: number, slots: number): void => {
    addAmountsOfRow(rowRoom, byOpening, k, -slots);
    lacking -= slots * choice.room[k];
  };
  const openOne = (k: number): boolean => {
    for (let e = byOpening.start[k]; e < byOpening.start[k + 1]; e++)
      if (byOpening.amount[e] > rowRoom[byOpening.index[e]]) return false;
    if (fleet[k] === most[k]) return false;
    fleet[k]++;
    open(k, 1);
    return true;
  };
  for (let k = 0; k < facilityCount; k++) open(k, fleet[k]);
  for (let k = 0; k < facilityCount; k++) while (fleet[k] + 1 <= openShare[k] && openOne(k));
  const shortfall = tabulate(
    facilityCount,
    (k) => fleet[k] - openShare[k] + 1e-3 * Math.atan(choice.value[k] / (problem.charge[k] || 1)),
  );
  const order = sortBy(
    indicesWhere(facilityCount, (k) => fleet[k] < most[k]),
    shortfall,
  );
  for (let hasRoom = false, hasOpened = true; !hasRoom && hasOpened; ) {
    hasOpened = false;
    for (const k of order) {
      hasRoom ||= lacking <= 0 && choice.hasRoom(fleet);
      if (hasRoom && fleet[k] + 0.5 > openShare[k]) break;
      if (openOne(k)) hasOpened = true;
    }
  }
  return fleet;
}
