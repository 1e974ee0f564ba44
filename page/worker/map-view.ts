/** Lays an instance's positions flat, and marks what an answer does with each. */

import type { Instance, NearestResult, Plan, Position } from "coverpack";
import { CHOSEN, COVERED, EXISTING, type MapView, PARTLY, SPARE, UNCOVERED } from "../protocol.js";

const RADIANS = Math.PI / 180;
const METRES_PER_DEGREE = 6_371_008.8 * RADIANS;
/** Nearer to a pole than this cosine, distances to the east are not stretched any further. */
const MIN_COSINE = 0.1;

interface Projection {
  place(position: Position): [x: number, y: number];
  /** How much longer than in truth a distance to the east is drawn there. */
  stretch(position: Position): number;
}

const PLANE: Projection = { place: ({ x = Number.NaN, y = Number.NaN }) => [x, y], stretch: () => 1 };

/** The equirectangular projection, true at the mean latitude. It is cut at the date line, or at Greenwich if that is narrower. */
function projectionFor(positions: readonly Position[]): Projection {
  const eastward = (lon: number, cut: number): number => (((lon - cut) % 360) + 360) % 360;
  const widthIfCutAt = (cut: number): number =>
    positions.reduce((max, { lon = 0 }) => Math.max(max, eastward(lon, cut)), 0) -
    positions.reduce((min, { lon = 0 }) => Math.min(min, eastward(lon, cut)), 360);
  const cut = widthIfCutAt(0) < widthIfCutAt(-180) / 2 ? 0 : -180;
  const cosineOf = (lat: number): number => Math.max(MIN_COSINE, Math.cos(lat * RADIANS));
  const cosine = cosineOf(positions.reduce((total, { lat = 0 }) => total + lat, 0) / positions.length);
  return {
    place: ({ lat = Number.NaN, lon = Number.NaN }) => [
      eastward(lon, cut) * cosine * METRES_PER_DEGREE,
      lat * METRES_PER_DEGREE,
    ],
    stretch: ({ lat = 0 }) => cosine / cosineOf(lat),
  };
}

export function mapOf(
  { items = [], sets }: Instance,
  result: Plan & Partial<Pick<NearestResult, "served">>,
): MapView | null {
  const sites: readonly (Position & { id: unknown; radius?: number })[] = sets ?? items;
  const all = [...items, ...sites];
  const onGlobe = all.filter(({ lat, lon }) => Number.isFinite(lat) && Number.isFinite(lon));
  if (onGlobe.length === 0 && !all.some(({ x, y }) => Number.isFinite(x) && Number.isFinite(y))) return null;
  const { place, stretch } = onGlobe.length > 0 ? projectionFor(onGlobe) : PLANE;
  const flat = (positions: readonly Position[]): Float64Array => {
    const coordinates = new Float64Array(2 * positions.length);
    for (const [at, position] of positions.entries()) coordinates.set(place(position), 2 * at);
    return coordinates;
  };
  const [uncovered, short] = [new Set(result.uncovered), new Set(result.short?.map(({ item }) => item))];
  const [chosen, existing] = [new Set(result.knapsacks.flatMap((knapsack) => knapsack.sets)), new Set(result.existing)];
  const siteState = Uint8Array.from(sites, ({ id }) =>
    chosen.has(String(id)) ? CHOSEN : existing.has(String(id)) ? EXISTING : SPARE,
  );
  const reach = new Float32Array(2 * sites.length);
  const placeOf = new Map<string, number>();
  for (const [j, site] of sites.entries()) {
    if (siteState[j] === SPARE) continue;
    placeOf.set(String(site.id), j);
    if (typeof site.radius === "number") reach.set([site.radius * stretch(site), site.radius], 2 * j);
  }
  const siteOf = new Map(result.served?.map(({ item, set }) => [item, placeOf.get(set)]));
  return {
    points: flat(items),
    pointState: Uint8Array.from(items, ({ id }) =>
      uncovered.has(String(id)) ? UNCOVERED : short.has(String(id)) ? PARTLY : COVERED,
    ),
    servedBy: result.served ? Int32Array.from(items, ({ id }) => siteOf.get(String(id)) ?? -1) : null,
    sites: flat(sites),
    siteState,
    reach,
    onEarth: onGlobe.length > 0,
  };
}
