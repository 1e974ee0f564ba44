/** Writes the Lagrange multipliers as a certificate: prices in the caller's units, and the bound that they prove. */

import { positionsBy, rowOf } from "../../base/arrays.js";
import { placesUpTo } from "../../base/decimal.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import type { LagrangianBound, Multipliers } from "../../lp/relaxation/lagrangian-bound.js";
import { type Checked, type Degrees, hasNamedLimits, totalProfit } from "../../model/checked.js";
import { Holdings } from "../../model/earning/holdings.js";
import { targetPriceOfItems, targetsOnEarnings } from "../../model/groups.js";
import { COST, FIRST_NAMED, SETS } from "../../model/limits.js";
import { hasRuleRows } from "../../model/problem.js";
import { inCallersOrder } from "../../model/renumber.js";
import type { Certificate, CheapestResult } from "../../model/result.js";
import { unscale } from "../../model/scale.js";
import type { Prepared } from "../prepare.js";
import { type CertificatePrices, lowerBoundFrom, upperBoundFrom } from "./bound.js";
import { netPrices, ruleKeysOf } from "./rule-prices.js";

/** Below this a number loses digits. */
const MIN_NORMAL = 2 ** -1022;

/**
 * Converts multipliers to the caller's units. With costs near 1e-200 and profits near 1e200, a price is outside the
 * range of numbers. Any prices prove some bound, so such a price becomes 0, and the bound is then computed afresh.
 */
export class PriceConverter {
  hasLostPrice = false;

  /** `unit` is the caller's amount for one unit of the scaled objective. */
  constructor(
    private readonly prepared: Prepared,
    private readonly unit: number,
  ) {}

  /** Passes the price that a multiplier has become, unless it is out of range. */
  inRange(multiplier: number, price: number): number {
    if (multiplier === 0) return 0;
    if (price >= MIN_NORMAL && price < Infinity) return price;
    this.hasLostPrice = true;
    return 0;
  }

  #scaled(multipliers: Float64Array, factor: number): number[] {
    const usableFactor = factor >= MIN_NORMAL ? factor : 0;
    const prices: number[] = [];
    for (let i = 0; i < multipliers.length; i++)
      prices.push(this.inRange(multipliers[i], multipliers[i] * usableFactor));
    return prices;
  }

  /** `weightOf` says what a unit of an item's profit counts for. */
  #gradedItemPrices(item: Float64Array, weightOf: (item: number) => number): number[] {
    const { ordered, problem, numbering } = this.prepared;
    const { coverage, need } = ordered.degrees as Degrees;
    // Degrees that cannot bind are not in the problem.
    const scaled = problem.degrees;
    const needOf = (i: number): number => (scaled ? scaled.need[i] * scaled.needUnit[i] : need[i]);
    const existing = new Holdings(ordered);
    const prices = item.map((multiplier, i) => {
      if (coverage !== "best") return this.inRange(multiplier, (multiplier * this.unit) / needOf(i));
      // The multiplier is the price of the item's best set, whose amount may be less than 1.
      const top = nearestNumber(existing.earning(i)) + unscale(problem.profitScale, problem.profit[i]);
      const price = multiplier * this.unit + weightOf(i) * Math.max(0, ordered.profit[i] - top);
      return this.inRange(price, price);
    });
    return Array.from(inCallersOrder(prices, numbering?.items));
  }

  #linearRulePrices(multipliers: Float64Array | undefined): number[] {
    const { checked, problem } = this.prepared;
    const prices = Array.from(problem.sideRows.places, (places, at) => {
      const multiplier = multipliers?.[at] ?? 0;
      return this.inRange(multiplier, multiplier * this.unit * 10 ** places);
    });
    return netPrices(checked, prices);
  }

  convert(multipliers: Multipliers, profitWeight = 1): CertificatePrices {
    const { checked, ordered, problem, numbering } = this.prepared;
    const { item, group = new Float64Array(targetsOnEarnings(checked).length) } = multipliers;
    const targets = this.#scaled(group, this.unit / unscale(problem.profitScale, 1));
    const targetPriceOf = targetPriceOfItems(ordered, targets);
    const isWhole = item === problem.profit || !checked.hasSets;
    const binary = (): number[] | null =>
      isWhole ? null : this.#scaled(inCallersOrder(item, numbering?.items), this.unit);
    const { rules, ...ofLimits } = this.convertLimits(multipliers);
    return {
      itemPrices: checked.degrees ? this.#gradedItemPrices(item, (i) => profitWeight + targetPriceOf(i)) : binary(),
      ...ofLimits,
      rules: { ...rules, targets },
    };
  }

  convertLimits({ account, sideRow }: Multipliers): Omit<CertificatePrices, "itemPrices"> {
    const { checked, problem } = this.prepared;
    const { limits, scales, knapsackCount } = problem;
    const pricesOf = (resource: number): number[] =>
      this.#scaled(
        account.subarray(limits.firstAccount[resource], limits.firstAccount[resource + 1]),
        this.unit / unscale(scales[resource], 1),
      );
    const slots = pricesOf(SETS);
    const named = checked.resources.flatMap((name, resource) => {
      const prices = resource < FIRST_NAMED ? [] : pricesOf(resource);
      return prices.some((price) => price > 0) ? [[name, limits.stride[resource] ? prices : prices[0]]] : [];
    });
    return {
      costPrices: pricesOf(COST),
      slotPrices: limits.resource.includes(SETS)
        ? Array.from({ length: knapsackCount }, (_, k) => slots[k] ?? slots[0])
        : null,
      ...(hasNamedLimits(checked) && { resourcePrices: Object.fromEntries(named) }),
      rules: { linear: this.#linearRulePrices(sideRow) },
    };
  }
}

