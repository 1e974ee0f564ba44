/** Checks who a plan serves where, in an instance whose sites have capacities. */

import { decimalOf, exceeds, minus, nearestNumber, plus, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import { finder, nameOf } from "../model/checked.js";
import { type Capacitated, distancesOf, type Service, UNSERVED } from "../model/service.js";
import type { Fault } from "./fault.js";

/** Returns the plan's service, without the entries that are at fault. `present` lists its sets and the existing ones. */
export function checkService(checked: Capacitated, plan: Row, present: Int32Array, fault: Fault): Service {
  const service = readService(checked, plan.served, new Set(present), fault);
  const { capacity, load } = checked.sites;
  const loads = new Map(Array.from(present, (site) => [site, ZERO_DECIMAL]));
  for (const [i, site] of service.entries())
    if (site !== UNSERVED) loads.set(site, plus(loads.get(site) ?? ZERO_DECIMAL, decimalOf(load[i])));
  for (const [site, total] of loads) {
    if (capacity[site] === Infinity || !exceeds(total, decimalOf(capacity[site]))) continue;
    const excess = nearestNumber(minus(total, decimalOf(capacity[site])));
    fault("served", `${show(nameOf(checked, "sets", site))} is over its siteCapacity ${capacity[site]} by ${excess}`);
  }
  if (Array.isArray(plan.sites))
    checkSites(checked, plan.sites, new Map(Array.from(loads, ([site, total]) => [site, nearestNumber(total)])), fault);
  return service;
}

function readService(checked: Capacitated, claimed: unknown, present: ReadonlySet<number>, fault: Fault): Service {
  const service = new Int32Array(checked.profit.length).fill(UNSERVED);
  if (isAbsent(claimed))
    fault("served", "is missing: where sites have capacities, a plan must say who is served where");
  const entries = (Array.isArray(claimed) ? claimed : []).map((entry): Row => (isRow(entry) ? entry : {}));
  const [findItem, findSet] = [finder(checked, "items"), finder(checked, "sets")];
  const placeOf = new Map<number, number>();
  for (const [at, { item, set }] of entries.entries()) {
    const [i, site] = [findItem(item), findSet(set)];
    if (i < 0) fault(`served[${at}].item`, `${show(item)} is not in the instance`);
    else if (placeOf.has(i)) fault(`served[${at}].item`, `${show(item)} is served twice`);
    else if (!present.has(site)) fault(`served[${at}].set`, `${show(set)} is neither chosen nor there already`);
    else {
      service[i] = site;
      placeOf.set(i, at);
    }
  }
  const distance = distancesOf(checked, service);
  for (const [i, at] of placeOf) {
    const { item, set, distance: stated } = entries[at];
    if (distance[i] === Infinity) {
      fault(`served[${at}].set`, `${show(set)} cannot serve ${show(item)}`);
      service[i] = UNSERVED;
    } else if (checked.distances && !isAbsent(stated) && stated !== distance[i])
      fault(`served[${at}].distance`, `is ${show(stated)}, but should be ${distance[i]}`);
  }
  return service;
}

/** `loads` has an entry for each present site. */
function checkSites(checked: Capacitated, claimed: unknown[], loads: ReadonlyMap<number, number>, fault: Fault): void {
  const findSet = finder(checked, "sets");
  const unlisted = new Set(loads.keys());
  for (const [at, entry] of claimed.entries()) {
    const { set, load, siteCapacity }: Row = isRow(entry) ? entry : { set: entry };
    const site = findSet(set);
    if (!unlisted.delete(site)) {
      fault(`sites[${at}].set`, `${show(set)} is ${loads.has(site) ? "repeated" : "neither chosen nor there already"}`);
      continue;
    }
    const capacity = checked.sites.capacity[site];
    if (!isAbsent(load) && load !== loads.get(site))
      fault(`sites[${at}].load`, `is ${show(load)}, but should be ${loads.get(site)}`);
    const truth = capacity < Infinity ? capacity : null;
    if (siteCapacity !== undefined && siteCapacity !== truth)
      fault(`sites[${at}].siteCapacity`, `is ${show(siteCapacity)}, but should be ${truth}`);
  }
  const missing = Array.from(unlisted, (site) => show(nameOf(checked, "sets", site)));
  if (missing.length > 0) fault("sites", `has no entry for ${abridge(missing)}`);
}
