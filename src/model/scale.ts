/**
 * Turns decimal amounts, capacities and profits into integers whose sums are exact in a double.
 *
 * Where the decimals are too long for that, the integers describe a relaxation: amounts and capacities are rounded
 * down, so whatever truly fits still fits, and profits are rounded up. Bounds then stay valid, and near-ties are settled
 * on the caller's own numbers.
 */

import { greatestCommonDivisor, largest, sum } from "../base/arrays.js";
import { fromUnits, placesUpTo, roundedUnits } from "../base/decimal.js";
import { type Decimal, DecimalSum, exceeds, inPlaces } from "../base/decimal-sum.js";
import { refuse } from "../base/errors.js";

/** The most that a scaled list may add up to. It leaves room to add or subtract a few totals exactly. */
const LARGEST_TOTAL = 9e14;

/** One scaled unit stands for `step` × 10^−`places` of the caller's. */
export interface Scale {
  readonly step: bigint;
  readonly places: number;
  /** Whether some of the caller's numbers are not multiples of the unit. */
  readonly isRounded: boolean;
}

/**
 * The caller's number for an amount in scaled units. For an integer amount, it is the number nearest to the exact one.
 */
export function unscale({ step, places }: Scale, units: number): number {
  const scaled = units * Number(step);
  if (Number.isSafeInteger(scaled)) return fromUnits(scaled, places);
  return Number.isInteger(units) ? fromUnits(BigInt(units) * step, places) : units * fromUnits(step, places);
}

/** The most scaled units that stand for no more than an amount of the caller's. */
export function unitsUpTo({ step, places }: Scale, amount: Decimal): number {
  const units = inPlaces(amount, places) / step;
  // Division moves a negative amount up.
  return Number(units) - (exceeds({ digits: units * step, places }, amount) ? 1 : 0);
}

function weighted(values: Float64Array, copies: Float64Array | null): Float64Array {
  return copies ? values.map((value, j) => value * copies[j]) : values;
}

/** The most decimal places at which the values still add up to no more than `LARGEST_TOTAL`. */
export function finestPlaces(values: ArrayLike<number>, what: string): number {
  const total = sum(values);
  if (total > 1e300) refuse(what, `add up to ${total}, over the limit of 1e300`);
  return total === 0 ? 15 : Math.floor(Math.log10(LARGEST_TOTAL) - Math.log10(total));
}

export interface ScaledResource {
  /** What each entry uses, all its copies together. */
  readonly amounts: Float64Array;
  readonly capacities: Float64Array;
  readonly scale: Scale;
}

/**
 * `largestCapacity` is the most that one set could ever be given. A set that needs more does not coarsen the scale of
 * the others.
 */
export function scaleResource(
  given: Float64Array,
  copies: Float64Array | null,
  capacities: Float64Array,
  largestCapacity: number,
  what: string,
): ScaledResource {
  const widest = finestPlaces(weighted(given, copies), what);
  const isOutlier = largest(given) > largestCapacity && placesUpTo(given, widest) > widest;
  const values = isOutlier ? given.map((value) => (value > largestCapacity ? 0 : value)) : given;
  const finest = finestPlaces(weighted(values, copies), what);
  const amountPlaces = placesUpTo(values, finest);
  const places = Math.min(finest, Math.max(amountPlaces, placesUpTo(capacities.filter(Number.isFinite), finest)));
  const isRounded = amountPlaces > places;
  const amounts = weighted(
    values.map((value) => roundedUnits(value, places, "down")),
    copies,
  );
  // Room for every set at once is as good as any more. A rounded amount may be a unit short of the truth.
  const enough = sum(amounts) + (isRounded ? (copies ? sum(copies) : amounts.length) : 0);
  const ample = 2 * fromUnits(enough + 1, places);
  const scaleCapacity = (capacity: number): number =>
    capacity === Infinity
      ? capacity
      : capacity > ample
        ? enough
        : Math.min(enough, roundedUnits(capacity, places, "down"));
  const tooMuch = scaleCapacity(largestCapacity) + 1;
  return {
    amounts: isOutlier ? amounts.map((amount, j) => (given[j] > largestCapacity ? tooMuch : amount)) : amounts,
    capacities: capacities.map(scaleCapacity),
    scale: { step: 1n, places, isRounded },
  };
}

export interface ScaledProfits {
  readonly profit: Float64Array;
  readonly profitScale: Scale;
}

/** An item that nothing can cover does not coarsen the scale of the others. */
export function scaleProfits(
  given: Float64Array,
  copies: Float64Array | null,
  coverable: () => Int32Array,
): ScaledProfits {
  const fitsPlaces = (values: Float64Array, finest: number): boolean => placesUpTo(values, finest) <= finest;
  let values = given;
  if (!fitsPlaces(given, finestPlaces(weighted(given, copies), "profits"))) {
    const counts = coverable();
    values = given.map((value, i) => (counts[i] > 0 ? value : 0));
  }
  const finest = finestPlaces(weighted(values, copies), "profits");
  if (fitsPlaces(values, finest)) {
    const places = placesUpTo(values, finest);
    const units = values.map((value) => roundedUnits(value, places, "up"));
    const step = greatestCommonDivisor(units);
    const profit = weighted(
      units.map((value) => value / step),
      copies,
    );
    return { profit, profitScale: { step: BigInt(step), places, isRounded: false } };
  }
  return (
    asMultiples(values, copies) ?? {
      profit: weighted(
        values.map((value) => roundedUnits(value, finest, "up")),
        copies,
      ),
      profitScale: { step: 1n, places: finest, isRounded: true },
    }
  );
}

/** Scales profits that each count once. */
export function scaleSingleProfits(given: Float64Array): ScaledProfits {
  return scaleProfits(given, null, () => new Int32Array(given.length).fill(1));
}

/** Long decimals may still be small multiples of one step, as many copies of a third are. */
function asMultiples(values: Float64Array, copies: Float64Array | null): ScaledProfits | null {
  const exact = new DecimalSum(values);
  const minStep = sum(weighted(values, copies)) / LARGEST_TOTAL;
  let [step, places] = [0n, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0 || values[i] === values[i - 1]) continue;
    const decimal = exact.add(i).takeExact();
    const finer = Math.max(places, decimal.places);
    step = inPlaces({ digits: step, places }, finer);
    places = finer;
    for (let rest = inPlaces(decimal, places); rest > 0n; ) [step, rest] = [rest, step % rest];
    if (fromUnits(step, places) < minStep) return null;
  }
  const units = values.map((_, i) => Number(inPlaces(exact.add(i).takeExact(), places) / step));
  return { profit: weighted(units, copies), profitScale: { step, places, isRounded: false } };
}
