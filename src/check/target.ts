/** The target of `cheapest`, and instances that leave out their knapsacks. */

import { indicesWhere } from "../base/arrays.js";
import { decimalProduct, placesUpTo } from "../base/decimal.js";
import { decimalSum, nearestNumber } from "../base/decimal-sum.js";
import { abridge, refuse, show } from "../base/errors.js";
import { isAbsent, isRow } from "../base/values.js";
import { type Checked, nameOf, totalProfit } from "../model/checked.js";
import { fullHoldings } from "../model/rooms.js";
import type { KnownCovers } from "./degrees.js";
import { check, isStandInForChecked, rejectTopStandIns } from "./instance.js";
import type { Target } from "./parse-target.js";

/** A target that is all the profit, or a share of it, means nothing where copies are unlimited. */
export function requireTotal({ unlimited }: Checked): void {
  if (unlimited)
    refuse(
      "options.target",
      "with unlimited copies there is no total to reach: give an amount, or 0 to meet only the rules",
      "missing-option",
      "target",
    );
}

export function amountOf({ figure, isPercentage }: Target, checked: Checked): number {
  if (isPercentage) requireTotal(checked);
  return isPercentage ? decimalProduct(decimalProduct(figure, 0.01), totalProfit(checked)) : figure;
}

/** Where all items are worth at least this, a target up to 1 was probably meant as a percentage. */
const LARGE_TOTAL = 2;

export function targetNotes({ figure, isPercentage }: Target, checked: Checked): string[] {
  if (isPercentage || figure === 0 || figure > 1) return [];
  const total = totalProfit(checked);
  // A target of 1 is a fair question of a small instance.
  if (total < (figure === 1 ? 50 : 1) * LARGE_TOTAL) return [];
  return [
    `the target ${figure} is an amount of profit, out of ${total} in all; for a share of that, write ${decimalProduct(figure, 100)}%`,
  ];
}

export function impliedTargetNotes({ groups }: Checked): string[] {
  if (!groups?.targets.length) return [];
  return [
    "no target was given, so all that can be covered must be; to meet only the groups' targets, give a target of 0",
  ];
}

/** Names the items whose needs all allowed sets together do not meet. */
export function unreachableNeedNotes(checked: Checked): string[] {
  if (!checked.degrees || checked.degrees.coverage === "best") return [];
  const { need } = checked.degrees;
  const holdings = fullHoldings(checked);
  const unmet = indicesWhere(need.length, (i) => checked.profit[i] > 0 && !holdings.isMet(i));
  const names = Array.from(
    unmet.subarray(0, 8),
    (i) => `${show(nameOf(checked, "items", i))} (${nearestNumber(holdings.held(i))} of ${need[i]})`,
  );
  if (unmet.length === 0) return [];
  return [`even all allowed sets together do not meet the need of ${abridge(names, 8, unmet.length)}`];
}

/** Checks an instance for `cheapest`. Without knapsacks it gets one, with room for all the sets. */
export function checkOpen(instance: unknown, knownCovers?: KnownCovers): Checked {
  if (
    !isRow(instance) ||
    isStandInForChecked(instance) ||
    !isAbsent(instance.knapsacks) ||
    !isAbsent(instance.capacities)
  )
    return check(instance, knownCovers);
  const isTyped = !isAbsent(instance.profits);
  if (!isTyped) rejectTopStandIns(instance);
  const openKnapsack = isTyped ? { capacities: [0] } : { knapsacks: [{ id: "all", capacity: 0 }] };
  const checked = check({ ...instance, ...openKnapsack }, knownCovers, true);
  // The nearest number may lie just below the exact sum of long decimals.
  const costs = decimalSum(checked.cost, checked.copies ?? undefined);
  const isExact = costs * 10 ** placesUpTo(checked.cost, 15) < 1e15 && placesUpTo(checked.cost, 15) <= 15;
  checked.limits.capacity[0] = isExact ? costs : costs * (1 + 4 * Number.EPSILON);
  return checked;
}
