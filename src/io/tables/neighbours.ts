/**
 * Finds the points within each site's radius through a hashed grid. Positions on the Earth become points in space,
 * where a great-circle distance is a chord, so the date line and the poles are not special.
 */

import { positionsBy, type Rows, tabulate, withRoom } from "../../base/arrays.js";
import { mix } from "../../base/random.js";
import { sine } from "../../base/trigonometry.js";
import { enforceSize, SIZE_LIMITS } from "../../check/sizes.js";
import { EARTH_RADIUS, inSpace } from "../../model/geometry.js";
import type { Position } from "../../model/instance.js";
import { OrderedCovers } from "../../model/renumber.js";

/** A block of cells has 2 to this power of them along each axis. */
const BLOCK_BITS = 3;
const IN_BLOCK = 2 ** BLOCK_BITS - 1;

/**
 * Positions sorted into the buckets of a hash table by their cells. Only blocks of cells are hashed, and the cells of a
 * block have consecutive buckets. So positions that are near each other on the map are mostly near in memory too.
 */
class Grid {
  /** By bucket: its positions, by their original numbers. */
  readonly buckets: Rows;
  /** The coordinates, in the order of `buckets.index`. */
  readonly xyz: Float64Array;
  private readonly mask: number;

  constructor(
    positions: Float64Array,
    readonly side: number,
    readonly isFlat: boolean,
  ) {
    const count = positions.length / 3;
    this.mask = 2 ** Math.ceil(Math.log2((isFlat ? 1 : 4) * count + 2)) - 1;
    const bucketOf = new Int32Array(count);
    for (let i = 0; i < count; i++)
      bucketOf[i] = this.bucket(
        this.cell(positions[3 * i]),
        this.cell(positions[3 * i + 1]),
        this.cell(positions[3 * i + 2]),
      );
    this.buckets = positionsBy(bucketOf, this.mask + 1);
    const { index } = this.buckets;
    this.xyz = new Float64Array(positions.length);
    for (let at = 0; at < count; at++)
      for (let axis = 0; axis < 3; axis++) this.xyz[3 * at + axis] = positions[3 * index[at] + axis];
  }

  cell(coordinate: number): number {
    return Math.floor(coordinate / this.side);
  }

  bucket(a: number, b: number, c: number): number {
    const block = mix(mix(mix(a >> BLOCK_BITS) + (b >> BLOCK_BITS)) + (c >> BLOCK_BITS));
    const layer = this.isFlat ? block : (block << BLOCK_BITS) | (c & IN_BLOCK);
    return ((layer << (2 * BLOCK_BITS)) | ((b & IN_BLOCK) << BLOCK_BITS) | (a & IN_BLOCK)) & this.mask;
  }

  areInOneCell(first: number, second: number): boolean {
    for (let axis = 0; axis < 3; axis++)
      if (this.cell(this.xyz[3 * first + axis]) !== this.cell(this.xyz[3 * second + axis])) return false;
    return true;
  }
}

/** Searches for all sites of one cell at a time, since they share their candidate points. */
class RangeSearch {
  /** The candidates of the current cell, by their places in the points' grid. */
  private readonly candidates: Int32Array;
  candidateCount = 0;
  /** By bucket of the points: the visit in which it was last read. Two cells may share a bucket. */
  private readonly readIn: Int32Array;
  private visits = 0;
  /** By axis: the first and the last cell that the current sites reach. */
  private readonly low = new Float64Array(3);
  private readonly high = new Float64Array(3);

  /** `radius` is by the sites' places in their grid. */
  constructor(
    private readonly points: Grid,
    private readonly sites: Grid,
    private readonly radius: Float64Array,
  ) {
    this.candidates = new Int32Array(points.buckets.index.length);
    this.readIn = new Int32Array(points.buckets.start.length);
  }

  /** Gathers the candidates for the site at `first` and the sites after it in the same cell. Returns the end of that run. */
  gather(first: number, maxEnd: number): number {
    const { points, sites, radius, low, high } = this;
    const axes = points.isFlat ? 2 : 3;
    for (let axis = 0; axis < axes; axis++) {
      low[axis] = Infinity;
      high[axis] = -Infinity;
    }
    let end = first;
    for (; end < maxEnd && sites.areInOneCell(first, end); end++) {
      for (let axis = 0; axis < axes; axis++) {
        low[axis] = Math.min(low[axis], points.cell(sites.xyz[3 * end + axis] - radius[end]));
        high[axis] = Math.max(high[axis], points.cell(sites.xyz[3 * end + axis] + radius[end]));
      }
    }
    this.candidateCount = 0;
    this.visits++;
    const cells = (high[0] - low[0] + 1) * (high[1] - low[1] + 1) * (high[2] - low[2] + 1);
    if (!(cells <= this.candidates.length)) this.#addRange(0, this.candidates.length);
    else {
      for (let a = low[0]; a <= high[0]; a++)
        for (let b = low[1]; b <= high[1]; b++)
          for (let c = low[2]; c <= high[2]; c++) this.#addBucket(points.bucket(a, b, c));
    }
    return end;
  }

