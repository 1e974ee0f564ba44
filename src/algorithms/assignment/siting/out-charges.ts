/**
 * What the search on sites makes an item pay for staying out. That is the problem's own charge, and a weight for each row that the item's absence counts
 * towards. An item that must be placed gets a finite charge, which rises while it stays out, as in row weighting for set covering.
 */

import { weightedSumOfRow } from "../../../base/amount-rows.js";
import { sum, tabulate } from "../../../base/arrays.js";
import type { AssignmentProblem } from "../model/problem.js";
import { OUTSIDE } from "../search/loading.js";
import type { Layout } from "./layout.js";
import type { Reach } from "./reach.js";

/** An item that must be placed first pays a penalty of this many times its dearest arc. */
const FIRST_PENALTY = 3;
/** Each rise adds this fraction of that first penalty. */
const PENALTY_RISE = 0.1;
/** A broken row's weight grows by this factor, and another's falls by this one. A weight of 0 first becomes this. */
const RAISING = 1.2;
const LOWERING = 0.9;
const LEAST_WEIGHT = 0.02;
const MAX_WEIGHT = 1e4;

export class OutCharges {
  /** By item. */
  readonly charge: Float64Array;
  /** The rows on staying out. */
  readonly rows: Int32Array;
  private readonly firstPenalty: Float64Array;
  /** By row. */
  private readonly weight: Float64Array;
  /** The problem's own charge for a unit of a row's amounts. It is 0 if staying out is free. */
  private readonly unit: number;

  constructor(
    private readonly problem: AssignmentProblem,
    { byItem }: Reach,
  ) {
    const { itemCount, leaveCharge, leastCost, rows } = problem;
    const { start, amount } = rows.byLeaving;
    this.rows = Int32Array.from(new Set(rows.byLeaving.index));
    const inRows = tabulate(itemCount, (item) => (start[item] < start[item + 1] ? amount[start[item]] : 0));
    this.unit = sum(leaveCharge.filter((own, item) => own < Infinity && inRows[item] > 0)) / sum(inRows) || 0;
    this.weight = new Float64Array(rows.capacity.length).fill(this.unit > 0 ? 0 : 1);
    const dearest = tabulate(itemCount, (item) =>
      byItem.start[item] < byItem.start[item + 1] ? byItem.amount[byItem.start[item + 1] - 1] : 0,
    );
    const [typical, meanLoad] = [(sum(dearest) + sum(inRows)) / itemCount || 1, sum(leastCost) / itemCount || 1];
    this.firstPenalty = dearest.map((own, item) =>
      leaveCharge[item] < Infinity ? 0 : FIRST_PENALTY * (own + (typical * (1 + leastCost[item] / meanLoad)) / 2),
    );
    this.charge = new Float64Array(itemCount);
    this.#set();
  }

  #set(): void {
    const { leaveCharge, rows } = this.problem;
    for (let item = 0; item < this.charge.length; item++) {
      const own = leaveCharge[item] < Infinity ? leaveCharge[item] : this.firstPenalty[item];
      this.charge[item] = own + (this.unit || 1) * weightedSumOfRow(this.weight, rows.byLeaving, item);
    }
  }

  keepsRows({ loading }: Layout): boolean {
    return this.rows.every((row) => loading.rowSlack[row] >= 0);
  }

  /** Adapts the rows' weights to the layout. */
  reweigh(layout: Layout): void {
    const { weight, rows } = this;
    for (const row of rows) {
      const isBroken = layout.loading.rowSlack[row] < 0;
      weight[row] = isBroken ? Math.max(LEAST_WEIGHT, RAISING * weight[row]) : LOWERING * weight[row];
    }
    // Where staying out is free, only the ratios of the weights matter.
    const least = this.unit > 0 ? 1 : rows.reduce((lowest, row) => Math.min(lowest, weight[row]), Infinity);
    for (const row of rows) weight[row] = Math.min(MAX_WEIGHT, weight[row] / least);
    this.#set();
    layout.recount();
  }

  /** Makes staying out dearer for the items that must be placed and are not. */
  raisePenalties(layout: Layout): void {
    const { head, next, size } = layout.loading;
    for (let item = head[OUTSIDE], left = size[OUTSIDE]; left > 0; left--, item = next[item])
      layout.raiseOutCharge(item, PENALTY_RISE * this.firstPenalty[item]);
  }
}
