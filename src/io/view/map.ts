/** An instance's positions laid flat, in layers by what the plan does with each. */

import { indicesWhere } from "../../base/arrays.js";
import type { Crowding } from "../../explain/crowding.js";
import type { Position } from "../../model/instance.js";
import { isNearest } from "../../model/result.js";
import { figure } from "../figures.js";
import type { Facts } from "./facts.js";
import { type Projection, projectionFor } from "./projection.js";
import { loadTexts } from "./site-words.js";
import type { CapacityLayer, CapacityMap, MapLayer, MapView } from "./types.js";

export function flatten(positions: readonly Position[], { place }: Projection): Float64Array {
  const coordinates = new Float64Array(2 * positions.length);
  for (let at = 0; at < positions.length; at++) [coordinates[2 * at], coordinates[2 * at + 1]] = place(positions[at]);
  return coordinates;
}

/** The entries that have a position and pass a test. */
export function placed(positions: Float64Array, test: (index: number) => unknown): Int32Array {
  return indicesWhere(positions.length / 2, (index) => !Number.isNaN(positions[2 * index]) && Boolean(test(index)));
}

export function unitsOf(
  { onEarth }: Projection,
  { distanceUnit }: { distanceUnit?: unknown },
): Pick<MapView, "unit" | "onEarth"> {
  return { unit: onEarth ? "m" : typeof distanceUnit === "string" ? distanceUnit.slice(0, 20) : "", onEarth };
}

function legendOf(
  { words, result }: Facts,
  { layers, points, sites }: Pick<MapView, "layers" | "points" | "sites">,
): MapView["legend"] {
  const { sets, items } = words.names;
  const texts: Record<MapLayer, string> = {
    chosen: `chosen ${sets}`,
    existing: "there already",
    spare: `other ${sets}`,
    covered: `${items} ${isNearest(result) ? "served" : "covered"}`,
    partly: `${items} covered in part`,
    missed: `${items} not ${isNearest(result) ? "served" : "covered"}`,
    required: "required",
    excluded: "excluded",
  };
  // Where every point is a site too, the other sites lie hidden under the points.
  const isHidden = (layer: MapLayer): boolean =>
    layer === "spare" &&
    layers.spare.every((j) => sites[2 * j] === points[2 * j] && sites[2 * j + 1] === points[2 * j + 1]);
  return (Object.keys(texts) as MapLayer[])
    .filter((layer) => layers[layer].length > 0 && !isHidden(layer))
    .map((layer) => ({ layer, text: `${texts[layer]} (${figure(layers[layer].length)})` }));
}

function capacityMapOf(
  facts: Facts,
  crowding: Crowding,
  map: Pick<MapView, "layers" | "points" | "sites">,
): CapacityMap {
  const { sets, items } = facts.words.names;
  const { covered, missed, chosen, existing } = map.layers;
  const layers = {
    ...map.layers,
    missed: missed.filter((i) => crowding.reasonFor(i) !== "no room"),
    noRoom: missed.filter((i) => crowding.reasonFor(i) === "no room"),
    farther: covered.filter((i) => crowding.isSentFarther(i)),
    full: Int32Array.from([...chosen, ...existing].filter((j) => crowding.isFull(j))),
  };
  const otherReasons = [...new Set(Array.from(layers.missed, (i) => crowding.reasonFor(i) ?? "not assigned"))];
  const texts: readonly (readonly [MapLayer | CapacityLayer, string])[] = [
    ["missed", `${items} ${otherReasons.sort().reverse().join(" or ")}`],
    ["noRoom", `${items} with no room`],
    ["farther", `${items} sent past the nearest`],
    ["full", `full ${sets}`],
  ];
  const legend = texts
    .filter(([layer]) => layers[layer].length > 0)
    .map(([layer, text]) => ({ layer, text: `${text} (${figure(layers[layer].length)})` }));
  return {
    layers,
    legend: [...legendOf(facts, map).filter(({ layer }) => layer !== "missed"), ...legend],
    loads: loadTexts(facts, crowding),
  };
}

export function mapOf(facts: Facts): MapView | null {
  const { instance, checked, result, taken, missed } = facts;
  const { existing, rules } = checked;
  const pointList = (checked.hasSets && instance.items) || [];
  const siteList: readonly (Position & { radius?: unknown })[] = instance.sets ?? instance.items ?? [];
  const projection = projectionFor([...pointList, ...siteList]);
  if (!projection || !checked.ids) return null;
  const [points, sites] = [flatten(pointList, projection), flatten(siteList, projection)];
  const short = new Set(result.short?.map(({ item }) => item));
  const isShort = (i: number): boolean => short.has(facts.idOf("items", i));
  const layers = {
    covered: placed(points, (i) => !missed[i] && !isShort(i)),
    partly: placed(points, (i) => !missed[i] && isShort(i)),
    missed: placed(points, (i) => missed[i]),
    spare: placed(sites, (j) => !taken[j] && !existing[j]),
    chosen: placed(sites, (j) => taken[j]),
    existing: placed(sites, (j) => existing[j]),
    required: placed(sites, (j) => rules.required[j]),
    excluded: placed(sites, (j) => rules.excluded[j]),
  };
  const present = [...layers.chosen, ...layers.existing];
  const reach = new Float32Array(sites.length);
  for (const j of present) {
    const { radius } = siteList[j];
    if (typeof radius === "number" && radius > 0 && radius < 1e30)
      reach.set([radius * projection.stretch(siteList[j]), radius], 2 * j);
  }
  const servedBy = (served: readonly { item: string; set: string }[]): Int32Array => {
    const indexOf = new Map(present.map((j) => [facts.idOf("sets", j), j]));
    const siteOf = new Map(served.map(({ item, set }) => [item, indexOf.get(set)]));
    return Int32Array.from(pointList, (_, i) => siteOf.get(facts.idOf("items", i)) ?? -1);
  };
  const crowding = facts.crowding();
  const isJoinable = (site: number, i: number): boolean => !Number.isNaN(sites[2 * site] + points[2 * i]);
  return {
    points,
    sites,
    layers,
    legend: legendOf(facts, { layers, points, sites }),
    reach,
    servedBy:
      crowding?.service.map((site, i) => (site >= 0 && isJoinable(site, i) ? site : -1)) ??
      (isNearest(result) ? servedBy(result.served ?? []) : null),
    ...(crowding && { capacities: capacityMapOf(facts, crowding, { layers, points, sites }) }),
    siteIds: checked.ids.sets,
    ...unitsOf(projection, instance),
  };
}
