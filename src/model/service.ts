/**
 * Who is served where, on the caller's own numbers, in an instance whose sites have capacities. A *service* gives each item its
 * site, or −1. The *present* sites are the chosen and the existing ones.
 */

import { positionsBy, type Rows, rowOf, tabulate } from "../base/arrays.js";
import { type Decimal, DecimalSum, decimalOf, largestNumberUpTo, minus } from "../base/decimal-sum.js";
import type { Checked, SiteCapacities } from "./checked.js";
import type { Nearest } from "./distances.js";
import { distanceBetween, type Geometry } from "./geometry.js";

export type Capacitated = Checked & { readonly sites: SiteCapacities };
export type Service = Int32Array;

export const UNSERVED = -1;

export function hasSiteCapacities<C extends Checked>(checked: C): checked is C & Capacitated {
  return checked.sites !== undefined;
}

/** The positions, where every site can serve every item. Otherwise the covers list the pairs. */
export function geometryOfPairs({ distances }: Checked): Geometry | null {
  return distances && "geometry" in distances ? distances.geometry : null;
}

/** Visits each item that a site can serve, with its distance. That is 0 unless the instance is one for `nearest`. */
export function visitItemsOf(checked: Checked, site: number, visit: (item: number, distance: number) => void): void {
  const { covers, distances, profit } = checked;
  const geometry = geometryOfPairs(checked);
  const listed = distances && "listed" in distances ? distances.listed : null;
  if (geometry) for (let i = 0; i < profit.length; i++) visit(i, distanceBetween(geometry, site, i));
  else for (let e = covers.start[site]; e < covers.start[site + 1]; e++) visit(covers.index[e], listed ? listed[e] : 0);
}

/** By item: the distance of its site. It is Infinity if it has none, or one that cannot serve it. */
export function distancesOf(checked: Checked, service: Service): Float64Array {
  const geometry = geometryOfPairs(checked);
  const distance = tabulate(service.length, (i) =>
    geometry && service[i] >= 0 ? distanceBetween(geometry, service[i], i) : Infinity,
  );
  for (const site of geometry ? [] : new Set(service.filter((j) => j >= 0))) {
    visitItemsOf(checked, site, (i, own) => {
      if (service[i] === site) distance[i] = own;
    });
  }
  return distance;
}

/** A service in the form of each item's nearest site. */
export function asNearest(checked: Checked, service: Service): Nearest {
  return { count: 1, set: service, distance: distancesOf(checked, service) };
}

/** The exact loads that a service puts on the sites. */
export class SiteLoads {
  private readonly itemsAt: Rows;
  private readonly loads: DecimalSum;

  constructor(
    private readonly checked: Capacitated,
    private readonly service: Service,
  ) {
    this.itemsAt = positionsBy(
      service.map((j) => j + 1),
      checked.cost.length + 1,
    );
    this.loads = new DecimalSum(checked.sites.load);
  }

  itemsOf(site: number): Int32Array {
    return rowOf(this.itemsAt, site + 1);
  }

  loadOf(site: number): Decimal {
    for (const i of this.itemsOf(site)) this.loads.add(i);
    return this.loads.takeExact();
  }

  /** The largest load that would still fit. It is negative if the site is over its capacity. */
  roomOf(site: number): number {
    const capacity = this.checked.sites.capacity[site];
    return capacity === Infinity ? capacity : largestNumberUpTo(minus(decimalOf(capacity), this.loadOf(site)));
  }

  /** By item: the most room at any present site that could serve it, other than its own. It is −Infinity if there is no such site. */
  roomElsewhere(present: Int32Array): Float64Array {
    const { checked, service } = this;
    const most = new Float64Array(service.length).fill(-Infinity);
    const rooms = Array.from(present, (site) => ({ site, room: this.roomOf(site) }));
    // Where every site can serve every item, only the two with the most room matter.
    for (const { site, room } of geometryOfPairs(checked) ? rooms.sort(byFallingRoom).slice(0, 2) : rooms) {
      visitItemsOf(checked, site, (i) => {
        if (service[i] !== site) most[i] = Math.max(most[i], room);
      });
    }
    return most;
  }

  /** Returns a function that gives the profit of the items that a site serves and that no other present site has room for. */
  soleProfits(present: Int32Array): (site: number) => number {
    const { profit, sites } = this.checked;
    const [elsewhere, profits] = [this.roomElsewhere(present), new DecimalSum(profit)];
    return (site) => {
      for (const i of this.itemsOf(site)) if (sites.load[i] > elsewhere[i]) profits.add(i);
      return profits.take();
    };
  }
}

function byFallingRoom(a: { room: number }, b: { room: number }): number {
  return +(a.room < b.room) - +(a.room > b.room);
}
