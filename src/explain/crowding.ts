/**
 * What the sites' own capacities do to a plan. A chosen or existing site *turns away* an item with a profit if it could serve that
 * item and has too little room left for it, and the item is unserved or, under `nearest`, served from farther away. An item that would
 * not fit even the empty site does not count. A site is *full* if it turns an item away, or has no room left at all.
 */

import { indicesWhere, largest, rowOf, sortBy, tabulate } from "../base/arrays.js";
import { once } from "../base/collections.js";
import { placesUpTo } from "../base/decimal.js";
import { DecimalSum, decimalOf, minus, nearestNumber } from "../base/decimal-sum.js";
import { isAmount, isRow, type Row } from "../base/values.js";
import { finish, Work } from "../base/work.js";
import { type Checked, finder } from "../model/checked.js";
import { type Located, type Nearest, nearestAmong, presentSets, visitWithin } from "../model/distances.js";
import type { Plan } from "../model/result.js";
import {
  type Capacitated,
  distancesOf,
  geometryOfPairs,
  hasSiteCapacities,
  type Service,
  SiteLoads,
  UNSERVED,
  visitItemsOf,
} from "../model/service.js";

/**
 * The first of these that holds. `too large`: some site that is allowed or existing has the item, but none of those has a capacity as
 * large as its load, so no plan serves it. `out of reach`: no site of the plan has it. `no room`: none of those that have it has room
 * for it. `not assigned`: one has room, and the plan does not use it.
 */
export type UnservedReason = "too large" | "out of reach" | "no room" | "not assigned";

export const UNSERVED_REASONS: readonly UnservedReason[] = ["too large", "out of reach", "no room", "not assigned"];

/** By site: the number, the load and the profit of the items that it turns away, and the least load among them. */
type TurnedAway = Record<"items" | "load" | "profit" | "leastLoad", Float64Array>;

/** Amounts with more decimal places than these were computed, and their sums are left as floating point gives them. */
const MAX_PLACES = 9;

/** Removes the floating-point error from sums of `amounts`. */
function withoutError(sums: Float64Array, amounts: Float64Array): Float64Array {
  const places = placesUpTo(amounts, MAX_PLACES);
  return places > MAX_PLACES ? sums : sums.map((total) => total && Number(total.toFixed(places)));
}

export class Crowding {
  /** By set: the load that it serves, the largest load that would still fit, and the profit that it serves. They are 0 if it is not present. */
  readonly load: Float64Array;
  readonly room: Float64Array;
  readonly profit: Float64Array;
  readonly loads: SiteLoads;

  constructor(
    readonly checked: Capacitated,
    readonly service: Service,
    readonly present: Int32Array,
  ) {
    const { length } = checked.cost;
    const profits = new DecimalSum(checked.profit);
    this.loads = new SiteLoads(checked, service);
    [this.load, this.room, this.profit] = [0, 0, 0].map(() => new Float64Array(length));
    for (const site of present) {
      this.load[site] = nearestNumber(this.loads.loadOf(site));
      this.room[site] = this.loads.roomOf(site);
      for (const i of this.loads.itemsOf(site)) profits.add(i);
      this.profit[site] = profits.take();
    }
  }

  /** By item: the distance of its site, or Infinity. */
  readonly distance = once(() => distancesOf(this.checked, this.service));
  readonly soleProfitOf = once(() => this.loads.soleProfits(this.present));
  private readonly roomElsewhere = once(() => this.loads.roomElsewhere(this.present));

  /** By item: the largest capacity of a site that has it, and is allowed or present. It is −Infinity if there is no such site. */
  private readonly largestCapacity = once((): Float64Array => {
    const { checked } = this;
    const { capacity } = checked.sites;
    const present = new Set(this.present);
    const usable = indicesWhere(capacity.length, (site) => !checked.rules.excluded[site] || present.has(site));
    const most = new Float64Array(this.service.length).fill(-Infinity);
    // Here every site has every item.
    if (geometryOfPairs(checked)) return most.fill(usable.reduce((top, j) => Math.max(top, capacity[j]), -Infinity));
    for (const site of usable) {
      visitItemsOf(checked, site, (i) => {
        most[i] = Math.max(most[i], capacity[site]);
      });
    }
    return most;
  });

  /** Only for `nearest`: each item's nearest present site, whether or not that has room. */
  readonly nearest = once((): Nearest => finish(nearestAmong(this.checked as Located, this.present, 1, new Work())));

  /** The items with a profit whose site is farther than their nearest. */
  readonly sentFarther = once(() =>
    indicesWhere(this.checked.distances ? this.service.length : 0, (i) => this.isSentFarther(i)),
  );

  /** An item counts at every site that turns it away. */
  readonly turnedAway = once((): TurnedAway => {
    const { sites, profit: profits, cost } = this.checked;
    const [items, load, profit, leastLoad] = [0, 0, 0, Infinity].map((start) =>
      new Float64Array(cost.length).fill(start),
    );
    this.visitWishes((i, site) => {
      if (sites.load[i] <= this.room[site] || sites.load[i] > sites.capacity[site]) return;
      items[site]++;
      load[site] += sites.load[i];
      profit[site] += profits[i];
      leastLoad[site] = Math.min(leastLoad[site], sites.load[i]);
    });
    return { items, load: withoutError(load, sites.load), profit: withoutError(profit, profits), leastLoad };
  });

  /** The present sites: the full ones first, and then by the share of their capacity that is in use. */
  readonly fullestFirst = once(() => {
    const key = new Float64Array(this.load.length);
    for (const site of this.present) key[site] = -(this.shareOf(site) + Number(this.isFull(site)));
    return sortBy(this.present.slice(), key);
  });

