/** An answer as GeoJSON, for a GIS. */

import { indicesWhere, rowOf } from "../../base/arrays.js";
import { groupBy } from "../../base/collections.js";
import { decimalSum, nearestNumber } from "../../base/decimal-sum.js";
import { refuse } from "../../base/errors.js";
import { isRow, type Row } from "../../base/values.js";
import { checkFor } from "../../check/for-result.js";
import { type Crowding, crowdingOf, withStatedCapacities } from "../../explain/crowding.js";
import type { AssignInstance } from "../../model/assign-instance.js";
import { type AssignResult, isAssign } from "../../model/assign-result.js";
import { nameOf } from "../../model/checked.js";
import { Holdings } from "../../model/earning/holdings.js";
import type { NamedInstance, Position } from "../../model/instance.js";
import { type AnyResult, isNearest } from "../../model/result.js";
import { type Capacitated, hasSiteCapacities } from "../../model/service.js";
import { placementsOf } from "../assign/placements.js";
import { itemFigures, siteFigures } from "../output/site-figures.js";
import type { ShownInstance, ShownResult } from "../shown.js";
import { POSITION_KEYS, RULE_KEYS } from "../tables/rows.js";

const hasPosition = ({ lat, lon }: Position): boolean => Number.isFinite(lat) && Number.isFinite(lon);

/** Refuses an instance that has nothing to put on a map of the Earth. */
export function screenPositions(instance: ShownInstance, place = "instance"): void {
  const { items, sets, knapsacks } = instance as NamedInstance & Pick<Partial<AssignInstance>, "knapsacks">;
  if (![items, sets ?? knapsacks].some((list) => (list as readonly Position[] | undefined)?.some(hasPosition)))
    refuse(place, "GeoJSON needs lat and lon on the sites or the items, and this input has none");
}

/** The keys of an entry that are the model's own. Any other is one of the input's properties. */
const MODEL_KEYS = new Set([
  ...POSITION_KEYS,
  ...RULE_KEYS.filter((key) => key !== "together"),
  "id",
  "profit",
  "cost",
  "count",
  "need",
  "uses",
  "items",
  "amounts",
  "distances",
  "radius",
  "properties",
]);

/** The input's properties follow ours. One that has the name of ours and another value is kept as `input_NAME`. */
function withOwnProperties(ours: Row, entry: Position, read: readonly string[]): Row {
  const others = Object.entries(entry).filter(([key]) => !MODEL_KEYS.has(key) && !read.includes(key));
  if (others.length === 0 && !isRow(entry.properties)) return ours;
  const given = { ...Object.fromEntries(others), ...(isRow(entry.properties) && entry.properties) };
  const all = new Map(Object.entries(ours).filter(([, value]) => value !== undefined));
  for (const [key, value] of Object.entries(given)) {
    if (all.has(key) && typeof value !== "object" && String(all.get(key)) === String(value)) continue;
    let name = key;
    while (all.has(name) || (name !== key && Object.hasOwn(given, name))) name = `input_${name}`;
    all.set(name, value);
  }
  return Object.fromEntries(all);
}

/** `read` holds the keys that are the model's own for this kind of entry alone. */
function feature(position: Position, ours: Row, read: readonly string[] = []): string {
  const properties = withOwnProperties(ours, position, read);
  const geometry = hasPosition(position) ? { type: "Point", coordinates: [position.lon, position.lat] } : null;
  return JSON.stringify({ type: "Feature", properties, geometry });
}

const collectionOf = (features: readonly string[]): string =>
  `{"type":"FeatureCollection","features":[\n${features.join(",\n")}\n]}\n`;

/** An item whose copies lie in several knapsacks has the first of those, and all of them in `places`. */
function assignFeatures(instance: AssignInstance, result: AssignResult): string[] {
  const { checked, byItem } = placementsOf(instance, result);
  screenPositions(instance);
  const copiesInUse = groupBy(result.knapsacks, ({ id }) => String(id));
  const knapsacks = instance.knapsacks.map((knapsack) => {
    const own = copiesInUse.get(String(knapsack.id)) ?? [];
    const figures = {
      chosen: own.length > 0,
      inUse: own.length,
      load: decimalSum(own.map(({ load }) => load)),
      paid: decimalSum(own.map(({ charge }) => charge)),
    };
    return feature(knapsack, { id: String(knapsack.id), kind: "knapsack", ...figures }, ["limits"]);
  });
  const items = byItem.map((places, i) => {
    const { knapsack = null, copy = null, cost = instance.items[i].cost, charge = null, distance } = places[0] ?? {};
    const isSpread = places.some((place) => place.knapsack !== knapsack || place.copy !== copy);
    const ours = {
      ...{
        id: nameOf(checked, "items", i),
        kind: "item",
        placed: places.length,
        knapsack,
        copy,
        cost,
        charge,
        distance,
      },
      ...(checked.existing[i] === 1 && { existing: true }),
      ...(isSpread && { places: places.map((place) => ({ knapsack: place.knapsack, copy: place.copy })) }),
    };
    return feature(instance.items[i], ours, ["charges", "costs"]);
  });
  return [...knapsacks, ...items];
}

