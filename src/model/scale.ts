/**
 * Turns decimal costs, capacities and profits into whole numbers whose sums are exact in a double.
 *
 * Where the decimals are too long for that, the whole numbers describe a relaxation: costs and capacities are rounded
 * down, so whatever truly fits still fits, and profits are rounded up. Bounds then stay valid, and the exact values are
 * kept beside them to settle near-ties.
 */
import { greatestCommonDivisor, sum } from "../base/arrays.js";
import { decimalPlaces, fromUnits, shortUnits, toUnits } from "../base/decimal.js";
import { refuse } from "../base/errors.js";

/** The most that a scaled list may add up to. It leaves room to add or subtract a few totals exactly. */
const LARGEST_TOTAL = 9e14;

/** One whole unit stands for `step` × 10^−`places` of the caller's. */
export interface Grid {
  readonly step: number;
  readonly places: number;
}

/** The caller's numbers times 10^`places`; `unit` of them make one unit of the grid. */
export interface ExactNumbers {
  readonly values: readonly bigint[];
  readonly places: number;
  readonly unit: bigint;
}

export interface ExactCosts extends ExactNumbers {
  readonly capacity: readonly bigint[];
  readonly clusterCapacity: readonly bigint[];
}

export function offGrid({ step, places }: Grid, units: number): number {
  const scaled = units * step;
  return Number.isSafeInteger(scaled) ? fromUnits(scaled, places) : scaled * 10 ** -places;
}

function finestPlaces(values: Float64Array, wanted: number, what: string): number {
  const total = sum(values);
  if (total > 1e300) refuse(what, `add up to ${total}, over the limit of 1e300`);
  return total === 0
    ? Math.min(wanted, 15)
    : Math.min(wanted, Math.floor(Math.log10(LARGEST_TOTAL) - Math.log10(total)));
}

/** Each value × 10^places, rounded down or up, and at most `most`. */
function onGrid(
  values: Float64Array,
  places: number,
  ownPlaces: number,
  round: "down" | "up",
  most: number,
): Float64Array {
  const unit = 10n ** BigInt(ownPlaces - places);
  const extra = round === "up" ? unit - 1n : 0n;
  return values.map((value) => {
    const short = shortUnits(value, places);
    return Math.min(most, short >= 0 ? short : Number((toUnits(value, ownPlaces) + extra) / unit));
  });
}

function exactList(values: Float64Array, places: number): bigint[] {
  return Array.from(values, (value) => toUnits(value, places));
}

export interface ScaledCosts {
  readonly cost: Float64Array;
  readonly capacity: Float64Array;
  readonly clusterCapacity: Float64Array;
  readonly costGrid: Grid;
  /** Present when the costs were rounded. */
  readonly exactCosts: ExactCosts | null;
}

export function scaleCosts(
  costs: Float64Array,
  capacities: Float64Array,
  clusterCapacities: Float64Array,
): ScaledCosts {
  const own = decimalPlaces(costs, capacities, clusterCapacities);
  const places = finestPlaces(costs, own, "costs");
  const cost = onGrid(costs, places, own, "down", Infinity);
  const rounded = places < own && places < decimalPlaces(costs);
  // Room for every set at once is as good as any more. A rounded cost may be a unit short of the truth.
  const enough = sum(cost) + (rounded ? cost.length : 0);
  return {
    cost,
    capacity: onGrid(capacities, places, own, "down", enough),
    clusterCapacity: onGrid(clusterCapacities, places, own, "down", enough),
    costGrid: { step: 1, places },
    exactCosts: rounded
      ? {
          values: exactList(costs, own),
          capacity: exactList(capacities, own),
          clusterCapacity: exactList(clusterCapacities, own),
          places: own,
          unit: 10n ** BigInt(own - places),
        }
      : null,
  };
}

export interface ScaledProfits {
  readonly profit: Float64Array;
  readonly profitGrid: Grid;
  /** Present when the profits were rounded. */
  readonly exactProfits: ExactNumbers | null;
}

export function scaleProfits(profits: Float64Array): ScaledProfits {
  const own = decimalPlaces(profits);
  const places = finestPlaces(profits, own, "profits");
  const units = onGrid(profits, places, own, "up", Infinity);
  if (places < own) {
    const exactProfits = { values: exactList(profits, own), places: own, unit: 10n ** BigInt(own - places) };
    return { profit: units, profitGrid: { step: 1, places }, exactProfits };
  }
  const step = greatestCommonDivisor(units);
  return { profit: units.map((value) => value / step), profitGrid: { step, places }, exactProfits: null };
}
