/** The part of an explanation that is about the sites' own capacities, in the caller's ids. */

import { indicesWhere } from "../base/arrays.js";
import { nameOf } from "../model/checked.js";
import type { SiteLoad } from "../model/result.js";
import { UNSERVED } from "../model/service.js";
import type { Crowding, UnservedReason } from "./crowding.js";

/** A chosen or existing site, with what it serves and what it has no room for. */
export interface SiteUse<Name = string> extends SiteLoad<Name> {
  /** Whether it turns an item away, or has no room left at all. */
  full: boolean;
  /** The number and the profit of the items that it serves. */
  items: number;
  profit: number;
  /**
   * The items with a profit that it could serve and has too little room left for, and that are unserved or, for `nearest`, served from
   * farther away. An item counts at every site that turns it away, and at none whose whole capacity is less than its load.
   */
  turnedAway: { items: number; load: number; profit: number };
}

/** An item that no site serves. */
export interface UnservedItem<Name = string> {
  item: Name;
  profit: number;
  load: number;
  reason: UnservedReason;
}

/** An item with a profit that is served by `set`, although the chosen or existing site `nearest` is nearer. */
export interface Detour<Name = string> {
  item: Name;
  set: Name;
  distance: number;
  nearest: Name;
  nearestDistance: number;
  /** Whether the nearest site has room left for it. */
  nearestHasRoom: boolean;
}

/** What `explain` adds where sites have capacities. */
export interface SiteExplanation<Name = string> {
  /** Each chosen or existing site: the full ones first, and then by the share of their capacity that is in use. */
  sites: SiteUse<Name>[];
  /** All items that no site serves, in the instance's order. */
  unserved: UnservedItem<Name>[];
  /** Only for `nearest`: all items that are sent past a nearer site, in the instance's order. */
  sentFarther?: Detour<Name>[];
}

type Name = string | number;

function siteUse(crowding: Crowding, site: number): SiteUse<Name> {
  const { items, load, profit } = crowding.turnedAway();
  return {
    set: nameOf(crowding.checked, "sets", site),
    load: crowding.load[site],
    siteCapacity: crowding.capacityOf(site),
    full: crowding.isFull(site),
    items: crowding.loads.itemsOf(site).length,
    profit: crowding.profit[site],
    turnedAway: { items: items[site], load: load[site], profit: profit[site] },
  };
}

function detour(crowding: Crowding, i: number): Detour<Name> {
  const { checked, service } = crowding;
  return {
    item: nameOf(checked, "items", i),
    set: nameOf(checked, "sets", service[i]),
    distance: crowding.distance()[i],
    nearest: nameOf(checked, "sets", crowding.nearest().set[i]),
    nearestDistance: crowding.nearest().distance[i],
    nearestHasRoom: crowding.nearestHasRoomFor(i),
  };
}

export function explainSites(crowding: Crowding): SiteExplanation<Name> {
  const { checked, service } = crowding;
  return {
    sites: Array.from(crowding.fullestFirst(), (site) => siteUse(crowding, site)),
    unserved: Array.from(
      indicesWhere(service.length, (i) => service[i] === UNSERVED),
      (i) => ({
        item: nameOf(checked, "items", i),
        profit: checked.profit[i],
        load: checked.sites.load[i],
        reason: crowding.reasonFor(i) as UnservedReason,
      }),
    ),
    ...(checked.distances && { sentFarther: Array.from(crowding.sentFarther(), (i) => detour(crowding, i)) }),
  };
}
