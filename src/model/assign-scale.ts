/**
 * Turns the amounts and the limits of an instance for `assign` into integers. Where the decimals are too long for that, both are rounded down,
 * so that whatever truly fits still fits. With the amounts rounded up instead, whatever fits truly does.
 */

import { greatestCommonDivisor, largest } from "../base/arrays.js";
import { groupBy } from "../base/collections.js";
import { placesUpTo, roundedUnits } from "../base/decimal.js";
import { type Assignable, copiesToPlace } from "./assign-terms.js";
import { COST, SETS } from "./limits.js";
import { finestPlaces } from "./scale.js";

export interface ScaledInstance {
  /** Its costs, uses and limits are integers. A limit that all items together could not reach is Infinity. */
  readonly scaled: Assignable;
  /** By resource: the caller's amount that 1 stands for. */
  readonly unit: Float64Array;
  readonly isRounded: boolean;
}

type Rounding = "down" | "up";

interface ResourceScale {
  of(amount: number, rounding: Rounding): number;
  readonly unit: number;
  readonly isRounded: boolean;
}

/** `total` is at least what all items could use together. A limit is rounded down to a multiple of what all amounts are multiples of. */
function scaleOf(amounts: readonly Float64Array[], total: number, what: string): ResourceScale {
  const finest = finestPlaces([total], what);
  const needed = Math.max(Math.min(0, finest), ...amounts.map((list) => placesUpTo(list, finest)));
  const places = Math.min(finest, needed);
  const inUnits = (amount: number, rounding: Rounding): number =>
    places === 0 && Number.isInteger(amount) ? amount : roundedUnits(amount, places, rounding);
  const divisors = amounts
    .filter((list) => largest(list) > 0)
    .map((list) => greatestCommonDivisor(list.map((amount) => inUnits(amount, "down"))));
  const divisor = needed > finest ? 1 : greatestCommonDivisor(divisors);
  return {
    of: (amount, rounding) => Math.floor(inUnits(amount, rounding) / divisor),
    unit: divisor * 10 ** -places,
    isRounded: needed > finest,
  };
}

export function scaleInstance(checked: Assignable, rounding: Rounding = "down"): ScaledInstance {
  const { uses, limits, terms, tree, resources } = checked;
  // Whatever is too large for every knapsack is just too large, and does not coarsen the scale of the others.
  const tooLarge = Math.ceil(2 * largest(limits.capacity.subarray(0, tree.knapsackCount))) + 1;
  const counted = (amount: number, item: number): number => (copiesToPlace(checked, item) > 0 ? amount : 0);
  const cost = checked.cost.map((amount, item) => counted(Math.min(amount, tooLarge), item));
  const costs = new Float64Array(terms.costs.amount.length);
  const amount = new Float64Array(uses.amount.length);
  const total = new Float64Array(resources.length);
  for (let item = 0; item < cost.length; item++) {
    const copies = copiesToPlace(checked, item);
    let dearest = cost[item];
    for (let e = terms.costs.start[item]; e < terms.costs.start[item + 1] && copies > 0; e++) {
      costs[e] = Math.min(terms.costs.amount[e], tooLarge);
      dearest = Math.max(dearest, costs[e]);
    }
    total[COST] += copies * dearest;
    total[SETS] += copies;
    for (let e = uses.start[item]; e < uses.start[item + 1]; e++) {
      amount[e] = counted(uses.amount[e], item);
      total[uses.index[e]] += copies * amount[e];
    }
  }
  const entriesOf = groupBy(uses.index.keys(), (e) => uses.index[e]);
  const scales = resources.map((name, r) => {
    if (r === COST) return scaleOf([cost, costs], total[r], "costs");
    if (r === SETS) return scaleOf([], total[r], "items");
    return scaleOf([Float64Array.from(entriesOf.get(r) ?? [], (e) => amount[e])], total[r], `uses of ${name}`);
  });
  const capacity = limits.capacity.map((limit, at) => {
    const r = limits.resource[at];
    return limit > total[r] * (1 + 1e-9) ? Infinity : scales[r].of(limit, "down");
  });
  return {
    scaled: {
      ...checked,
      cost: cost.map((amount) => scales[COST].of(amount, rounding)),
      uses: { ...uses, amount: amount.map((used, e) => scales[uses.index[e]].of(used, rounding)) },
      limits: { ...limits, capacity },
      terms: { ...terms, costs: { ...terms.costs, amount: costs.map((amount) => scales[COST].of(amount, rounding)) } },
    },
    unit: Float64Array.from(scales, ({ unit }) => unit),
    isRounded: scales.some(({ isRounded }) => isRounded),
  };
}
