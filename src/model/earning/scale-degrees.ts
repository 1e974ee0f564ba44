/** From the caller's amounts and needs to `ScaledDegrees`. Amounts and profits are rounded up, and needs down. */

import { filterEntries, sortEntries, transposeAmounts } from "../../base/amount-rows.js";
import { type AmountRows, greatestCommonDivisor, sum, tabulate } from "../../base/arrays.js";
import { fromUnits, placesUpTo, roundedUnits } from "../../base/decimal.js";
import { type Decimal, decimalOf, inPlaces, minus, nearestNumber } from "../../base/decimal-sum.js";
import type { Checked, Degrees } from "../checked.js";
import { finestPlaces, type ScaledProfits, scaleSingleProfits } from "../scale.js";
import type { ScaledDegrees } from "./degrees.js";
import { Holdings } from "./holdings.js";

/** An item's profit is the most that it can gain over what the existing sets give it, and `valueOffset` is what those earn. */
export interface ScaledValue extends ScaledProfits {
  readonly valueOffset: number;
  readonly degrees: ScaledDegrees;
}

/** Multiplying by this makes up for the rounding of a few operations. */
const UPWARD = 1 + 4 * Number.EPSILON;

export function scaleDegrees(checked: Checked, degrees: Degrees, usable: Uint8Array): ScaledValue {
  const { covers, profit } = checked;
  const existing = new Holdings(checked);
  const isBest = degrees.coverage === "best";
  // By item: the largest amount that would add nothing.
  const useless = tabulate(profit.length, (i) =>
    profit[i] === 0 || existing.isMet(i) ? Infinity : isBest ? nearestNumber(existing.held(i)) : 0,
  );
  const { start, index } = covers;
  const { amount } = degrees;
  const useful = filterEntries({ start, index, amount }, (j, e) => usable[j] === 1 && amount[e] > useless[index[e]]);
  const byItem = transposeAmounts(useful, profit.length);
  const scaled = (isBest ? scaleBest : scaleSums)(checked, degrees, byItem, existing);
  return { ...scaled, degrees: { ...scaled.degrees, bySet: transposeAmounts(scaled.degrees.byItem, usable.length) } };
}

type Unfinished = Omit<ScaledValue, "degrees"> & { degrees: Omit<ScaledDegrees, "bySet"> };

/** Turns the amounts of `byItem` into ascending deficits, in place. */
function scaleBest({ profit: given }: Checked, degrees: Degrees, byItem: AmountRows, existing: Holdings): Unfinished {
  const { start, index, amount } = byItem;
  const finest = finestPlaces(given, "profits");
  const profitPlaces = placesUpTo(given, finest);
  const amountPlaces = placesUpTo(degrees.amount, finest);
  const isRounded = profitPlaces + amountPlaces > finest;
  const profit = new Float64Array(given.length);
  let valueOffset = 0;
  for (let i = 0; i < given.length; i++) {
    const units = roundedUnits(given[i], isRounded ? finest : profitPlaces, "up");
    const worthOf = (share: number): number =>
      isRounded ? Math.ceil(units * share * UPWARD) : units * roundedUnits(share, amountPlaces, "up");
    const base = worthOf(nearestNumber(existing.held(i)));
    valueOffset += base;
    for (let e = start[i]; e < start[i + 1]; e++) {
      amount[e] = Math.max(1, worthOf(amount[e]) - base);
      profit[i] = Math.max(profit[i], amount[e]);
    }
    for (let e = start[i]; e < start[i + 1]; e++) amount[e] = profit[i] - amount[e];
    sortEntries(index, amount, start[i], start[i + 1]);
  }
  return {
    profit,
    valueOffset,
    profitScale: { step: 1n, places: isRounded ? finest : profitPlaces + amountPlaces, isRounded },
    degrees: { coverage: "best", byItem, need: degrees.need, needUnit: degrees.need, leastGain: 0 },
  };
}

/**
 * Scales the amounts towards one need, in place, and cuts each down to the need. The need stays at least 1, which any one
 * amount meets. `copies` says how often each amount may be added up.
 */
