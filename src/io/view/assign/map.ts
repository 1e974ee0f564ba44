/** The map of a plan of `assign`. Its points are the items, and its sites the knapsacks. */

import { figure } from "../../figures.js";
import { flatten, placed, unitsOf } from "../map.js";
import { projectionFor } from "../projection.js";
import type { MapLayer, MapView } from "../types.js";
import type { AssignFacts } from "./facts.js";

export function assignMapOf({ given, checked, analysis, words }: AssignFacts): MapView | null {
  const { items, knapsacks } = given;
  const projection = projectionFor([...items, ...knapsacks]);
  if (!projection || !checked.ids) return null;
  const [points, sites] = [flatten(items, projection), flatten(knapsacks, projection)];
  const { loads, inside } = analysis.rooms;
  // An item whose copies lie in several knapsacks is joined to the last of them.
  const servedBy = new Int32Array(items.length).fill(-1);
  const isHeld = new Uint8Array(items.length);
  for (const { knapsack, items: held } of loads) {
    for (const item of held) {
      isHeld[item] = 1;
      if (!Number.isNaN(sites[2 * knapsack] + points[2 * item])) servedBy[item] = knapsack;
    }
  }
  const none = new Int32Array(0);
  const layers = {
    covered: placed(points, (i) => isHeld[i] && analysis.out[i] === 0),
    partly: placed(points, (i) => isHeld[i] && analysis.out[i] > 0),
    missed: placed(points, (i) => !isHeld[i] && analysis.out[i] > 0),
    chosen: placed(sites, (k) => inside[k].length > 0),
    spare: placed(sites, (k) => inside[k].length === 0),
    existing: none,
    required: none,
    excluded: none,
  };
  const { names } = words;
  const texts: readonly (readonly [MapLayer, string])[] = [
    ["chosen", `${names.knapsacks} in use`],
    ["spare", `${names.knapsacks} not used`],
    ["covered", `${names.items} placed`],
    ["partly", `${names.items} placed in part`],
    ["missed", `${names.items} left out`],
  ];
  return {
    points,
    sites,
    layers,
    legend: texts
      .filter(([layer]) => layers[layer].length > 0)
      .map(([layer, text]) => ({ layer, text: `${text} (${figure(layers[layer].length)})` })),
    reach: new Float32Array(sites.length),
    servedBy,
    siteIds: checked.ids.knapsacks,
    sitesAreKnapsacks: true,
    ...unitsOf(projection, given),
  };
}