/**
 * From a price for each copy of a knapsack to one for each kind: their mean. The bound is convex in the prices, and the same for any
 * order of the copies, so the mean proves no less. Equal prices keep their last digit.
 */
function pricesByKind({ knapsackKinds, knapsackCopies }: Checked, prices: number[]): number[] {
  if (!knapsackKinds || !knapsackCopies) return prices;
  const copiesOf = positionsBy(knapsackCopies.kindOf, knapsackKinds.counts.length);
  return knapsackKinds.counts.map((_, kind) =>
    [...rowOf(copiesOf, kind)].reduce((mean, k, at) => mean + (prices[k] - mean) / (at + 1), 0),
  );
}

/** The prices as a certificate has them. `given` is the instance as the caller gave it. */
export function writtenPrices(
  given: Checked,
  { rules = {}, itemPrices, costPrices, slotPrices, resourcePrices }: CertificatePrices,
): Omit<Certificate, "bound" | "boundSource"> {
  const named = Object.entries(resourcePrices ?? {}).map(([name, price]) => [
    name,
    typeof price === "number" ? price : pricesByKind(given, price),
  ]);
  return {
    itemPrices,
    costPrices: pricesByKind(given, costPrices),
    slotPrices: slotPrices && pricesByKind(given, slotPrices),
    ...(resourcePrices && { resourcePrices: Object.fromEntries(named) }),
    ...ruleKeysOf(given, rules),
  };
}

/** Whether the scaled problem is exactly the caller's, so that the same prices give both the same bound. */
function isScaledExactly({ checked, problem }: Prepared): boolean {
  const { profitScale, scales, hasRoundedUses, hasNamedUses } = problem;
  const { places } = scales[COST];
  const hasFinerCapacities = placesUpTo(checked.limits.capacity.filter(Number.isFinite), places) > places;
  const hasOtherProfits =
    profitScale.isRounded ||
    placesUpTo(checked.profit, profitScale.places) > profitScale.places ||
    profitScale.places > 15;
  const hasOtherSets =
    checked.copies !== null ||
    checked.existing.includes(1) ||
    checked.degrees !== null ||
    hasRuleRows(problem) ||
    checked.together !== null ||
    targetsOnEarnings(checked).length > 0;
  return !(hasRoundedUses || hasNamedUses || hasFinerCapacities || hasOtherProfits || hasOtherSets);
}

/** The instance and the prices in the solver's order, where that differs. The bound is the same, and the pass is quicker. */
function inQuickerOrder(
  { given, ordered, numbering }: Prepared,
  prices: CertificatePrices,
): [Checked, CertificatePrices] {
  if (!numbering) return [given, prices];
  const { itemPrices } = prices;
  return [ordered, { ...prices, itemPrices: itemPrices?.map((_, at) => itemPrices[numbering.items[at]]) ?? null }];
}

export function certificateOf(
  prepared: Prepared,
  { multipliers, bound }: LagrangianBound,
  upperBound: number,
): Certificate {
  const { profitScale } = prepared.problem;
  const converter = new PriceConverter(prepared, unscale(profitScale, 1));
  const prices = converter.convert(multipliers);
  const proved =
    isScaledExactly(prepared) && !converter.hasLostPrice
      ? unscale(profitScale, Math.max(0, Math.floor(bound)))
      : upperBoundFrom(...inQuickerOrder(prepared, prices));
  if (Number.isFinite(proved))
    return {
      bound: proved,
      boundSource: upperBound < proved ? "search" : "prices",
      ...writtenPrices(prepared.given, prices),
    };
  // Without any prices, the bound is the profit of all items.
  const total = totalProfit(prepared.given);
  const zeros = {
    item: new Float64Array(multipliers.item.length),
    account: new Float64Array(multipliers.account.length),
  };
  const free = converter.convert(zeros, 0);
  return {
    bound: total,
    boundSource: upperBound < total ? "search" : "prices",
    ...writtenPrices(prepared.given, free),
  };
}

export function costCertificateOf(
  prepared: Prepared,
  { multipliers, profitWeight }: LagrangianBound,
  lowerBound: number,
): CheapestResult["certificate"] {
  const { scales, profitScale } = prepared.problem;
  const unit = unscale(scales[COST], 1);
  const converter = new PriceConverter(prepared, unit);
  const targetPrice = converter.inRange(profitWeight, (profitWeight * unit) / unscale(profitScale, 1));
  const prices = converter.convert(multipliers, targetPrice);
  const proved = lowerBoundFrom(...inQuickerOrder(prepared, prices), prepared.target as number, targetPrice);
  return {
    bound: proved,
    boundSource: lowerBound > proved ? "search" : "prices",
    targetPrice,
    ...writtenPrices(prepared.given, prices),
  };
}
