/** Raises the Lagrangian bound of a domain, and keeps the average of the relaxation's solutions. */

import { type AmountRows, sum } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import type { AssignmentProblem } from "../model/problem.js";
import { Averages } from "./averages.js";
import { type Aim, type AscentPlan, BUNDLE_SIZE, BundleMethod, type DualFunction } from "./bundle-method.js";
import type { Domain } from "./domain.js";
import type { Relaxation } from "./relaxation.js";

/** The size of an item without any cost, where the mean size is 1. */
const LEAST_SIZE = 0.1;

export class Ascent {
  readonly averages: Averages;
  /** The fraction of the items' prices that the last ascent would have moved beyond the network's limits, and whether it would have moved a row's. */
  heldBack = 0;
  isRowHeldBack = false;
  private readonly method: BundleMethod;
  /** By price. */
  private readonly scale: Float64Array;

  constructor(readonly relaxation: Relaxation) {
    const { problem, subgradient, work } = relaxation;
    this.method = new BundleMethod(subgradient.length, work);
    this.averages = new Averages(relaxation, BUNDLE_SIZE);
    this.scale = new Float64Array(subgradient.length);
    this.scale.set(itemScales(problem));
    this.scale.set(rowScales(problem), problem.itemCount);
  }

  /** Lets the items' prices move in proportion to these sizes. */
  scaleBy(sizes: Float64Array): void {
    const mean = sum(sizes) / sizes.length;
    if (mean > 0) this.scale.set(sizes.map((size) => LEAST_SIZE + ((1 - LEAST_SIZE) * size) / mean));
  }

  /** Improves `prices` in place, and returns their bound. */
  *run(domain: Domain, prices: Float64Array, plan: AscentPlan, aim: Aim): Task<number> {
    const { relaxation, averages, method } = this;
    const dual: DualFunction = {
      constant: domain.paid,
      evaluate: (trial) => relaxation.evaluate(domain, trial),
      subgradient: relaxation.subgradient,
      looseness: () => relaxation.looseness,
      onElement: (element, foldedShare) =>
        element === 0 ? averages.begin(domain) : averages.replace(element, foldedShare),
    };
    this.#chooseMoving(domain);
    const bound = yield* method.climb(dual, prices, plan, aim);
    averages.finish(domain, method.bundle.weight);
    this.#noteHeldBack(domain, prices);
    return bound;
  }

  #chooseMoving({ network: { priceLimits }, left, leavable }: Domain): void {
    const { method, scale } = this;
    const { leaveCharge, itemCount, rows } = this.relaxation.problem;
    const { start } = rows.byLeaving;
    method.clear();
    for (let item = 0; item < itemCount; item++) {
      if (left[item] === 0) continue;
      // No copy pays more to be placed than it would to stay out.
      const highest = leavable[item] === left[item] && start[item] === start[item + 1] ? leaveCharge[item] : Infinity;
      method.letMove(item, -Infinity, priceLimits ? Math.min(highest, priceLimits[item]) : highest, scale[item]);
    }
    for (let at = itemCount; at < scale.length; at++)
      method.letMove(at, priceLimits ? priceLimits[at] : 0, Infinity, scale[at]);
  }

  #noteHeldBack({ network: { priceLimits } }: Domain, prices: Float64Array): void {
    const { bundle, moving, movingCount } = this.method;
    const { leaveCharge, itemCount } = this.relaxation.problem;
    let count = 0;
    this.isRowHeldBack = false;
    for (let m = 0; priceLimits && m < movingCount; m++) {
      const at = moving[m];
      if (bundle.metric[m] > 0 || prices[at] !== priceLimits[at]) continue;
      if (at >= itemCount) this.isRowHeldBack ||= prices[at] > 0;
      else if (prices[at] < leaveCharge[at]) count++;
    }
    this.heldBack = count / (movingCount || 1);
  }
}

/** Where the slots' charges make up the items' prices, those are about in proportion to the costs, and should move so. */
function itemScales({ leastCost, charge, copies }: AssignmentProblem): Float64Array {
  const mean = sum(leastCost) / leastCost.length;
  const isByCost = mean > 0 && charge.some((amount) => amount > 0);
  return leastCost.map(
    (cost, item) => (isByCost ? LEAST_SIZE + ((1 - LEAST_SIZE) * cost) / mean : 1) / (copies[item] || 1),
  );
}

function addSquares({ start, index, amount }: AmountRows, row: number, times: number, totals: Float64Array): void {
  for (let e = start[row]; e < start[row + 1]; e++) totals[index[e]] += times * amount[e] ** 2;
}

/** By resource: the sum of the squares of all copies' uses. */
export function squaredUses({ itemCount, resourceCount, copies, leastCost, uses }: AssignmentProblem): Float64Array {
  const squares = new Float64Array(resourceCount);
  for (let item = 0; item < itemCount; item++) {
    squares[0] += copies[item] * leastCost[item] ** 2;
    addSquares(uses, item, copies[item], squares);
  }
  return squares;
}

/** By shared row: 1 over its squared length. */
export function rowScales(problem: AssignmentProblem): Float64Array {
  const { itemCount, facilityCount, copies, rows, resourceCount } = problem;
  const [squares, byResource] = [new Float64Array(rows.capacity.length), squaredUses(problem)];
  for (let item = 0; item < itemCount; item++) addSquares(rows.byLeaving, item, copies[item], squares);
  for (let k = 0; k < facilityCount; k++) addSquares(rows.byOpening, k, 1, squares);
  for (let at = 0; at + 1 < rows.byUse.start.length; at++)
    for (let e = rows.byUse.start[at]; e < rows.byUse.start[at + 1]; e++)
      squares[rows.byUse.index[e]] = byResource[at % resourceCount];
  return squares.map((total) => 1 / (total || 1));
}