export function scaleNeed(
  amounts: Float64Array,
  need: Decimal,
  copies?: Float64Array,
): { units: number; places: number; isRounded: boolean } {
  // Twice the need is as good as any more, so a huge amount does not coarsen the scale of the others.
  const ample = 2 * nearestNumber(need);
  const counted = amounts.map((amount) => (amount > ample ? 0 : amount));
  const finest = finestPlaces(
    [ample, amounts.reduce((total, amount, e) => total + Math.min(ample, amount) * (copies?.[e] ?? 1), 0)],
    "amounts",
  );
  const exactPlaces = Math.max(need.places, placesUpTo(counted, finest));
  const places = Math.min(finest, exactPlaces);
  const units = Math.max(1, Number(inPlaces(need, places)));
  for (let e = 0; e < amounts.length; e++)
    amounts[e] = amounts[e] > ample ? units : Math.min(units, roundedUnits(amounts[e], places, "up"));
  return { units, places, isRounded: exactPlaces > places };
}

function scaleSums(checked: Checked, degrees: Degrees, byItem: AmountRows, existing: Holdings): Unfinished {
  const { coverage } = degrees;
  const given = checked.profit;
  const isThreshold = coverage === "threshold";
  const finest = finestPlaces(given, "profits");
  const { profit: whole, profitScale } = isThreshold
    ? scaleSingleProfits(given)
    : {
        profit: given.map((amount) => roundedUnits(amount, finest, "up")),
        profitScale: { step: 1n, places: finest, isRounded: true },
      };
  const profit = new Float64Array(given.length);
  const need = new Float64Array(given.length).fill(1);
  const needUnit = need.slice();
  let { isRounded } = profitScale;
  let valueOffset = 0;
  for (let i = 0; i < given.length; i++) {
    const held = existing.held(i);
    const shareOf = (amount: Decimal): number =>
      Math.min(whole[i], Math.ceil(whole[i] * (nearestNumber(amount) / degrees.need[i]) * UPWARD));
    valueOffset += existing.isMet(i) ? whole[i] : isThreshold ? 0 : shareOf(held);
    const amounts = byItem.amount.subarray(byItem.start[i], byItem.start[i + 1]);
    if (amounts.length === 0) continue;
    const rest = minus(decimalOf(degrees.need[i]), held);
    const scaled = scaleNeed(amounts, rest);
    const reach = sum(amounts);
    isRounded ||= scaled.isRounded;
    need[i] = Math.min(scaled.units, reach);
    needUnit[i] = fromUnits(1, scaled.places);
    if (isThreshold) profit[i] = reach < scaled.units ? 0 : whole[i];
    else
      profit[i] = Math.max(1, shareOf(reach < scaled.units ? { digits: BigInt(reach), places: scaled.places } : rest));
  }
  return {
    profit,
    valueOffset,
    profitScale: { ...profitScale, isRounded },
    degrees: {
      coverage,
      byItem: filterEntries(byItem, (i) => profit[i] > 0),
      need,
      needUnit,
      leastGain: isThreshold ? 0 : leastProportionalGain(given, degrees, finest),
    },
  };
}

/** Beyond this many places, amounts and needs have no common measure that is worth knowing. */
const MAX_AMOUNT_PLACES = 6;
const MAX_COMMON_MULTIPLE = 1e9;

/** Every value is a multiple of the profits' last digit divided by the least common multiple of the needs. */
function leastProportionalGain(profit: Float64Array, { amount, need }: Degrees, scalePlaces: number): number {
  const places = Math.max(placesUpTo(amount, MAX_AMOUNT_PLACES), placesUpTo(need, MAX_AMOUNT_PLACES));
  if (places > MAX_AMOUNT_PLACES || need.some((value) => value * 10 ** places > MAX_COMMON_MULTIPLE)) return 0;
  let multiple = 1;
  for (const value of need) {
    const units = roundedUnits(value, places, "up") || 1;
    multiple *= units / greatestCommonDivisor([multiple, units]);
    if (multiple > MAX_COMMON_MULTIPLE) return 0;
  }
  return Math.max(0, Math.floor(10 ** (scalePlaces - placesUpTo(profit, scalePlaces)) / multiple) - 2);
}
