/** The relaxation's prices in the caller's units, as a certificate that `verify` can check. */

import { placesUpTo } from "../base/decimal.js";
import { refuse } from "../base/errors.js";
import type { Certified } from "../check/certificate.js";
import { certifiedBound, certifiedCost } from "../check/certificate.js";
import type { PriceBound, Prices } from "../lp/relaxation/price-bound.js";
import { hasNamedLimits } from "../model/checked.js";
import { COST, FIRST_NAMED, SETS } from "../model/limits.js";
import type { Certificate, CheapestResult } from "../model/result.js";
import { offGrid } from "../model/scale.js";
import type { Admitted } from "./admit.js";

/** Two bounds from the same prices may differ by this share, through the order of their sums. */
const ROUNDING = 1e-10;

function scaled(values: Float64Array, factor: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < values.length; i++) list.push(values[i] * factor + 0);
  return list;
}

/** `unit` is the caller's amount for one unit of the prices. */
export function pricesOf(
  { checked, problem }: Admitted,
  prices: Prices,
  unit: number,
): Omit<Certificate, "bound" | "boundSource"> {
  const { limits, grids, knapsackCount } = problem;
  const priceOf = (resource: number): number[] =>
    scaled(
      prices.site.subarray(limits.firstSite[resource], limits.firstSite[resource + 1]),
      unit / offGrid(grids[resource], 1),
    );
  const slots = priceOf(SETS);
  const named = checked.resources.flatMap((name, resource) => {
    const own = resource < FIRST_NAMED ? [] : priceOf(resource);
    return own.some((price) => price > 0) ? [[name, limits.stride[resource] ? own : own[0]]] : [];
  });
  return {
    itemPrices: prices.item === problem.profit || !checked.hasSets ? null : scaled(prices.item, unit),
    costPrices: priceOf(COST),
    slotPrices: limits.resource.includes(SETS)
      ? Array.from({ length: knapsackCount }, (_, k) => slots[k] ?? slots[0])
      : null,
    ...(hasNamedLimits(checked) && { resourcePrices: Object.fromEntries(named) }),
  };
}

/** Whether `verify` sees the instance just as the solver did, so that its bound from the same prices is the solver's. */
function isSeenAlike({ checked, problem }: Admitted): boolean {
  const { profitGrid, grids, hasRoundedUses, hasNamedUses } = problem;
  const { places } = grids[COST];
  const hasFinerCapacities = placesUpTo(checked.limits.capacity.filter(Number.isFinite), places) > places;
  const hasOtherProfits =
    profitGrid.isRounded || placesUpTo(checked.profit, profitGrid.places) > profitGrid.places || profitGrid.places > 15;
  const hasOtherSets = checked.copies !== null || checked.existing.includes(1);
  return !(hasRoundedUses || hasNamedUses || hasFinerCapacities || hasOtherProfits || hasOtherSets);
}

export function certificateOf(admitted: Admitted, { prices, bound }: PriceBound, upperBound: number): Certificate {
  const { profitGrid } = admitted.problem;
  const own = pricesOf(admitted, prices, offGrid(profitGrid, 1));
  const proved = isSeenAlike(admitted)
    ? offGrid(profitGrid, Math.max(0, Math.floor(bound)))
    : (certifiedBound(admitted.given, own, refuse) as Certified).safe;
  return { bound: proved, boundSource: upperBound < proved * (1 - ROUNDING) ? "search" : "prices", ...own };
}

export function costCertificateOf(
  admitted: Admitted,
  { prices, weight }: PriceBound,
  lowerBound: number,
): CheapestResult["certificate"] {
  const { grids, profitGrid } = admitted.problem;
  const unit = offGrid(grids[COST], 1);
  const own = { targetPrice: (weight * unit) / offGrid(profitGrid, 1), ...pricesOf(admitted, prices, unit) };
  const { safe } = certifiedCost(admitted.given, admitted.target as number, own, refuse) as Certified;
  return { bound: safe, boundSource: lowerBound > safe * (1 + ROUNDING) ? "search" : "prices", ...own };
}
