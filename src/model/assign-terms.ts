/** An instance for `assign` after validation, and the definitions of its costs and charges on the caller's own numbers. */

import { type AmountRows, greatestCommonDivisor, largest } from "../base/arrays.js";
import { placesUpTo } from "../base/decimal.js";
import { entryOf } from "../base/sorted-rows.js";
import { admits, type Checked, copiesOf } from "./checked.js";
import { distanceBetween, type Geometry } from "./geometry.js";

/** What only `assign` reads. */
export interface AssignTerms {
  /** By knapsack: how many there are, or Infinity. */
  readonly counts: Float64Array;
  /** By node: what is paid once if it holds anything. */
  readonly charge: Float64Array;
  /** Whether the instance states a charge anywhere. */
  readonly isCharged: boolean;
  /** By node: the most knapsacks in use at or below it, or Infinity. */
  readonly maxKnapsacks: Float64Array;
  /** By item: the knapsacks, ascending, for which it states a charge, and those for which it states a cost. */
  readonly charges: AmountRows;
  readonly costs: AmountRows;
  readonly rate: number;
  /** Its `sets` are the knapsacks. It is `null` without a `rate`. */
  readonly geometry: Geometry | null;
  readonly optional: boolean;
}

/** Its tree has one leaf for each entry of the caller's `knapsacks`, whatever that entry's count is. */
export interface Assignable extends Checked {
  readonly terms: AssignTerms;
}

/** Settles whether items may stay out. If they may not and nothing is charged, the question is that of the fewest knapsacks. */
export function withOptional(checked: Assignable, optional = checked.terms.optional): Assignable {
  const { terms, tree } = checked;
  const charge = terms.isCharged
    ? terms.charge
    : terms.charge.map((_, node) => +(!optional && node < tree.knapsackCount));
  return { ...checked, terms: { ...terms, optional, charge } };
}

/** What one copy of an item takes of a knapsack's capacity. */
export function costIn({ cost, terms }: Assignable, item: number, knapsack: number): number {
  const at = entryOf(terms.costs, item, knapsack);
  return at < 0 ? cost[item] : terms.costs.amount[at];
}

/** What one copy of an item pays in a knapsack. A charge from a rate is the floating-point product, from left to right. */
export function chargeIn(checked: Assignable, item: number, knapsack: number): number {
  const { charges, geometry, rate } = checked.terms;
  const at = entryOf(charges, item, knapsack);
  if (at >= 0) return charges.amount[at];
  return geometry ? rate * distanceBetween(geometry, knapsack, item) * costIn(checked, item, knapsack) : 0;
}

/** The copies of an item that the question is about. Those that exist or are excluded need no place, and are not lost. */
export function copiesToPlace(checked: Checked, item: number): number {
  return checked.existing[item] || checked.rules.excluded[item] ? 0 : copiesOf(checked, item);
}

export function mayStayOut({ terms, rules }: Assignable, item: number): boolean {
  return terms.optional && !rules.required[item];
}

/** Whether the rules on a single item let it into a knapsack. */
export function mayGoInto({ rules, tree }: Checked, item: number, knapsack: number): boolean {
  return !rules.excluded[item] && admits(rules, tree, item, knapsack);
}

/** Sums of charges stay below this many units of their last decimal place, so that they are exact. */
const MAX_UNITS = 1e14;
const MAX_PLACES = 12;

/**
 * The objective of every answer is a multiple of `units` × 10^−`places`. It is `null` where charges follow from distances, or have too many digits.
 * `worst` is a bound on that objective.
 */
export function chargeStep(
  checked: Assignable,
  moveCharge: number,
  worst: number,
): { units: number; places: number } | null {
  const { terms, profit } = checked;
  const losses = profit.filter((_, item) => mayStayOut(checked, item) && copiesToPlace(checked, item) > 0);
  const lists = [terms.charge, terms.charges.amount, losses, Float64Array.of(moveCharge)];
  const places = Math.max(...lists.map((list) => placesUpTo(list, MAX_PLACES)));
  const largestCharge = Math.max(worst, ...lists.map(largest));
  if (terms.rate > 0 || places > MAX_PLACES || largestCharge * 10 ** places > MAX_UNITS) return null;
  const divisors = lists
    .filter((list) => largest(list) > 0)
    .map((list) => greatestCommonDivisor(list.map((amount) => Math.round(amount * 10 ** places))));
  return { units: greatestCommonDivisor(divisors), places };
}

/** No answer has a higher objective. */
export function worstObjective(checked: Assignable, moveCharge: number): number {
  const { terms, profit, cost, tree } = checked;
  const { charges, costs, geometry, counts, charge } = terms;
  const dearest = (rows: AmountRows, item: number): number =>
    largest(rows.amount.subarray(rows.start[item], rows.start[item + 1]));
  const perCost = geometry ? terms.rate * farthestApart(geometry) : 0;
  let [total, units] = [0, 0];
  for (let item = 0; item < cost.length; item++) {
    const transport = perCost > 0 ? perCost * Math.max(cost[item], dearest(costs, item)) : 0;
    const loss = mayStayOut(checked, item) ? profit[item] : 0;
    total += copiesToPlace(checked, item) * (Math.max(dearest(charges, item), transport, loss) + moveCharge);
    units += copiesToPlace(checked, item);
  }
  for (let node = 0; node < tree.root; node++)
    total += charge[node] * (node < tree.knapsackCount ? Math.min(units, counts[node]) : 1);
  return total * (1 + 1e-9);
}

/** No item is farther than this from any knapsack. */
function farthestApart({ sets, items }: Geometry): number {
  const reach = (values: Float64Array): number => largest(values.map(Math.abs));
  return 3 * (reach(sets) + reach(items));
}
