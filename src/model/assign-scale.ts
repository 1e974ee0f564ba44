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
  /** Rounding has taken less than this off each scaled amount. */
  readonly roundingError: number;
}

type Rounding = "down" | "up";

interface ResourceScale {
  amountOf(amount: number): number;
  limitOf(limit: number): number;
  readonly unit: number;
  readonly isRounded: boolean;
}

/** With more copies than this, splitting each unit into as many parts would leave too few digits. */
const MAX_PARTS = 10_000;

/** `total` is at least what all items could use together. A limit is rounded down to a multiple of what all amounts are multiples of. */
function scaleOf(
  amounts: readonly Float64Array[],
  total: number,
  what: string,
  rounding: Rounding,
  parts: number,
): ResourceScale {
  const finest = finestPlaces([total], what);
  const places = Math.max(Math.min(0, finest), ...amounts.map((list) => placesUpTo(list, finest)));
  if (places > finest) return roundedScale(finestPlaces([total * parts], what), rounding, parts);
  const inUnits = (amount: number): number =>
    places === 0 && Number.isInteger(amount) ? amount : roundedUnits(amount, places, "down");
  const divisor = greatestCommonDivisor(
    amounts.filter((list) => largest(list) > 0).map((list) => greatestCommonDivisor(list.map(inUnits))),
  );
  const of = (amount: number): number => Math.floor(inUnits(amount) / divisor);
  return { amountOf: of, limitOf: of, unit: divisor * 10 ** -places, isRounded: false };
}

/**
 * Three items of 0.30000000000000004 do not fit into 0.9, but would once they are rounded down. So each unit is split into more parts than there are copies,
 * and an amount that was rounded down gets one part back. Those parts never add up to a unit, and decide only where the rounded sum just equals an exact limit.
 */
function roundedScale(places: number, rounding: Rounding, parts: number): ResourceScale {
  const scaled = (amount: number, extraParts: number): number => {
    const below = roundedUnits(amount, places, "down");
    return parts * below + (roundedUnits(amount, places, "up") > below ? extraParts : 0);
  };
  return {
    amountOf: (amount) => scaled(amount, rounding === "up" || parts > 1 ? 1 : 0),
    limitOf: (limit) => scaled(limit, parts - 1),
    unit: 10 ** -places / parts,
    isRounded: true,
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
  const parts = rounding === "down" && total[SETS] < MAX_PARTS ? total[SETS] + 1 : 1;
  const entriesOf = groupBy(uses.index.keys(), (e) => uses.index[e]);
  const scales = resources.map((name, r) => {
    if (r === COST) return scaleOf([cost, costs], total[r], "costs", rounding, parts);
    if (r === SETS) return scaleOf([], total[r], "items", rounding, parts);
    return scaleOf(
      [Float64Array.from(entriesOf.get(r) ?? [], (e) => amount[e])],
      total[r],
      `uses of ${name}`,
      rounding,
      parts,
    );
  });
  const capacity = limits.capacity.map((limit, at) => {
    const r = limits.resource[at];
    return limit > total[r] * (1 + 1e-9) ? Infinity : scales[r].limitOf(limit);
  });
  return {
    scaled: {
      ...checked,
      cost: cost.map(scales[COST].amountOf),
      uses: { ...uses, amount: amount.map((used, e) => scales[uses.index[e]].amountOf(used)) },
      limits: { ...limits, capacity },
      terms: { ...terms, costs: { ...terms.costs, amount: costs.map(scales[COST].amountOf) } },
    },
    unit: Float64Array.from(scales, ({ unit }) => unit),
    isRounded: scales.some(({ isRounded }) => isRounded),
    roundingError: parts,
  };
}
