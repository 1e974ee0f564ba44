/** Arcs whose charges follow from distances. They are found through k-d trees, and never listed. */

import { type Rows, sortBy } from "../../../base/arrays.js";
import { KdTree } from "../../../base/kd-tree.js";
import { chordOf, type Geometry } from "../../../model/geometry.js";
import { flaggedIn } from "../../../model/indices.js";
import { ArcFinder, type ArcSource } from "./arc-source.js";

/** Arcs that are computed when they are needed. The `sets` of the geometry are the facilities. */
export interface Positions extends Pick<ArcSource, "chargeOf" | "costOf"> {
  readonly geometry: Geometry;
  /** By item: its charge for a unit of distance. It is NaN if the item's charges do not follow from one position. */
  readonly slope: Float64Array;
  /** By item: its cost, except where it is an exception. */
  readonly cost: Float64Array;
  /** By item: the facilities at which its charge or its cost may be another one. */
  readonly exceptions: Rows;
}

export function arcsFromPositions(positions: Positions): ArcSource {
  const { chargeOf, costOf } = positions;
  return {
    chargeOf,
    costOf,
    isListed: false,
    finder: (isWanted, costPrice) => new NeighbourFinder(positions, isWanted, costPrice),
  };
}

/** A radius is widened by this factor, so that rounding hides no arc. */
const WIDENING = 1 + 1e-9;
/** Facilities with prices are split into at most this many bands, each of at least this many. */
const MAX_BANDS = 10;
const MIN_BAND = 50;

/** Facilities with similar prices. The dearer a band is, the nearer its facilities must be to matter. */
interface Band {
  readonly tree: KdTree;
  readonly leastPrice: number;
}

class NeighbourFinder extends ArcFinder {
  private readonly wanted: Int32Array;
  /** By ascending price. */
  private readonly bands: Band[];
  /** By facility: the last search that has looked at it. */
  private readonly seenBy: Int32Array;
  private searches = 0;

  constructor(
    private readonly positions: Positions,
    isWanted: Uint8Array,
    private readonly costPrice?: Float64Array,
  ) {
    super(isWanted);
    const wanted = flaggedIn(isWanted);
    const size = costPrice ? Math.max(MIN_BAND, Math.ceil(wanted.length / MAX_BANDS)) : Math.max(1, wanted.length);
    this.wanted = costPrice ? sortBy(wanted, costPrice) : wanted;
    this.bands = Array.from({ length: Math.ceil(wanted.length / size) }, (_, band) => ({
      tree: new KdTree(positions.geometry.sets, wanted.subarray(band * size, (band + 1) * size)),
      leastPrice: costPrice ? costPrice[wanted[band * size]] : 0,
    }));
    this.seenBy = new Int32Array(isWanted.length);
  }

  below(item: number, ceiling: number): void {
    const { geometry, slope, cost } = this.positions;
    this.#begin(item);
    if (Number.isNaN(slope[item])) {
      this.#look(item, this.wanted, 0, this.wanted.length);
      return;
    }
    for (const { tree, leastPrice } of this.bands) {
      const affordable = WIDENING * ceiling - leastPrice * cost[item];
      if (affordable <= 0) return;
      tree.within(geometry.items, item, (WIDENING * chordOf(affordable / slope[item], geometry.onEarth)) ** 2);
      this.#look(item, tree.found, 0, tree.count);
    }
  }

  cheapest(item: number, count: number): void {
    const { wanted } = this;
    this.#begin(item);
    const enough = this.size + count;
    // Some of the nearest may be exceptions, too small or not allowed, so it looks further if it must.
    for (let asked = count; asked <= 4 * count && this.size < enough && asked < wanted.length; asked *= 4)
      if (!Number.isNaN(this.positions.slope[item])) this.#lookNear(item, asked);
    if (this.size < enough) this.#look(item, wanted, 0, wanted.length);
  }

  /** Looks at the nearest facilities of each band that could be cheaper than `count` arcs that it has found. */
  #lookNear(item: number, count: number): void {
    const { geometry, cost } = this.positions;
    const { costPrice } = this;
    let bar = Infinity;
    for (const { tree, leastPrice } of this.bands) {
      if (leastPrice * cost[item] >= bar) return;
      const before = this.size;
      tree.nearest(geometry.items, item, count);
      this.#look(item, tree.found, 0, tree.count);
      if (!costPrice || this.size - before < count) continue;
      let dearest = -Infinity;
      for (let at = before; at < this.size; at++)
        dearest = Math.max(dearest, this.charge[at] + costPrice[this.facility[at]] * this.cost[at]);
      bar = Math.min(bar, dearest);
    }
  }

  #begin(item: number): void {
    const { start, index } = this.positions.exceptions;
    this.size = 0;
    this.searches++;
    this.#look(item, index, start[item], start[item + 1]);
  }

  #look(item: number, facilities: Int32Array, from: number, to: number): void {
    const { positions, seenBy, searches, isWanted } = this;
    for (let at = from; at < to; at++) {
      const k = facilities[at];
      if (seenBy[k] === searches || !isWanted[k]) continue;
      seenBy[k] = searches;
      const charge = positions.chargeOf(item, k);
      if (charge < Infinity) this.add(k, charge, positions.costOf(item, k));
    }
  }
}
