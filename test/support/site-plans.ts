/** Results for instances whose sites have capacities, written by hand from a service. */

const sumOf = (list, amountOf) => list.reduce((total, entry) => total + amountOf(entry), 0);

/** It is `undefined` where the site cannot serve the item, and 0 where the instance has no distances. */
export function distanceOf(site, item) {
  if (!site.items) return Math.sqrt((site.x - item.x) ** 2 + (site.y - item.y) ** 2);
  const at = site.items.indexOf(item.id);
  return at < 0 ? undefined : (site.distances?.[at] ?? 0);
}

/** `service` gives the id of each served item's site. With a `measure`, it is a result of `nearest`. */
export function resultWith({ items, sets, knapsacks: [budget] }, chosen, service, measure = undefined) {
  const siteOf = new Map(sets.map((site) => [site.id, site]));
  const servedItems = items.filter(({ id }) => Object.hasOwn(service, id));
  const tripOf = (item) => distanceOf(siteOf.get(service[item.id]), item);
  const value = sumOf(servedItems, ({ profit }) => profit);
  const total = sumOf(servedItems, (item) => item.profit * tripOf(item));
  const worst = servedItems.reduce((max, item) => Math.max(max, item.profit > 0 ? tripOf(item) : 0), 0);
  const distance = measure === "total" ? total : worst;
  const isChosen = new Set(chosen);
  return {
    version: 1,
    status: "feasible",
    stoppedBy: "work",
    algorithm: "auto",
    value,
    total: sumOf(items, ({ profit }) => profit),
    gap: 1,
    ...(measure
      ? { goal: "nearest", measure, distance, lowerBound: 0, meanDistance: total / value || 0, worstDistance: worst }
      : { upperBound: sumOf(items, ({ profit }) => profit) }),
    knapsacks: [{ ...budget, load: sumOf(chosen, (id) => siteOf.get(id).cost), sets: chosen }],
    clusters: [],
    existing: sets.filter(({ existing }) => existing).map(({ id }) => id),
    unassigned: sets.filter(({ id, existing }) => !existing && !isChosen.has(id)).map(({ id }) => id),
    uncovered: items.filter(({ id }) => !Object.hasOwn(service, id)).map(({ id }) => id),
    served: servedItems.map((item) => ({
      item: item.id,
      set: service[item.id],
      ...(measure && { distance: tripOf(item) }),
    })),
    contributions: [],
    notes: [],
    stats: { seconds: 0, history: [] },
  };
}

/** The school is full, and turns Cole away. Nothing that is open reaches Fell, and the barn serves nobody. */
export const CLINICS = {
  names: { sets: "clinics", items: "villages", profit: "people" },
  items: [
    { id: "Ash", profit: 60, lat: 50, lon: 8 },
    { id: "Brook", profit: 30, lat: 50.01, lon: 8 },
    { id: "Cole", profit: 25, lat: 50, lon: 8.01 },
    { id: "Dale", profit: 20, lat: 50.02, lon: 8.03 },
    { id: "Fell", profit: 10, lat: 50.05, lon: 8.05 },
  ],
  sets: [
    { id: "school", cost: 1, siteCapacity: 100, items: ["Ash", "Brook", "Cole"], lat: 50.004, lon: 8.004 },
    { id: "hall", cost: 1, existing: true, items: ["Brook", "Dale"], lat: 50.02, lon: 8.02 },
    { id: "barn", cost: 1, siteCapacity: 50, items: ["Dale"], lat: 50.02, lon: 8.04 },
    { id: "hut", cost: 1, siteCapacity: 20, items: ["Cole", "Fell"], lat: 50.03, lon: 8.04 },
  ],
  knapsacks: [{ id: "budget", capacity: 2 }],
};
export const CLINICS_PLAN = resultWith(CLINICS, ["school", "barn"], { Ash: "school", Brook: "school", Dale: "hall" });

/** On a line. The west site is nearest to a, b and c, and has room for only two of them. */
export const LINE = {
  items: [0, 1, 2, 9].map((x, at) => ({ id: "abcd"[at], profit: 1, x, y: 0 })),
  sets: [
    { id: "west", cost: 1, siteCapacity: 2, x: 0, y: 0 },
    { id: "east", cost: 1, siteCapacity: 3, x: 9, y: 0 },
  ],
  knapsacks: [{ id: "budget", capacity: 2 }],
};
export const LINE_PLAN = resultWith(LINE, ["west", "east"], { a: "west", b: "west", c: "east", d: "east" }, "total");