  /** Visits the pairs of an item with a profit and a present site that it would rather have. Sites with room for any such item may be skipped. */
  private visitWishes(visit: (item: number, site: number) => void): void {
    const { checked, service } = this;
    const isWaiting = (i: number): boolean => checked.profit[i] > 0 && service[i] === UNSERVED;
    if (!checked.distances) {
      for (const site of this.present) for (const i of rowOf(checked.covers, site)) if (isWaiting(i)) visit(i, site);
      return;
    }
    const reach = tabulate(service.length, (i) => (isWaiting(i) || this.isSentFarther(i) ? this.distance()[i] : 0));
    const heaviest = largest(checked.sites.load.map((load, i) => (reach[i] > 0 ? load : 0)));
    const crowded = this.present.filter((site) => this.room[site] < heaviest);
    finish(visitWithin(checked as Located, crowded, reach, visit, new Work()));
  }

  isSentFarther(item: number): boolean {
    const { checked, service } = this;
    if (!checked.distances || checked.profit[item] === 0 || service[item] === UNSERVED) return false;
    return this.nearest().distance[item] < this.distance()[item];
  }

  /** For an item that is sent farther. */
  nearestHasRoomFor(item: number): boolean {
    return this.checked.sites.load[item] <= this.room[this.nearest().set[item]];
  }

  /** For an item that is sent farther: whether it would not fit its nearest site even if that were empty. */
  nearestIsTooSmallFor(item: number): boolean {
    const { load, capacity } = this.checked.sites;
    return load[item] > capacity[this.nearest().set[item]];
  }

  isFull(site: number): boolean {
    return this.room[site] <= 0 || this.turnedAway().items[site] > 0;
  }

  /** It is 0 for a site without a limit, and above 1 for one that is overloaded. */
  shareOf(site: number): number {
    const capacity = this.checked.sites.capacity[site];
    return this.load[site] === capacity ? 1 : this.load[site] / capacity;
  }

  /** It is `null` for a site that has no limit. */
  capacityOf(site: number): number | null {
    const capacity = this.checked.sites.capacity[site];
    return capacity < Infinity ? capacity : null;
  }

  /** Whether a present site other than its own could take the item, with all else staying as it is. */
  hasRoomElsewhere(item: number): boolean {
    return this.checked.sites.load[item] <= this.roomElsewhere()[item];
  }

  /** It is `null` for an item that is served. */
  reasonFor(item: number): UnservedReason | null {
    if (this.service[item] !== UNSERVED) return null;
    const capacity = this.largestCapacity()[item];
    if (capacity > -Infinity && this.checked.sites.load[item] > capacity) return "too large";
    if (this.roomElsewhere()[item] === -Infinity) return "out of reach";
    return this.hasRoomElsewhere(item) ? "not assigned" : "no room";
  }

  /**
   * Returns a test of whether a further site is sure to add value: it can serve an unserved item, or take over one whose present site then
   * has room for an item that it turns away. A longer chain of moves is not looked for.
   */
  helpTest(): (site: number) => boolean {
    const { checked, service } = this;
    const { capacity, load } = checked.sites;
    const lacking = this.turnedAway().leastLoad.map((least, site) =>
      least < Infinity && this.room[site] >= 0
        ? nearestNumber(minus(decimalOf(least), decimalOf(this.room[site])))
        : Infinity,
    );
    const isWorthTaking = (i: number): boolean =>
      service[i] === UNSERVED ? checked.profit[i] > 0 : load[i] >= lacking[service[i]];
    return (site) => rowOf(checked.covers, site).some((i) => load[i] <= capacity[site] && isWorthTaking(i));
  }
}

/** A point of a sweep may have been solved with other capacities than the instance's, and states those of its sites. */
export function withStatedCapacities(checked: Checked, plan: Pick<Plan, "sites">): Checked {
  if (!checked.sites || !Array.isArray(plan.sites)) return checked;
  const [capacity, findSet] = [checked.sites.capacity.slice(), finder(checked, "sets")];
  for (const { set, siteCapacity } of plan.sites.filter(isRow)) {
    const site = findSet(set);
    if (site >= 0 && isAmount(siteCapacity)) capacity[site] = siteCapacity;
  }
  return { ...checked, sites: { ...checked.sites, capacity } };
}

/**
 * Reads a plan that has not been verified, and passes over the entries of `served` that are at fault. It returns `null` if no site has a
 * capacity, or if the plan does not say who is served where.
 */
export function crowdingOf(
  checked: Checked,
  plan: { knapsacks: readonly object[]; served?: unknown },
): Crowding | null {
  if (!hasSiteCapacities(checked) || !Array.isArray(plan.served)) return null;
  const [findItem, findSet] = [finder(checked, "items"), finder(checked, "sets")];
  const chosen = new Set(plan.knapsacks.flatMap((knapsack) => (knapsack as Row).sets).map(findSet));
  const claimed = new Int32Array(checked.profit.length).fill(UNSERVED);
  for (const { item, set } of plan.served.filter(isRow)) {
    const [i, site] = [findItem(item), findSet(set)];
    if (i >= 0 && (chosen.has(site) || checked.existing[site])) claimed[i] = site;
  }
  const distance = distancesOf(checked, claimed);
  return new Crowding(
    checked,
    claimed.map((site, i) => (distance[i] < Infinity ? site : UNSERVED)),
    presentSets(checked, (j) => chosen.has(j)),
  );
}
