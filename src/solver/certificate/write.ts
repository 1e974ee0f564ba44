/** The relaxation's prices in the caller's units, as a certificate that `verify` can check. */

import { placesUpTo } from "../../base/decimal.js";
import { refuse } from "../../base/errors.js";
import type { Certified } from "../../check/bound.js";
import { certifiedBound, certifiedCost } from "../../check/bound.js";
import type { LagrangianBound, Multipliers } from "../../lp/relaxation/lagrangian-bound.js";
import { hasNamedLimits } from "../../model/checked.js";
import { COST, FIRST_NAMED, SETS } from "../../model/limits.js";
import type { Certificate, CheapestResult } from "../../model/result.js";
import { unscale } from "../../model/scale.js";
import type { Prepared } from "../prepare.js";

/** Two bounds from the same prices may differ by this share, through the order of their sums. */
const ROUNDING = 1e-10;

function scaled(values: Float64Array, factor: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < values.length; i++) list.push(values[i] * factor + 0);
  return list;
}

/** `unit` is the caller's amount for one unit of the prices. */
export function pricesOf(
  { checked, problem }: Prepared,
  multipliers: Multipliers,
  unit: number,
): Omit<Certificate, "bound" | "boundSource"> {
  const { limits, scales, knapsackCount } = problem;
  const priceOf = (resource: number): number[] =>
    scaled(
      multipliers.account.subarray(limits.firstAccount[resource], limits.firstAccount[resource + 1]),
      unit / unscale(scales[resource], 1),
    );
  const slots = priceOf(SETS);
  const named = checked.resources.flatMap((name, resource) => {
    const prices = resource < FIRST_NAMED ? [] : priceOf(resource);
    return prices.some((price) => price > 0) ? [[name, limits.stride[resource] ? prices : prices[0]]] : [];
  });
  return {
    itemPrices: multipliers.item === problem.profit || !checked.hasSets ? null : scaled(multipliers.item, unit),
    costPrices: priceOf(COST),
    slotPrices: limits.resource.includes(SETS)
      ? Array.from({ length: knapsackCount }, (_, k) => slots[k] ?? slots[0])
      : null,
    ...(hasNamedLimits(checked) && { resourcePrices: Object.fromEntries(named) }),
  };
}

/** Whether `verify` sees the instance just as the solver did, so that its bound from the same prices is the solver's. */
function isSeenAlike({ checked, problem }: Prepared): boolean {
  const { profitScale, scales, hasRoundedUses, hasNamedUses } = problem;
  const { places } = scales[COST];
  const hasFinerCapacities = placesUpTo(checked.limits.capacity.filter(Number.isFinite), places) > places;
  const hasOtherProfits =
    profitScale.isRounded ||
    placesUpTo(checked.profit, profitScale.places) > profitScale.places ||
    profitScale.places > 15;
  const hasOtherSets = checked.copies !== null || checked.existing.includes(1);
  return !(hasRoundedUses || hasNamedUses || hasFinerCapacities || hasOtherProfits || hasOtherSets);
}

export function certificateOf(
  prepared: Prepared,
  { multipliers, bound }: LagrangianBound,
  upperBound: number,
): Certificate {
  const { profitScale } = prepared.problem;
  const prices = pricesOf(prepared, multipliers, unscale(profitScale, 1));
  const proved = isSeenAlike(prepared)
    ? unscale(profitScale, Math.max(0, Math.floor(bound)))
    : (certifiedBound(prepared.given, prices, refuse) as Certified).safe;
  return { bound: proved, boundSource: upperBound < proved * (1 - ROUNDING) ? "search" : "prices", ...prices };
}

export function costCertificateOf(
  prepared: Prepared,
  { multipliers, profitWeight }: LagrangianBound,
  lowerBound: number,
): CheapestResult["certificate"] {
  const { scales, profitScale } = prepared.problem;
  const unit = unscale(scales[COST], 1);
  const prices = {
    targetPrice: (profitWeight * unit) / unscale(profitScale, 1),
    ...pricesOf(prepared, multipliers, unit),
  };
  const { safe } = certifiedCost(prepared.given, prepared.target as number, prices, refuse) as Certified;
  return { bound: safe, boundSource: lowerBound > safe * (1 + ROUNDING) ? "search" : "prices", ...prices };
}
