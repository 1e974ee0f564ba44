/** Where the pairs of an item and a facility come from: a list, or positions. Such a pair is an arc. */

import { type AmountRows, withRoom } from "../../../base/arrays.js";
import { entryOf } from "../../../base/sorted-rows.js";

export interface ArcSource {
  /** What one copy pays there, or Infinity if it may not go there or does not fit. */
  chargeOf(item: number, facility: number): number;
  /** What one copy takes of the facility's first resource. */
  costOf(item: number, facility: number): number;
  /** Whether the arcs are listed, so that looking at all of them is affordable. */
  readonly isListed: boolean;
  /** A finder for the arcs to the facilities that are marked. With `costPrice`, it ranks an arc by its charge plus its cost at its facility's price. */
  finder(isWanted: Uint8Array, costPrice?: Float64Array): ArcFinder;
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

  /** Finds every arc of the item that ranks below `ceiling`, and perhaps others. */
  abstract below(item: number, ceiling: number): void;

  /** Finds at least `count` arcs of the item, or all if it has fewer. Without prices they include the cheapest, on which bounds rest. With prices they are only likely to. */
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
  index: Int32Array;
  amount: Float64Array;
  cost: Float64Array;
  size = 0;
  private items = 0;

  constructor(itemCount: number, expectedSize = 256) {
    this.start = new Int32Array(itemCount + 1);
    this.index = new Int32Array(expectedSize);
    this.amount = new Float64Array(expectedSize);
    this.cost = new Float64Array(expectedSize);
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

  /** Whether no arc has a charge. */
  get isCovering(): boolean {
    return this.amount.every((charge) => charge === 0);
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
