/**
 * The certificate of an answer under capacities. It has the usual prices, but a site's income is no longer the sum of its items' prices. It is the most that
 * items within its capacity can pay, which is a knapsack problem. `verify/site-bound.ts` recomputes it.
 */

import { BoundedKnapsack, Entries, gainTolerance } from "../../algorithms/assignment/bound/bounded-knapsack.js";
import type { RootPrices } from "../../algorithms/assignment/incumbent.js";
import { sum } from "../../base/arrays.js";
import { fromUnits } from "../../base/decimal.js";
import { Work } from "../../base/work.js";
import { type Located, placesOfTotal } from "../../model/distances.js";
import { targetPriceOfItems, targetsOnEarnings } from "../../model/groups.js";
import { accountOf } from "../../model/limits.js";
import type { Certificate } from "../../model/result.js";
import { unscale } from "../../model/scale.js";
import { pairsWithin, scaledLoads, type Tariff, tariffOf } from "../../model/site-pairs.js";
import { type CertificatePrices, lagrangianSum, lowerBoundFrom, upperBoundFrom } from "../certificate/bound.js";
import type { ItemTerms } from "../certificate/graded-terms.js";
import { PriceConverter, writtenPrices } from "../certificate/write.js";
import type { CompiledSites } from "./compile.js";

export type PricedBound = Omit<Certificate, "boundSource"> & { targetPrice?: number };

/** The verifier rounds in its own way, so each income is raised by this many of the knapsack's tolerances, and this fraction. */
const SAFETY = { tolerances: 4, fraction: 1e-13 };

/** Without `root`, all prices are 0. For the worst distance, its bound is the radius that its prices refute. */
export function certificateOf(compiled: CompiledSites, root: RootPrices | null): PricedBound {
  const { checked, aim } = compiled;
  const { prices, targetPrice } = pricesOf(compiled, root);
  const itemPrices = prices.itemPrices as number[];
  const radius = root?.bound ?? 0;
  const income = incomesOf(
    compiled,
    tariffOf(checked, itemPrices, aim.seeks === "worst" ? radius : null),
    root?.isFractional ?? true,
  );
  const ofExisting = sum(income.filter((_, j) => checked.existing[j] === 1));
  const incomeOf = (j: number): number => income[j];
  const written = (bound: number): PricedBound => ({
    bound,
    ...(aim.seeks === "cost" && { targetPrice }),
    ...writtenPrices(checked, prices),
  });
  if (aim.seeks === "value" || aim.seeks === "cost") {
    const groupPriceOf = targetPriceOfItems(checked, prices.rules?.targets ?? []);
    const worth = checked.profit.map((profit, i) => (targetPrice + groupPriceOf(i)) * profit);
    const kept = sum(worth.map((own, i) => Math.max(0, own - itemPrices[i])));
    const terms: ItemTerms = { incomeOf, kept: kept + ofExisting, magnitude: sum(worth) };
    return written(
      aim.seeks === "cost"
        ? lowerBoundFrom(checked, prices, aim.target, targetPrice, terms)
        : Math.min(Number.MAX_VALUE, upperBoundFrom(checked, prices, terms)),
    );
  }
  const paid = sum(itemPrices);
  const { total, margin } = lagrangianSum(checked, prices, 1, 0, {
    incomeOf,
    kept: ofExisting - paid,
    magnitude: 2 * paid,
  });
  const proved = Math.max(0, -total - margin) || 0;
  if (aim.seeks === "worst") return written(proved > 0 ? radius : 0);
  const places = placesOfTotal(checked as Located);
  const steps = Math.ceil(proved * 10 ** (places ?? 0) * (1 - 2 * Number.EPSILON));
  return written(places !== null && Number.isSafeInteger(steps) ? fromUnits(steps, places) : proved);
}

/** `targetPrice` is what a unit of profit counts for. */
function pricesOf(
  compiled: CompiledSites,
  root: RootPrices | null,
): { prices: CertificatePrices; targetPrice: number } {
  const { checked, aim, bare, charges, items, meanings } = compiled;
  const { limits, sideRows } = bare.problem;
  const unit = charges.unscaled(1);
  const converter = new PriceConverter(bare, unit);
  const perProfit = (price: number): number =>
    converter.inRange(price, (price * unit) / unscale(charges.profitScale, 1));
  const [account, sideRow] = [new Float64Array(limits.innermost.length), new Float64Array(sideRows.places.length)];
  const targets = targetsOnEarnings(checked).map(() => 0);
  let targetPrice = aim.seeks === "value" ? 1 : 0;
  for (const [row, meaning] of meanings.entries()) {
    const price = root?.prices[items.length + row] ?? 0;
    if (meaning.kind === "target") targetPrice = perProfit(price);
    else if (meaning.kind === "group") targets[meaning.place] = perProfit(price);
    else if (meaning.kind === "rule") sideRow[meaning.place] = price;
    else if (meaning.kind === "limit")
      for (const own of new Set(meaning.knapsacks.map((k) => accountOf(limits, meaning.resource, k))))
        account[own] += price;
  }
  const itemPrices = new Array<number>(checked.profit.length).fill(0);
  for (const [item, i] of items.entries()) {
    const price = Math.max(0, root?.prices[item] ?? 0);
    itemPrices[i] = converter.inRange(price, price * unit);
  }
  // A target that needs every item has no row. Its price is then the least that makes each item worth its own.
  if (aim.seeks === "cost" && !meanings.some(({ kind }) => kind === "target"))
    targetPrice = items.reduce((most, i) => Math.max(most, itemPrices[i] / checked.profit[i]), 0);
  if (aim.seeks === "value" || aim.seeks === "cost") {
    // No site can take the other items, so these can pay all that they are worth.
    const [isInProblem, groupPriceOf] = [new Set(items), targetPriceOfItems(checked, targets)];
    for (const [i, profit] of checked.profit.entries())
      if (!isInProblem.has(i)) itemPrices[i] = (targetPrice + groupPriceOf(i)) * profit * (1 + 4 * Number.EPSILON);
  }
  const { rules, ...ofLimits } = converter.convertLimits({ item: new Float64Array(0), account, sideRow });
  return { prices: { itemPrices, ...ofLimits, rules: { ...rules, targets } }, targetPrice };
}

/** By set: a bound on what items within its capacity can pay it. */
function incomesOf({ checked }: CompiledSites, { rangeOf, paymentOf }: Tariff, isFractional: boolean): Float64Array {
  const { start, index, amount } = pairsWithin(checked, rangeOf);
  const { amounts, capacities } = scaledLoads(checked.sites);
  const { load, capacity } = checked.sites;
  const [entries, knapsack] = [new Entries(checked.profit.length), new BoundedKnapsack(new Work())];
  knapsack.isFractional = isFractional;
  return capacities.map((room, j) => {
    let all = 0;
    entries.size = 0;
    for (let e = start[j]; e < start[j + 1]; e++) {
      const payment = load[index[e]] <= capacity[j] ? paymentOf(index[e], amount[e]) : 0;
      if (payment > 0) entries.add(e, payment, amounts[index[e]], 1);
      all += payment;
    }
    const most = knapsack.solve(entries, entries.weight, room);
    return most * (1 + SAFETY.fraction) + SAFETY.tolerances * gainTolerance(entries.size, all);
  });
}
