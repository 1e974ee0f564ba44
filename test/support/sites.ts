/** Small instances whose sites have capacities, and their optima by brute force. Nothing here uses the solver's model or its arithmetic. */
import fc from "fast-check";
import { WHOLE } from "./instances.js";
import { everyAnswer, exact, nearest, PLACES } from "./oracles.js";

const int = (min, max) => fc.noBias(fc.integer({ min, max }));
const list = (entry, length) => fc.noBias(fc.array(entry, { minLength: length, maxLength: length }));

/** The instances with capacities on most sites. In half of them the loads are the profits. */
export function withCapacities(instances, numbers = WHOLE) {
  return fc
    .record({
      instance: instances,
      capacities: list(int(0, 44), 12),
      loads: list(int(0, 9), 12),
      hasLoads: fc.noBias(fc.boolean()),
      asLoad: fc.constantFrom(...numbers),
    })
    .filter(({ instance }) => instance.sets.length > 0)
    .map(({ instance, capacities, loads, hasLoads, asLoad }) => {
      const mean = instance.items.reduce((sum, { profit }) => sum + profit, 0) / instance.items.length;
      const capacityOf = (j) =>
        hasLoads ? asLoad(capacities[j]) : Number(((mean * capacities[j]) / 5).toPrecision(3));
      return {
        ...instance,
        items: instance.items.map((item, i) => (hasLoads ? { ...item, load: asLoad(loads[i]) } : item)),
        sets: instance.sets.map((set, j) =>
          j > 0 && capacities[j] > 40 ? set : { ...set, siteCapacity: capacityOf(j) / 2 },
        ),
      };
    });
}

const larger = (a, b) => (a - b > 0n ? a : b);

/** The distance between a set and an item, or `undefined` if the set cannot serve it. */
function distanceOf(set, item) {
  if (!set.items) return Math.sqrt((set.x - item.x) ** 2 + (set.y - item.y) ** 2);
  const at = set.items.indexOf(item.id);
  return at < 0 ? undefined : (set.distances?.[at] ?? 0);
}

/**
 * By subset of the items, as a bit mask: the least distance at which the sets can serve just those, or `undefined`.
 * Each set in turn takes every subset that it can of what is left.
 */
function leastDistances(items, sets, measure) {
  const join = (a, b) => (measure === "worst" ? larger(a, b) : a + b);
  let least = [0n];
  for (const set of sets) {
    const loads = [[0, 0n, 0n]];
    for (const [i, item] of items.entries()) {
      const distance = distanceOf(set, item);
      if (distance === undefined) continue;
      const trip = exact(distance) * exact(measure === "worst" ? 1 : item.profit);
      for (const [mask, load, total] of [...loads]) {
        const more = load + exact(item.load ?? item.profit);
        if (set.siteCapacity === undefined || more <= exact(set.siteCapacity))
          loads.push([mask | (1 << i), more, join(total, trip)]);
      }
    }
    const next = [];
    least.forEach((before, served) => {
      for (const [mask, , total] of loads)
        if (!(mask & served) && !(next[mask | served] <= join(before, total)))
          next[mask | served] = join(before, total);
    });
    least = next;
  }
  return least;
}

/** `seeks` is "value", "cost", "total" or "worst". Returns `null` if there is no answer. */
export function bruteForceSites(given, seeks, target) {
  const { groupTargets = {}, ...instance } = { knapsacks: [{ id: "all" }], ...given };
  const items = instance.items.filter(({ profit }) => profit > 0);
  const worthOf = (mask, group) =>
    items.reduce(
      (sum, item, i) => (mask & (1 << i) && (!group || item.group === group) ? sum + exact(item.profit) : sum),
      0n,
    );
  const all = (1 << items.length) - 1;
  const meetsGroups = (mask) =>
    Object.entries(groupTargets).every(([group, least]) =>
      typeof least === "number"
        ? worthOf(mask, group) >= exact(least)
        : worthOf(mask, group) * exact(100) >= worthOf(all, group) * exact(Number.parseFloat(least)),
    );
  const values = Array.from({ length: all + 1 }, (_, mask) => (meetsGroups(mask) ? worthOf(mask) : null));
  const existing = instance.sets.filter((set) => set.existing);
  const answers = everyAnswer({ ...instance, sets: instance.sets.map((set, j) => ({ ...set, j, items: [] })) });
  const figures = answers.flatMap(({ chosen, cost }) => {
    const least = leastDistances(items, [...existing, ...chosen.map(({ j }) => instance.sets[j])], seeks);
    if (seeks === "total" || seeks === "worst") return least[all] === undefined ? [] : [nearest(least[all])];
    const reached = values.flatMap((value, mask) => (value === null || least[mask] === undefined ? [] : [value]));
    if (reached.length === 0) return [];
    const most = nearest(reached.reduce(larger), PLACES);
    if (seeks === "value") return [most];
    return most >= target ? [nearest(cost, PLACES)] : [];
  });
  if (figures.length === 0) return null;
  return seeks === "value" ? Math.max(...figures) : Math.min(...figures);
}
