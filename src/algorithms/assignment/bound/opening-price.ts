/**
 * The price of a limit on opening that covers all facilities, as in the p-median problem. The items' prices can rise only if it rises with them, which an ascent would
 * find very slowly. But once the slots' values are known, its best value is simply that of the first slot that no longer fits.
 */

import { sortEntries } from "../../../base/amount-rows.js";
import { memoised } from "../../../base/collections.js";
import type { Work } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";
import type { FleetChoice } from "./fleet-choice.js";
import type { FleetRanges } from "./fleet-ranges.js";

/** The root's tightest upper limit on opening, with what a slot of each facility adds to it. It is `null` if there is none. */
export const rootOpeningRow = /* @__PURE__ */ memoised(findOpeningRow);

function findOpeningRow({
  rows,
  parent,
  facilityCount,
}: AssignmentProblem): { row: number; amount: Float64Array } | null {
  const { start, index, amount } = rows.byOpening;
  const wanted = new Float64Array(rows.capacity.length);
  for (let e = 0; e < index.length; e++) wanted[index[e]] += amount[e] < 0 ? -Infinity : amount[e];
  // Of the limits that can bind, the one that excludes the most facilities comes first.
  const members = new Float64Array(wanted.length);
  for (let e = 0; e < index.length; e++) members[index[e]] += +(amount[e] > 0);
  const excluded = wanted.map((total, row) =>
    total > 0 && rows.node[row] === parent.length - 1 ? members[row] * (1 - rows.capacity[row] / total) : -Infinity,
  );
  const row = excluded.reduce((best, own, at) => (own > excluded[best] ? at : best), 0);
  if (!(excluded[row] > -Infinity)) return null;
  const own = new Float64Array(facilityCount);
  for (let k = 0; k < facilityCount; k++)
    for (let e = start[k]; e < start[k + 1]; e++) if (index[e] === row) own[k] = amount[e];
  return { row, amount: own };
}

export class OpeningPrice {
  private readonly order: Int32Array;
  private readonly key: Float64Array;
  /** The place in `order` of the last facility whose slots break even at the price, or −1. */
  private marginalAt = -1;
  private readonly leastAmount: number;

  private constructor(
    private readonly problem: AssignmentProblem,
    private readonly row: number,
    private readonly amount: Float64Array,
    private readonly choice: FleetChoice,
    private readonly work: Work,
  ) {
    this.order = new Int32Array(amount.length);
    this.key = new Float64Array(amount.length);
    this.leastAmount = amount.reduce((least, own) => (own > 0 ? Math.min(least, own) : least), Infinity);
  }

  static of(problem: AssignmentProblem, choice: FleetChoice, work: Work): OpeningPrice | null {
    const found = rootOpeningRow(problem);
    return found && new OpeningPrice(problem, found.row, found.amount, choice, work);
  }

  /** Changes the price, and the choice's values with it. Returns the size of the terms that this has added. */
  settle(ranges: FleetRanges, prices: Float64Array): number {
    const { problem, amount, order, key, row } = this;
    const { value, room, demand } = this.choice;
    const { fewest, most } = ranges;
    const [before, capacity] = [prices[problem.itemCount + row], problem.rows.capacity[row]];
    this.marginalAt = -1;
    if (ranges.hasFree(problem.facilityCount)) return 0;
    let [count, left, lacking] = [0, capacity, demand];
    for (let k = 0; k < amount.length; k++) {
      left -= fewest[k] * amount[k];
      lacking -= fewest[k] * room[k];
      key[count] = value[k] / amount[k] - before;
      if (fewest[k] < most[k] && amount[k] > 0 && key[count] < 0) order[count++] = k;
    }
    // No more facilities than this can matter, so only the best so many are sorted.
    const sorted = Math.min(count, Math.max(0, Math.floor(left / this.leastAmount)) + 1);
    if (sorted < count) sortEntries(order, key, 0, count, sorted);
    sortEntries(order, key, 0, sorted);
    let price = 0;
    for (let at = 0; at < sorted && this.marginalAt < 0; at++) {
      const k = order[at];
      const slots = Math.min(most[k] - fewest[k], left / amount[k]);
      if (slots < most[k] - fewest[k]) [price, this.marginalAt] = [-key[at], at];
      left -= slots * amount[k];
      lacking -= slots * room[k];
    }
    // Where those slots lack room, the choice opens more, and a higher price may be better. That is left to the ascent.
    if (this.choice.makesRoom && lacking > 0 && price < before) [price, this.marginalAt] = [before, -1];
    for (let k = 0; k < amount.length; k++) value[k] += (price - before) * amount[k];
    value[value.length - 1] -= (price - before) * capacity;
    prices[problem.itemCount + row] = price;
    this.work.done += 10 * amount.length + 10 * count + 30 * sorted;
    return 4 * (price + before) * capacity;
  }

  /** Slots that break even may be open or not. With just as many as the limit allows, the solution asks for no other price. */
  fillUp({ fewest, most }: FleetRanges): void {
    const { amount, order, key } = this;
    const { opened } = this.choice;
    if (this.marginalAt < 0) return;
    let left = this.problem.rows.capacity[this.row];
    for (let k = 0; k < amount.length; k++) left -= amount[k] * opened[k];
    for (let at = this.marginalAt; at >= 0 && key[at] === key[this.marginalAt]; at--) {
      const k = order[at];
      const slots = Math.max(fewest[k], Math.min(most[k], opened[k] + Math.floor(left / amount[k])));
      left -= (slots - opened[k]) * amount[k];
      opened[k] = slots;
    }
  }
}
