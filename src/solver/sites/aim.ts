/** What a question about sites with capacities seeks, and how its figures become the charges of an assignment problem. */

import { largest, sum, tabulate } from "../../base/arrays.js";
import { fromUnits, placesUpTo, roundedUnits } from "../../base/decimal.js";
import { type Decimal, DecimalSum } from "../../base/decimal-sum.js";
import { exactDistance, type Located, MAX_TOTAL_PLACES, placesOfDistances } from "../../model/distances.js";
import { valuesAt } from "../../model/indices.js";
import type { Measure } from "../../model/result.js";
import { finestPlaces, type Scale, scaleSingleProfits, unscale } from "../../model/scale.js";
import { asNearest, type Capacitated, geometryOfPairs, type Service } from "../../model/service.js";

/** It is plain data, so it can go to another thread. `least` is the least value that reaches the target, which `isImplied` if the caller gave none. */
export type SiteAim =
  | { readonly seeks: "value" | Measure }
  | { readonly seeks: "cost"; readonly target: number; readonly least: Decimal; readonly isImplied: boolean };

/** The charges of the problem. Its items are those that have a profit and that some site has room for. */
export interface Charges {
  /** By the problem's item: its profit as an integer, rounded up. */
  readonly profit: Float64Array;
  readonly profitScale: Scale;
  /** By the problem's item: what it pays for staying out. */
  readonly leaveCharge: Float64Array;
  /** What a set pays for being chosen, and an item for being served from a distance. */
  ofSet(set: number): number;
  ofTrip(item: number, distance: number): number;
  /** 1 if all charges are integers, and otherwise 0. They are then the caller's own numbers. */
  readonly step: number;
  /** The caller's amount for a charge. */
  unscaled(charge: number): number;
  /** No answer has a higher charge. */
  readonly worst: number;
}

/** A sum in floating point is within this factor of the exact one. */
const GENEROUS = 1 + 1e-9;

export function chargesOf(checked: Capacitated, aim: SiteAim, items: Int32Array): Charges {
  const given = valuesAt(checked.profit, items);
  const profits = scaleSingleProfits(given);
  const free = { ...profits, ofSet: () => 0, ofTrip: () => 0, step: 0, unscaled: (charge: number) => charge };
  if (aim.seeks === "value") {
    const { profit, profitScale } = profits;
    if (profitScale.isRounded) return { ...free, leaveCharge: given, worst: GENEROUS * sum(given) };
    return {
      ...free,
      leaveCharge: profit,
      step: 1,
      unscaled: (units) => unscale(profitScale, units),
      worst: sum(profit),
    };
  }
  const leaveCharge = new Float64Array(items.length).fill(aim.seeks === "cost" ? 0 : Infinity);
  if (aim.seeks !== "cost") return { ...free, leaveCharge, ...tripCharges(checked as Located, aim.seeks, given) };
  const cost = checked.cost.map((own, j) => (checked.existing[j] ? 0 : own));
  const { profit: units, profitScale: scale } = scaleSingleProfits(cost);
  if (scale.isRounded) return { ...free, leaveCharge, ofSet: (j) => cost[j], worst: GENEROUS * sum(cost) };
  return {
    ...free,
    leaveCharge,
    ofSet: (j) => units[j],
    step: 1,
    unscaled: (own) => unscale(scale, own),
    worst: sum(units),
  };
}

function tripCharges(
  located: Located,
  measure: Measure,
  profit: Float64Array,
): Pick<Charges, "ofTrip" | "worst"> & Partial<Charges> {
  const longest = longestDistance(located);
  if (measure === "worst") return { ofTrip: (_, distance) => distance, worst: GENEROUS * longest };
  const worst = GENEROUS * longest * sum(profit);
  const [ofProfits, ofDistances] = [placesUpTo(profit, MAX_TOTAL_PLACES), placesOfDistances(located)];
  const places = ofProfits + ofDistances;
  if (places > Math.min(MAX_TOTAL_PLACES, finestPlaces([worst], "profits times distances")))
    return { ofTrip: (item, distance) => profit[item] * distance, worst };
  const units = tabulate(profit.length, (item) => roundedUnits(profit[item], ofProfits, "up"));
  const factor = 10 ** ofDistances;
  return {
    ofTrip: (item, distance) => units[item] * Math.round(distance * factor),
    step: 1,
    unscaled: (charge) => (Number.isSafeInteger(charge) ? fromUnits(charge, places) : charge / 10 ** places),
    worst: Math.ceil(worst * 10 ** places),
  };
}

/** No pair is farther apart. On the Earth, an arc is less than twice as long as its chord. */
function longestDistance(located: Located): number {
  const geometry = geometryOfPairs(located);
  if (!geometry) return largest((located.distances as { listed: Float64Array }).listed);
  const sides = [0, 1, 2].map((axis) => {
    const all = [geometry.sets, geometry.items].flatMap((xyz) => [...xyz.filter((_, at) => at % 3 === axis)]);
    return (
      all.reduce((most, own) => Math.max(most, own), -Infinity) -
      all.reduce((least, own) => Math.min(least, own), Infinity)
    );
  });
  return (geometry.onEarth ? 2 : 1) * sum(sides) || 0;
}

/** What an answer's sets and service come to, exactly: its value, its cost or its distance. */
export function exactFigure(checked: Capacitated, aim: SiteAim, chosen: Int32Array, service: Service): Decimal {
  if (aim.seeks === "total" || aim.seeks === "worst")
    return exactDistance(checked, asNearest(checked, service), aim.seeks);
  if (aim.seeks === "value") return servedValue(checked, service);
  const total = new DecimalSum(checked.cost);
  for (const j of chosen) total.add(j);
  return total.takeExact();
}

/** The exact profit of the items that are served. */
export function servedValue({ profit }: Capacitated, service: Service): Decimal {
  const total = new DecimalSum(profit);
  for (let i = 0; i < service.length; i++) if (service[i] >= 0) total.add(i);
  return total.takeExact();
}
