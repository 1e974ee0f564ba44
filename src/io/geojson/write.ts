/** An answer as GeoJSON, for a GIS. */

import { indicesWhere, rowOf } from "../../base/arrays.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { refuse } from "../../base/errors.js";
import { isRow, type Row } from "../../base/values.js";
import { checkFor } from "../../check/for-result.js";
import { nameOf } from "../../model/checked.js";
import { Holdings } from "../../model/earning/holdings.js";
import type { NamedInstance, Position } from "../../model/instance.js";
import { type AnyResult, isNearest } from "../../model/result.js";
import { POSITION_KEYS, RULE_KEYS } from "../tables/rows.js";

const hasPosition = ({ lat, lon }: Position): boolean => Number.isFinite(lat) && Number.isFinite(lon);

/** Refuses an instance that has nothing to put on a map of the Earth. */
export function screenPositions({ items, sets }: NamedInstance, place = "instance"): void {
  if (!items?.some(hasPosition) && !sets?.some(hasPosition))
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
function withOwnProperties(ours: Row, entry: Position): Row {
  const others = Object.entries(entry).filter(([key]) => !MODEL_KEYS.has(key));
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

function feature(position: Position, ours: Row): string {
  const properties = withOwnProperties(ours, position);
  const geometry = hasPosition(position) ? { type: "Point", coordinates: [position.lon, position.lat] } : null;
  return JSON.stringify({ type: "Feature", properties, geometry });
}

/** A feature for each site, with `chosen`, and for each item, with `covered` and `coveredBy`. `kind` tells them apart.
 * With degrees of coverage, an item also has `held` and `need`, and for `nearest` it has `servedBy` and `distance`. */
export function writeGeoJson(instance: NamedInstance, result: AnyResult): string {
  const checked = checkFor(instance, result);
  screenPositions(instance);
  const { cost, profit, covers, existing, hasSets } = checked;
  const idOfSet = (j: number): string => String(nameOf(checked, "sets", j));
  const homes = new Map(result.knapsacks.flatMap(({ id, sets }) => sets.map((set) => [String(set), id])));
  const coveredBy = Array.from(profit, (): string[] => []);
  for (let j = 0; j < cost.length; j++)
    if (existing[j] || homes.has(idOfSet(j))) for (const i of rowOf(covers, j)) coveredBy[i].push(idOfSet(j));
  const holdings =
    checked.degrees &&
    new Holdings(
      checked,
      indicesWhere(cost.length, (j) => homes.has(idOfSet(j))),
    );
  const served = isNearest(result) ? new Map(result.served.map((entry) => [entry.item, entry])) : null;
  const serviceOf = (i: number): object => {
    const { set = null, distance = null } = served?.get(nameOf(checked, "items", i) as string) ?? {};
    return { covered: set !== null, coveredBy: set === null ? [] : [set], servedBy: set, distance };
  };
  const choice = (j: number): object => ({
    chosen: homes.has(idOfSet(j)),
    ...(existing[j] === 1 && { existing: true }),
    knapsack: homes.get(idOfSet(j)) ?? null,
    cost: cost[j],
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
      ...((!hasSets || !instance.sets) && choice(i)),
    }),
  );
  return `{"type":"FeatureCollection","features":[\n${[...sites, ...items].join(",\n")}\n]}\n`;
}
