/** Completes a service, and writes it into a plan. */

import { nearestNumber } from "../../base/decimal-sum.js";
import { finish, Work } from "../../base/work.js";
import { nameOf } from "../../model/checked.js";
import { type Located, nearestAmong } from "../../model/distances.js";
import type { Plan } from "../../model/result.js";
import { type Capacitated, distancesOf, type Service, SiteLoads, UNSERVED, visitItemsOf } from "../../model/service.js";
import { cautiousLoads, scaledLoads } from "../../model/site-pairs.js";
import type { Name } from "../plan.js";

/** An item may move to one of this many of its nearest sites, in this many passes. */
const NEAREST = 6;
const PASSES = 3;

/** Whether no site could be over its capacity, even if it served all that it can. */
export function areCapacitiesIdle(checked: Capacitated): boolean {
  const { amounts, capacities, scale } = scaledLoads(checked.sites);
  const error = scale.isRounded ? 1 : 0;
  const all = amounts.reduce((total, amount) => total + amount + error, 0);
  const { start, index } = checked.covers;
  const isComplete = checked.distances !== undefined && "geometry" in checked.distances;
  return capacities.every((capacity, j) => {
    if (capacity >= all || (checked.rules.excluded[j] && !checked.existing[j])) return true;
    let total = 0;
    for (let e = start[j]; e < start[j + 1]; e++) total += amounts[index[e]] + error;
    return !isComplete && total <= capacity;
  });
}

/** The service with the unserved items added wherever there is room, those without a profit last. Under `nearest`, items also move to nearer sites with room. */
export function completed(checked: Capacitated, present: Int32Array, given: Service): Service {
  const service = given.slice();
  const load = cautiousLoads(checked.sites);
  const room = scaledLoads(checked.sites).capacities.slice();
  for (let i = 0; i < service.length; i++) if (service[i] !== UNSERVED) room[service[i]] -= load[i];
  const tryMoving = (i: number, site: number): boolean => {
    if (load[i] > Math.max(0, room[site])) return false;
    if (service[i] !== UNSERVED) room[service[i]] += load[i];
    room[site] -= load[i];
    service[i] = site;
    return true;
  };
  const hasProfit = (i: number): boolean => checked.profit[i] > 0;
  if (!checked.distances) {
    for (const isWanted of [hasProfit, () => true])
      for (const site of present)
        visitItemsOf(checked, site, (i) => service[i] === UNSERVED && isWanted(i) && tryMoving(i, site));
    return service;
  }
  const near = finish(nearestAmong(checked as Located, present, NEAREST, new Work()));
  const distance = distancesOf(checked, service);
  for (let pass = 0; pass <= PASSES; pass++) {
    for (let at = 0; at < near.set.length; at++) {
      const i = Math.floor(at / NEAREST);
      if (near.distance[at] < distance[i] && (pass === PASSES || hasProfit(i)) && tryMoving(i, near.set[at]))
        distance[i] = near.distance[at];
    }
  }
  return service;
}

/** The keys of a plan that say who is served where. */
export function serviceKeys(
  checked: Capacitated,
  present: Int32Array,
  service: Service,
): Required<Pick<Plan<Name>, "served" | "sites">> {
  const loads = new SiteLoads(checked, service);
  const distance = checked.distances && distancesOf(checked, service);
  const served: Plan<Name>["served"] = [];
  for (const [i, site] of service.entries()) {
    if (site === UNSERVED) continue;
    served.push({
      item: nameOf(checked, "items", i),
      set: nameOf(checked, "sets", site),
      ...(distance && { distance: distance[i] }),
    });
  }
  const { capacity } = checked.sites;
  return {
    served,
    sites: Array.from(present, (site) => ({
      set: nameOf(checked, "sets", site),
      load: nearestNumber(loads.loadOf(site)),
      siteCapacity: capacity[site] < Infinity ? capacity[site] : null,
    })),
  };
}
