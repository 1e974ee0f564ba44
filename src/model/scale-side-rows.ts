/** From the caller's linear rules to side rows. Amounts are rounded up, so a selection that truly keeps a rule keeps its row. */

import { filterEntries, transposeAmounts } from "../base/amount-rows.js";
import { sequence, sum, tabulate } from "../base/arrays.js";
import { placesUpTo, roundedUnits } from "../base/decimal.js";
import { type Decimal, minus, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { type Checked, copiesOf } from "./checked.js";
import { scaleNeed } from "./earning/scale-degrees.js";
import { termsOf } from "./linear-rules.js";
import { finestPlaces, unitsUpTo } from "./scale.js";
import { type SideRows, sideRowsOf } from "./side-rows.js";
import { mergeEntries, tiesOf } from "./together.js";

/** Scales the amounts of a row that has some negative one, in place. `copies` says how often each may be added up. */
function scaleSigned(amounts: Float64Array, lower: Decimal, copies: Float64Array): ReturnType<typeof scaleNeed> {
  const sizes = amounts.map(Math.abs);
  const finest = finestPlaces(
    sizes.map((size, e) => size * copies[e]),
    "constraints",
  );
  const exactPlaces = placesUpTo(sizes, finest);
  const places = Math.min(finest, exactPlaces);
  let [least, most] = [0, 0];
  for (let e = 0; e < amounts.length; e++) {
    amounts[e] = amounts[e] > 0 ? roundedUnits(sizes[e], places, "up") : 0 - roundedUnits(sizes[e], places, "down");
    if (amounts[e] > 0) most += amounts[e] * copies[e];
    else least += amounts[e] * copies[e];
  }
  // The row's sum is whole, so its lower end is rounded up. An end beyond all sums is as good as the nearest such one.
  const units = 0 - unitsUpTo({ step: 1n, places, isRounded: false }, minus(ZERO_DECIMAL, lower));
  return { units: Math.max(least, Math.min(units, most + 1)), places, isRounded: exactPlaces > places };
}

/** `usableOf` gives the sets that could be chosen. The others are left out of the rows. */
export function scaleSideRows(checked: Checked, usableOf: () => Uint8Array): SideRows {
  const { list } = checked.linearRules;
  const usable = list.length > 0 ? usableOf() : new Uint8Array(0);
  const terms = termsOf(checked.linearRules);
  const byRow = filterEntries(terms, (_, e) => usable[terms.index[e]] === 1);
  const copies = tabulate(byRow.index.length, (e) => copiesOf(checked, byRow.index[e]));
  const [lower, places, error] = [0, 0, 0].map(() => new Float64Array(list.length));
  let hasUncertainSigns = false;
  for (const [row, rule] of list.entries()) {
    const [amounts, times] = [byRow.amount, copies].map((all) => all.subarray(byRow.start[row], byRow.start[row + 1]));
    const isNeed = rule.lower.digits > 0n && amounts.every((amount) => amount > 0);
    const scaled = (isNeed ? scaleNeed : scaleSigned)(amounts, rule.lower, times);
    lower[row] = scaled.units;
    places[row] = scaled.places;
    error[row] = scaled.isRounded ? sum(times) + 1 : 0;
    hasUncertainSigns ||= scaled.isRounded && !isNeed;
  }
  const ties = tiesOf(checked);
  const forAllCopies = { ...byRow, amount: byRow.amount.map((units, e) => units * copies[e]) };
  const merged = ties ? mergeEntries(ties, forAllCopies) : forAllCopies;
  const bySet = transposeAmounts(
    filterEntries(merged, (_, e) => merged.amount[e] !== 0),
    checked.cost.length,
  );
  return sideRowsOf({ bySet, lower, origin: sequence(list.length), places, error, hasUncertainSigns });
}
