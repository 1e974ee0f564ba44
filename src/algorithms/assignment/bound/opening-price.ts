/**
 * The price of a limit on opening that covers all facilities, as in the p-median problem. The items' prices can rise only if it rises with them, which an ascent would
 * find very slowly. But once the slots' values are known, its best value is simply that of the first slot that no longer fits.
 */

import { sortEntries } from "../../../base/amount-rows.js";
import { tabulate } from "../../../base/arrays.js";
import type { Work } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";
import type { FleetChoice } from "./fleet-choice.js";
import type { FleetRanges } from "./fleet-ranges.js";

/** The root's limit on opening, with what a slot of each facility adds to it. It is `null` if there is none. */
export function rootOpeningRow({
  rows,
  parent,
  facilityCount,
}: AssignmentProblem): { row: number; amount: Float64Array } | null {
  const { start, index, amount } = rows.byOpening;
  const row = index.find((own) => rows.node[own] === parent.length - 1);
  if (row === undefined) return null;
  return {
    row,
    amount: tabulate(
      facilityCount,
      (k) => amount.subarray(start[k], start[k + 1])[index.subarray(start[k], start[k + 1]).indexOf(row)] ?? 0,
    ),
  };
}

export class OpeningPrice {
  private readonly order: Int32Array;
  private readonly key: Float64Array;
  /** The facility whose slots break even at the price, or −1. */
  private marginal = -1;

  private constructor(
    private readonly problem: AssignmentProblem,
    private readonly row: number,
    private readonly amount: Float64Array,
    private readonly choice: FleetChoice,
    private readonly work: Work,
  ) {
    this.order = new Int32Array(amount.length);
    this.key = new Float64Array(amount.length);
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
    this.marginal = -1;
    if (ranges.hasFree(problem.facilityCount)) return 0;
    let [count, left, lacking] = [0, capacity, demand];
    for (let k = 0; k < amount.length; k++) {
      left -= fewest[k] * amount[k];
      lacking -= fewest[k] * room[k];
      key[count] = value[k] / amount[k] - before;
      if (fewest[k] < most[k] && amount[k] > 0 && key[count] < 0) order[count++] = k;
    }
    sortEntries(order, key, 0, count);
    let price = 0;
    for (let at = 0; at < count && this.marginal < 0; at++) {
      const k = order[at];
      const slots = Math.min(most[k] - fewest[k], left / amount[k]);
      if (slots < most[k] - fewest[k]) [price, this.marginal] = [-key[at], k];
      left -= slots * amount[k];
      lacking -= slots * room[k];
    }
    // Where those slots lack room, the choice opens more, and a higher price may be better. That is left to the ascent.
    if (lacking > 0 && price < before) [price, this.marginal] = [before, -1];
    for (let k = 0; k < amount.length; k++) value[k] += (price - before) * amount[k];
    value[value.length - 1] -= (price - before) * capacity;
    prices[problem.itemCount + row] = price;
    this.work.done += 10 * amount.length + 40 * count;
    return 4 * (price + before) * capacity;
  }

  /** Slots that break even may be open or not. With just as many as the limit allows, the solution asks for no other price. */
  fillUp({ fewest, most }: FleetRanges): void {
    const { marginal, amount } = this;
    const { opened } = this.choice;
    if (marginal < 0) return;
    const left = amount.reduce((rest, own, k) => rest - own * opened[k], this.problem.rows.capacity[this.row]);
    opened[marginal] = Math.max(
      fewest[marginal],
      Math.min(most[marginal], opened[marginal] + Math.floor(left / amount[marginal])),
    );
  }
}