  #addBucket(bucket: number): void {
    const { start } = this.points.buckets;
    if (this.readIn[bucket] !== this.visits) this.#addRange(start[bucket], start[bucket + 1]);
    this.readIn[bucket] = this.visits;
  }

  #addRange(from: number, to: number): void {
    for (let at = from; at < to; at++) this.candidates[this.candidateCount++] = at;
  }

  /** Appends the points within the radius of the site at `place` to the `size` entries of `found`. Returns the new size. */
  collect(place: number, found: Int32Array, size: number): number {
    const { candidates, candidateCount } = this;
    const { xyz } = this.points;
    const x = this.sites.xyz[3 * place];
    const y = this.sites.xyz[3 * place + 1];
    const z = this.sites.xyz[3 * place + 2];
    const squaredRadius = this.radius[place] * this.radius[place];
    let count = size;
    for (let e = 0; e < candidateCount; e++) {
      const at = candidates[e];
      const dx = xyz[3 * at] - x;
      const dy = xyz[3 * at + 1] - y;
      const dz = xyz[3 * at + 2] - z;
      // This has no branch, since none could be predicted.
      found[count] = at;
      count += +(dx * dx + dy * dy + dz * dz <= squaredRadius);
    }
    return count;
  }
}

/** The number of nonzeros is estimated from one site in this many, so that their array seldom has to grow. */
const SAMPLE_STEP = 64;

/** For each site, the points within its radius, the boundary included. */
export function coversWithin(
  points: readonly Position[],
  sites: readonly (Position & { radius?: number })[],
  onEarth: boolean,
  place: string,
): OrderedCovers {
  const siteSpace = inSpace(sites, onEarth);
  const searchRadius = tabulate(sites.length, (j) => {
    const { radius = 0 } = sites[j];
    const chord = onEarth ? 2 * EARTH_RADIUS * sine(Math.min(Math.PI, radius / EARTH_RADIUS) / 2) : radius;
    const size = Math.abs(siteSpace[3 * j]) + Math.abs(siteSpace[3 * j + 1]) + Math.abs(siteSpace[3 * j + 2]);
    // Coordinates such as 0.1 are not exact in binary, and a point right on the boundary must still count.
    return chord + 4 * Number.EPSILON * (chord + size);
  });
  let extent = 1e-200;
  for (let at = 0; at < siteSpace.length; at++) extent = Math.max(extent, Math.abs(siteSpace[at]));
  const sample = tabulate(
    Math.min(sites.length, 1001),
    (at) => searchRadius[Math.floor((at * sites.length) / Math.min(sites.length, 1001))],
  ).sort();
  const side = Math.max(sample[sample.length >> 1] ?? 1, extent / 2 ** 30);
  const siteGrid = new Grid(siteSpace, side, !onEarth);
  const siteAt = siteGrid.buckets.index;
  const pointGrid = points === sites ? siteGrid : new Grid(inSpace(points, onEarth), side, !onEarth);
  const search = new RangeSearch(
    pointGrid,
    siteGrid,
    tabulate(sites.length, (at) => searchRadius[siteAt[at]]),
  );
  return new OrderedCovers(searchAll(search, sites.length, points.length, place), {
    sets: siteAt,
    items: pointGrid.buckets.index,
  });
}

function searchAll(search: RangeSearch, siteCount: number, pointCount: number, place: string): Rows {
  const limit = SIZE_LIMITS["set–item pairs"];
  let index = new Int32Array(pointCount + 1);
  let estimate = 0;
  for (let at = 0; at < siteCount && estimate <= limit; at += SAMPLE_STEP) {
    search.gather(at, at + 1);
    estimate += Math.min(SAMPLE_STEP, siteCount - at) * search.collect(at, index, 0);
  }
  index = withRoom(index, Math.ceil(1.1 * Math.min(estimate, limit)) + pointCount + 1);
  const start = new Int32Array(siteCount + 1);
  for (let at = 0; at < siteCount; ) {
    for (const end = search.gather(at, siteCount); at < end; at++) {
      index = withRoom(index, start[at] + search.candidateCount + 1);
      start[at + 1] = search.collect(at, index, start[at]);
      if (start[at + 1] > limit)
        enforceSize("set–item pairs", start[at + 1], `${place} (the radius is too large: counted so far)`);
    }
  }
  return { start, index: index.subarray(0, start[siteCount]) };
}
