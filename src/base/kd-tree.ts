/** A static k-d tree over points in space (Bentley, 1975), in typed arrays. The median of each range is its node. */

import { sortEntries } from "./amount-rows.js";

/** A range this short is a leaf, and is scanned. */
const LEAF_SIZE = 12;

export class KdTree {
  /** After a search: the points found, and their squared distances. */
  readonly found: Int32Array;
  readonly squared: Float64Array;
  count = 0;
  /** The points in the tree's order, and their coordinates. */
  private readonly ids: Int32Array;
  private readonly xyz: Float64Array;
  /** By node: the axis that it splits. */
  private readonly axisOf: Uint8Array;
  private readonly centre = new Float64Array(3);
  /** The squared distance within which a point still counts, and the most points to keep. */
  private reach = 0;
  private wanted = 0;

  /** `points` holds x, y and z of each point, and `ids` names those that go into the tree. */
  constructor(points: Float64Array, ids: Int32Array) {
    this.ids = ids.slice();
    this.axisOf = new Uint8Array(ids.length);
    this.found = new Int32Array(ids.length + 1);
    this.squared = new Float64Array(ids.length + 1);
    this.#split(points, 0, ids.length);
    this.xyz = new Float64Array(3 * ids.length);
    for (let at = 0; at < ids.length; at++)
      for (let axis = 0; axis < 3; axis++) this.xyz[3 * at + axis] = points[3 * this.ids[at] + axis];
  }

  #split(points: Float64Array, from: number, to: number): void {
    if (to - from <= LEAF_SIZE) return;
    const { ids, squared: keys } = this;
    let widest = 0;
    for (let axis = 0, maxWidth = -1; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = from; at < to; at++) {
        low = Math.min(low, points[3 * ids[at] + axis]);
        high = Math.max(high, points[3 * ids[at] + axis]);
      }
      if (high - low > maxWidth) widest = axis;
      maxWidth = Math.max(maxWidth, high - low);
    }
    const middle = (from + to) >>> 1;
    for (let at = from; at < to; at++) keys[at] = points[3 * ids[at] + widest];
    sortEntries(ids, keys, from, to, middle);
    this.axisOf[middle] = widest;
    this.#split(points, from, middle);
    this.#split(points, middle + 1, to);
  }

  /** Finds the points whose squared distance from point `at` of `centres` is at most `reach`, in any order. */
  within(centres: Float64Array, at: number, reach: number): void {
    this.#begin(centres, at, reach, 0);
  }

  /** Finds the `count` points nearest to point `at` of `centres`, nearest first. */
  nearest(centres: Float64Array, at: number, count: number): void {
    this.#begin(centres, at, Infinity, count);
  }

  #begin(centres: Float64Array, at: number, reach: number, wanted: number): void {
    for (let axis = 0; axis < 3; axis++) this.centre[axis] = centres[3 * at + axis];
    this.reach = reach;
    this.wanted = wanted;
    this.count = 0;
    this.#search(0, this.ids.length);
  }

  #search(from: number, to: number): void {
    if (to - from <= LEAF_SIZE) {
      this.#scan(from, to);
      return;
    }
    const middle = (from + to) >>> 1;
    const axis = this.axisOf[middle];
    const offset = this.centre[axis] - this.xyz[3 * middle + axis];
    if (offset < 0) this.#search(from, middle);
    else this.#search(middle + 1, to);
    if (offset * offset > this.reach) return;
    this.#scan(middle, middle + 1);
    if (offset < 0) this.#search(middle + 1, to);
    else this.#search(from, middle);
  }

  #scan(from: number, to: number): void {
    const { xyz, ids, found, squared, centre, wanted } = this;
    for (let at = from; at < to; at++) {
      const dx = xyz[3 * at] - centre[0];
      const dy = xyz[3 * at + 1] - centre[1];
      const dz = xyz[3 * at + 2] - centre[2];
      const distance = dx * dx + dy * dy + dz * dz;
      if (distance > this.reach) continue;
      let place = this.count++;
      for (; wanted > 0 && place > 0 && squared[place - 1] > distance; place--) {
        squared[place] = squared[place - 1];
        found[place] = found[place - 1];
      }
      squared[place] = distance;
      found[place] = ids[at];
      if (wanted === 0 || this.count < wanted) continue;
      this.count = wanted;
      this.reach = squared[wanted - 1];
    }
  }
}
