/**
 * Finds the points within each site's radius through a hashed grid. Positions on the Earth become points in space,
 * where a great-circle distance is a chord, so the date line and the poles are not special.
 */
import { type Rows, sequence, transpose } from "../../base/arrays.js";
import { mix } from "../../base/random.js";
import { enforceSize } from "../../check/sizes.js";
import type { Position } from "../../model/instance.js";

export const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;

/** x, y and z of each position. */
export function inSpace(positions: readonly Position[], onEarth: boolean): Float64Array {
  const xyz = new Float64Array(3 * positions.length);
  positions.forEach(({ lat = 0, lon = 0, x = 0, y = 0 }, at) => {
    const ring = Math.abs(lat) === 90 ? 0 : EARTH_RADIUS * Math.cos(lat * RADIANS);
    xyz.set(
      onEarth
        ? [ring * Math.cos(lon * RADIANS), ring * Math.sin(lon * RADIANS), EARTH_RADIUS * Math.sin(lat * RADIANS)]
        : [x, y, 0],
      3 * at,
    );
  });
  return xyz;
}

class Scale {
  private readonly buckets: Rows;
  private readonly mask: number;
  /** The visit in which a bucket was last read: two cells may share one. */
  private readonly readIn: Int32Array;
  private visits = 0;

  constructor(
    private readonly points: Float64Array,
    private readonly side: number,
    private readonly isFlat: boolean,
  ) {
    const count = points.length / 3;
    this.mask = 2 ** Math.ceil(Math.log2(2 * count + 2)) - 1;
    const index = sequence(count).map((i) =>
      this.#bucket(this.#cell(points[3 * i]), this.#cell(points[3 * i + 1]), this.#cell(points[3 * i + 2])),
    );
    this.buckets = transpose({ start: sequence(count + 1), index }, this.mask + 1);
    this.readIn = new Int32Array(this.mask + 1);
  }

  #cell(coordinate: number): number {
    return Math.floor(coordinate / this.side);
  }

  #bucket(a: number, b: number, c: number): number {
    return mix(mix(mix(a | 0) + (b | 0)) + (c | 0)) & this.mask;
  }

  /** Writes the points within `reach` into `found`, and returns their number. */
  within(x: number, y: number, z: number, searchRadius: number, found: Int32Array): number {
    const { start, index } = this.buckets;
    if ((2 * (searchRadius / this.side) + 2) ** (this.isFlat ? 2 : 3) > index.length)
      return this.#collect(0, index.length, x, y, z, searchRadius, found, 0);
    const depth = this.isFlat ? 0 : searchRadius;
    let count = 0;
    this.visits++;
    for (let a = this.#cell(x - searchRadius); a <= this.#cell(x + searchRadius); a++) {
      for (let b = this.#cell(y - searchRadius); b <= this.#cell(y + searchRadius); b++) {
        for (let c = this.#cell(z - depth); c <= this.#cell(z + depth); c++) {
          const bucket = this.#bucket(a, b, c);
          if (this.readIn[bucket] !== this.visits)
            count = this.#collect(start[bucket], start[bucket + 1], x, y, z, searchRadius, found, count);
          this.readIn[bucket] = this.visits;
        }
      }
    }
    return count;
  }

  #collect(
    from: number,
    to: number,
    x: number,
    y: number,
    z: number,
    searchRadius: number,
    found: Int32Array,
    before: number,
  ): number {
    const { points } = this;
    const { index } = this.buckets;
    let count = before;
    for (let e = from; e < to; e++) {
      const at = 3 * index[e];
      const dx = points[at] - x;
      const dy = points[at + 1] - y;
      const dz = points[at + 2] - z;
      if (dx * dx + dy * dy + dz * dz <= searchRadius * searchRadius) found[count++] = index[e];
    }
    return count;
  }
}

/** For each site, the names of the points within its radius, the boundary included, in the points' order. */
export function coveredNames(
  points: readonly Position[],
  names: readonly string[],
  sites: readonly (Position & { radius?: number })[],
  place: string,
): string[][] {
  const onEarth = (points[0] ?? sites[0])?.lat !== undefined;
  const [from, to] = [inSpace(sites, onEarth), inSpace(points, onEarth)];
  const searchRadius = Float64Array.from(sites, ({ radius = 0 }, j) => {
    const chord = onEarth ? 2 * EARTH_RADIUS * Math.sin(Math.min(Math.PI, radius / EARTH_RADIUS) / 2) : radius;
    // Coordinates such as 0.1 are not exact in binary, and a point right on the boundary must still count.
    return (
      chord +
      4 * Number.EPSILON * (chord + Math.abs(from[3 * j]) + Math.abs(from[3 * j + 1]) + Math.abs(from[3 * j + 2]))
    );
  });
  const extent = from.reduce((max, value) => Math.max(max, Math.abs(value)), 1e-200);
  const grid = new Scale(
    to,
    Math.max(searchRadius.slice().sort()[searchRadius.length >> 1] ?? 1, extent / 2 ** 30),
    !onEarth,
  );
  const found = new Int32Array(points.length);
  const look = (j: number): number =>
    grid.within(from[3 * j], from[3 * j + 1], from[3 * j + 2], searchRadius[j], found);
  for (let j = 0, pairs = 0; j < sites.length && sites.length * points.length > 1e8; j++) {
    pairs += look(j);
    enforceSize("set–item pairs", pairs, `${place} (the radius is too large: counted so far)`);
  }
  return sites.map((_, j) => Array.from(found.subarray(0, look(j)).sort(), (i) => names[i]));
}