/** A feature for each site, with `chosen`, and for each item, with `covered` and `coveredBy`. `kind` tells them apart.
 * With degrees of coverage, an item also has `held` and `need`, and for `nearest` it has `servedBy` and `distance`.
 * Where sites have capacities, a site has `siteLoad`, `siteCapacity` and `full`, and an item `servedBy`, `load` and `reason`.
 * For `assign`, the knapsacks take the place of the sites, and an item has its `knapsack` and `copy`. */
export function writeGeoJson(instance: ShownInstance, result: ShownResult): string {
  return collectionOf(
    isAssign(result)
      ? assignFeatures(instance as AssignInstance, result)
      : coverFeatures(instance as NamedInstance, result),
  );
}

/** The further properties of each site and each item where sites have capacities. What a result without `served` leaves open is `null`. */
function capacityProperties(
  { sites }: Capacitated,
  crowding: Crowding | null,
): Record<"site" | "item", (index: number) => object> {
  const present = new Set(crowding?.present);
  return {
    site: (j) =>
      crowding && present.has(j)
        ? siteFigures(crowding, j)
        : { siteLoad: null, siteCapacity: sites.capacity[j] < Infinity ? sites.capacity[j] : null, full: null },
    item: (i) => {
      if (!crowding) return { covered: null, coveredBy: null, servedBy: null, load: sites.load[i], reason: null };
      const figures = itemFigures(crowding, i);
      const { servedBy } = figures;
      return { covered: servedBy !== null, coveredBy: servedBy === null ? [] : [servedBy], ...figures };
    },
  };
}

function coverFeatures(instance: NamedInstance, result: AnyResult): string[] {
  const checked = withStatedCapacities(checkFor(instance, result), result);
  screenPositions(instance);
  const { cost, profit, covers, existing, hasSets } = checked;
  const idOfSet = (j: number): string => String(nameOf(checked, "sets", j));
  const homes = new Map(result.knapsacks.flatMap((entry) => entry.sets.map((set) => [String(set), entry])));
  const coveredBy = Array.from(profit, (): string[] => []);
  for (let j = 0; j < cost.length; j++)
    if (existing[j] || homes.has(idOfSet(j))) for (const i of rowOf(covers, j)) coveredBy[i].push(idOfSet(j));
  const holdings =
    checked.degrees &&
    new Holdings(
      checked,
      indicesWhere(cost.length, (j) => homes.has(idOfSet(j))),
    );
  const served = isNearest(result) ? new Map((result.served ?? []).map((entry) => [entry.item, entry])) : null;
  const serviceOf = (i: number): object => {
    const { set = null, distance = null } = served?.get(nameOf(checked, "items", i) as string) ?? {};
    return { covered: set !== null, coveredBy: set === null ? [] : [set], servedBy: set, distance };
  };
  const capacities = hasSiteCapacities(checked) ? capacityProperties(checked, crowdingOf(checked, result)) : null;
  const choice = (j: number): object => ({
    chosen: homes.has(idOfSet(j)),
    ...(existing[j] === 1 && { existing: true }),
    knapsack: homes.get(idOfSet(j))?.id ?? null,
    copy: homes.get(idOfSet(j))?.copy,
    cost: cost[j],
    ...capacities?.site(j),
  });
  const sites = (instance.sets ?? []).map((set, j) =>
    feature(set, { id: idOfSet(j), kind: "site", ...choice(j), radius: set.radius }),
  );
  const items = coveredBy.map((sets, i) =>
    feature(instance.items?.[i] ?? {}, {
      id: String(nameOf(checked, "items", i)),
      kind: "item",
      profit: profit[i],
      covered: holdings ? !holdings.earnsNothing(i) : sets.length > 0,
      ...(holdings && { held: nearestNumber(holdings.held(i)), need: checked.degrees?.need[i] }),
      coveredBy: sets,
      ...(served && serviceOf(i)),
      ...capacities?.item(i),
      ...((!hasSets || !instance.sets) && choice(i)),
    }),
  );
  return [...sites, ...items];
}
