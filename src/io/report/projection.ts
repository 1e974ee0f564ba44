/** Lays positions flat, with x to the east and y to the north. */

import { EARTH_RADIUS, inSpace } from "../../model/geometry.js";
import type { Position } from "../../model/instance.js";

export function isPlaced({ lat, lon, x, y }: Position, onEarth: boolean): boolean {
  return (onEarth ? [lat, lon] : [x, y]).every((value) => typeof value === "number" && Math.abs(value) < 1e150);
}

/**
 * Positions on the Earth keep their distance in metres and their direction from their centre (the azimuthal
 * equidistant projection), so the date line and the poles are not special.
 */
export function flatten(positions: readonly Position[], onEarth: boolean): [x: number, y: number][] {
  if (!onEarth) return positions.map(({ x = 0, y = 0 }) => [x, y]);
  const xyz = inSpace(positions, true);
  const centre = [0, 0, 0];
  for (let at = 0; at < xyz.length; at++) centre[at % 3] += xyz[at];
  const [lon, lat] = [Math.atan2(centre[1], centre[0]), Math.atan2(centre[2], Math.hypot(centre[0], centre[1]))];
  return positions.map((_, at) => {
    const outward = xyz[3 * at] * Math.cos(lon) + xyz[3 * at + 1] * Math.sin(lon);
    const east = xyz[3 * at + 1] * Math.cos(lon) - xyz[3 * at] * Math.sin(lon);
    const north = xyz[3 * at + 2] * Math.cos(lat) - outward * Math.sin(lat);
    const aside = Math.hypot(east, north);
    const distance = EARTH_RADIUS * Math.atan2(aside, outward * Math.cos(lat) + xyz[3 * at + 2] * Math.sin(lat));
    return aside > 0 ? [(east * distance) / aside, (north * distance) / aside] : [0, distance];
  });
}
