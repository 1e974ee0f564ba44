/** Distances between positions: straight lines in the plane, and great circles in metres on the Earth. */

import { arcsine, cosine, sine } from "../base/trigonometry.js";
import type { Position } from "./instance.js";

export const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;

/** x, y and z of each position. */
export function inSpace(positions: readonly Position[], onEarth: boolean): Float64Array {
  const xyz = new Float64Array(3 * positions.length);
  for (let at = 0; at < positions.length; at++) {
    const { lat = 0, lon = 0, x = 0, y = 0 } = positions[at];
    const ring = !onEarth || Math.abs(lat) === 90 ? 0 : EARTH_RADIUS * cosine(lat * RADIANS);
    xyz[3 * at] = onEarth ? ring * cosine(lon * RADIANS) : x;
    xyz[3 * at + 1] = onEarth ? ring * sine(lon * RADIANS) : y;
    xyz[3 * at + 2] = onEarth ? EARTH_RADIUS * sine(lat * RADIANS) : 0;
  }
  return xyz;
}

/** The positions of the sets and of the items as points in space. It is plain data, so it can go to another thread. */
export interface Geometry {
  readonly sets: Float64Array;
  readonly items: Float64Array;
  readonly onEarth: boolean;
}

export function geometryOf(sets: readonly Position[], items: readonly Position[], onEarth: boolean): Geometry {
  return { sets: inSpace(sets, onEarth), items: inSpace(items, onEarth), onEarth };
}

/** The distance for a straight line through space, given by its square. It never falls as that grows. */
export function distanceOfChord(squared: number, onEarth: boolean): number {
  const chord = Math.sqrt(squared);
  return onEarth ? 2 * EARTH_RADIUS * arcsine(Math.min(1, chord / (2 * EARTH_RADIUS))) : chord;
}

/** The length of the straight line through space for a distance. Half way round the Earth or more, it is Infinity. */
export function chordOf(distance: number, onEarth: boolean): number {
  if (!onEarth) return distance;
  return distance >= Math.PI * EARTH_RADIUS ? Infinity : 2 * EARTH_RADIUS * sine(distance / (2 * EARTH_RADIUS));
}

export function distanceBetween({ sets, items, onEarth }: Geometry, j: number, i: number): number {
  const dx = sets[3 * j] - items[3 * i];
  const dy = sets[3 * j + 1] - items[3 * i + 1];
  const dz = sets[3 * j + 2] - items[3 * i + 2];
  return distanceOfChord(dx * dx + dy * dy + dz * dz, onEarth);
}
