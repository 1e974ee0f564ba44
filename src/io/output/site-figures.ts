/** What the plan's CSV and GeoJSON say of a site and of an item where sites have capacities. Both use the same keys, and `null` for nothing. */

import type { Crowding, UnservedReason } from "../../explain/crowding.js";
import { nameOf } from "../../model/checked.js";
import { UNSERVED } from "../../model/service.js";

export interface SiteFigures {
  siteLoad: number;
  siteCapacity: number | null;
  full: boolean;
}

export interface ItemFigures {
  servedBy: string | null;
  load: number;
  reason: UnservedReason | null;
  /** Only for `nearest`. `sentPast` is the nearest site, if a farther one serves the item. */
  distance?: number | null;
  sentPast?: string | null;
}

/** The site must be chosen or existing. */
export function siteFigures(crowding: Crowding, site: number): SiteFigures {
  return { siteLoad: crowding.load[site], siteCapacity: crowding.capacityOf(site), full: crowding.isFull(site) };
}

export function itemFigures(crowding: Crowding, i: number): ItemFigures {
  const { checked, service } = crowding;
  const idOf = (site: number): string => String(nameOf(checked, "sets", site));
  const isServed = service[i] !== UNSERVED;
  return {
    servedBy: isServed ? idOf(service[i]) : null,
    load: checked.sites.load[i],
    reason: crowding.reasonFor(i),
    ...(checked.distances && {
      distance: isServed ? crowding.distance()[i] : null,
      sentPast: crowding.isSentFarther(i) ? idOf(crowding.nearest().set[i]) : null,
    }),
  };
}
