/** Where the pairs of an item and a facility come from: a list, or positions. Such a pair is an arc. */

import { type AmountRows, indicesWhere, type Rows, withRoom } from "../../../base/arrays.js";
import { KdTree } from "../../../base/kd-tree.js";
import { entryOf } from "../../../model/assign-terms.js";
import { chordOf, type Geometry } from "../../../model/geometry.js";

export interface ArcSource {
  /** What one copy pays there, or Infinity if it may not go there or does not fit. */
  chargeOf(item: number, facility: number): number;
  /** What one copy takes of the facility's first resource. */
  costOf(item: number, facility: number): number;
  /** Whether the arcs are listed, so that looking at all of them is affordable. */
  readonly isListed: boolean;
  /** A finder for the arcs to the facilities that are marked. */
  finder(isWanted: Uint8Array): ArcFinder;
}

/** Each search overwrites the arcs that the last one found. */
export abstract class ArcFinder {
  size = 0;
  readonly facility: Int32Array;
  readonly charge: Float64Array;
  readonly cost: Float64Array;

  constructor(protected readonly isWanted: Uint8Array) {
    this.facility = new Int32Array(isWanted.length);
    this.charge = new Float64Array(isWanted.length);
    this.cost = new Float64Array(isWanted.length);
  }

  /** Finds every arc of the item whose charge is below `ceiling`, and perhaps others. */
  abstract below(item: number, ceiling: number): void;

  /** Finds at least the `count` cheapest arcs of the item, or all if it has fewer. */
  abstract cheapest(item: number, count: number): void;

  protected add(facility: number, charge: number, cost: number): void {
    this.facility[this.size] = facility;
    this.charge[this.size] = charge;
    this.cost[this.size++] = cost;
  }
}

/** By item: its facilities in ascending order. `amount` is the charge. */
export class ListedArcs implements ArcSource, AmountRows {
  readonly isListed = true;
  readonly start: Int32Array;
  index = new Int32Array(256);
  amount = new Float64Array(256);
  cost = new Float64Array(256);
  size = 0;
  private items = 0;

  constructor(itemCount: number) {
    this.start = new Int32Array(itemCount + 1);
  }

  /** Adds an arc to the item whose row is being written, unless its charge is Infinity. */
  add(facility: number, charge: number, cost: number): void {
    if (charge === Infinity) return;
    if (this.size === this.index.length) {
      this.index = withRoom(this.index, this.size + 1);
      this.amount = withRoom(this.amount, this.size + 1);
      this.cost = withRoom(this.cost, this.size + 1);
    }
    this.index[this.size] = facility;
    this.amount[this.size] = charge;
    this.cost[this.size++] = cost;
  }

  endItem(): void {
    this.start[++this.items] = this.size;
  }

  chargeOf(item: number, facility: number): number {
    const at = entryOf(this, item, facility);
    return at < 0 ? Infinity : this.amount[at];
  }

  costOf(item: number, facility: number): number {
    const at = entryOf(this, item, facility);
    return at < 0 ? 0 : this.cost[at];
  }

  finder(isWanted: Uint8Array): ArcFinder {
    return new ListFinder(this, isWanted);
  }
}

class ListFinder extends ArcFinder {
  constructor(
    private readonly arcs: ListedArcs,
    isWanted: Uint8Array,
  ) {
    super(isWanted);
  }

  below(item: number): void {
    const { start, index, amount, cost } = this.arcs;
    this.size = 0;
    for (let e = start[item]; e < start[item + 1]; e++)
      if (this.isWanted[index[e]]) this.add(index[e], amount[e], cost[e]);
  }

  cheapest(item: number): void {
    this.below(item);
  }
}

/** Arcs that are computed when they are needed. The `sets` of the geometry are the facilities. */
export interface Positions extends Pick<ArcSource, "chargeOf" | "costOf"> {
  readonly geometry: Geometry;
  /** By item: its charge for a unit of distance. It is NaN if the item's charges do not follow from one position. */
  readonly slope: Float64Array;
  /** By item: the facilities at which it may pay less than its slope says. */
  readonly exceptions: Rows;
}

export function arcsFromPositions(positions: Positions): ArcSource {
  const { chargeOf, costOf } = positions;
  return { chargeOf, costOf, isListed: false, finder: (isWanted) => new NeighbourFinder(positions, isWanted) };
}

/** A radius is widened by this factor, so that rounding hides no arc. */
const WIDENING = 1 + 1e-9;

class NeighbourFinder extends ArcFinder {
  private readonly wanted: Int32Array;
  private readonly tree: KdTree;
  /** By facility: the last search that has looked at it. */
  private readonly seenBy: Int32Array;
  private searches = 0;

  constructor(
    private readonly positions: Positions,
    isWanted: Uint8Array,
  ) {
    super(isWanted);
    this.wanted = indicesWhere(isWanted.length, (k) => isWanted[k] === 1);
    this.tree = new KdTree(positions.geometry.sets, this.wanted);
    this.seenBy = new Int32Array(isWanted.length);
  }

  below(item: number, ceiling: number): void {
    const { geometry, slope } = this.positions;
    const { tree, wanted } = this;
    this.#begin(item);
    if (Number.isNaN(slope[item])) this.#look(item, wanted, 0, wanted.length);
    else if (ceiling > 0) {
      tree.within(geometry.items, item, (WIDENING * chordOf(ceiling / slope[item], geometry.onEarth)) ** 2);
      this.#look(item, tree.found, 0, tree.count);
    }
  }

  cheapest(item: number, count: number): void {
    const { geometry, slope } = this.positions;
    const { tree, wanted } = this;
    this.#begin(item);
    const enough = this.size + count;
    if (!Number.isNaN(slope[item]) && count < wanted.length) {
      tree.nearest(geometry.items, item, count);
      this.#look(item, tree.found, 0, tree.count);
      if (this.size >= enough) return;
      // Some of the nearest are exceptions, are too small or are not allowed.
      tree.nearest(geometry.items, item, Math.min(wanted.length, 4 * count));
      this.#look(item, tree.found, 0, tree.count);
    }
    if (this.size < enough) this.#look(item, wanted, 0, wanted.length);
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
