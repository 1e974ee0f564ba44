/** Lays positions flat, with x to the east and y to the north. */

import { EARTH_RADIUS } from "../../model/geometry.js";
import type { Position } from "../../model/instance.js";

const RADIANS = Math.PI / 180;
const METRES_PER_DEGREE = EARTH_RADIUS * RADIANS;
/** Nearer to a pole than this cosine, distances to the east are not stretched any further. */
const MIN_COSINE = 0.1;
/** Positions that all lie beyond this latitude, north or south, are drawn around their pole. */
const POLAR = 75;

export interface Projection {
  readonly onEarth: boolean;
  /** It gives NaN for an entry without a position. */
  place(position: Position): [x: number, y: number];
  /** How much longer than in truth a distance to the east is drawn there. */
  stretch(position: Position): number;
}

const isNumber = (value: unknown): value is number => typeof value === "number" && Math.abs(value) < 1e150;
const NOWHERE: [number, number] = [Number.NaN, Number.NaN];

const PLANE: Projection = {
  onEarth: false,
  place: ({ x, y }) => (isNumber(x) && isNumber(y) ? [x, y] : NOWHERE),
  stretch: () => 1,
};

const onEarth = (
  place: (lat: number, lon: number) => [number, number],
  stretch: Projection["stretch"],
): Projection => ({
  onEarth: true,
  place: ({ lat, lon }) => (isNumber(lat) && isNumber(lon) ? place(lat, lon) : NOWHERE),
  stretch,
});

/** The equirectangular projection, true at the mean latitude. It is cut at the date line, or at Greenwich if that is much narrower. */
function equirectangular(positions: readonly Position[]): Projection {
  const eastward = (lon: number, cut: number): number => (((lon - cut) % 360) + 360) % 360;
  const widthIfCutAt = (cut: number): number =>
    positions.reduce((max, { lon = 0 }) => Math.max(max, eastward(lon, cut)), 0) -
    positions.reduce((min, { lon = 0 }) => Math.min(min, eastward(lon, cut)), 360);
  const cut = widthIfCutAt(0) < widthIfCutAt(-180) / 2 ? 0 : -180;
  const cosineOf = (lat: number): number => Math.max(MIN_COSINE, Math.cos(lat * RADIANS));
  const cosine = cosineOf(positions.reduce((total, { lat = 0 }) => total + lat, 0) / positions.length);
  return onEarth(
    (lat, lon) => [eastward(lon, cut) * cosine * METRES_PER_DEGREE, lat * METRES_PER_DEGREE],
    ({ lat }) => cosine / cosineOf(isNumber(lat) ? lat : 0),
  );
}

/** The azimuthal equidistant projection around a pole, which is 1 for the north and −1 for the south. North is up at the longitude `centre`. */
function aroundPole(pole: number, centre: number): Projection {
  const place = (lat: number, lon: number): [number, number] => {
    const [distance, angle] = [(90 - pole * lat) * METRES_PER_DEGREE, (lon - centre) * RADIANS];
    return [distance * Math.sin(angle), -pole * distance * Math.cos(angle)];
  };
  return onEarth(place, () => 1);
}

/** It is `null` if nothing has a position. */
export function projectionFor(positions: readonly Position[]): Projection | null {
  const placed = positions.filter(({ lat, lon }) => isNumber(lat) && isNumber(lon));
  if (placed.length === 0) return positions.some(({ x, y }) => isNumber(x) && isNumber(y)) ? PLANE : null;
  const pole = [1, -1].find((sign) => placed.every(({ lat = 0 }) => sign * lat > POLAR));
  return pole ? aroundPole(pole, placed[0].lon as number) : equirectangular(placed);
}
