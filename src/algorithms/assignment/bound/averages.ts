/** The solutions of the relaxation that belong to the elements of a bundle. With the bundle's weights, they tend to an optimal fractional answer. */

import { withRoom } from "../../../base/arrays.js";
import type { Domain } from "./domain.js";
import type { Relaxation } from "./relaxation.js";

/** One solution, as a list of entries. An entry below the number of nodes is a node's slots, and the others are the arcs' copies. */
class Solution {
  size = 0;
  entry = new Int32Array(0);
  amount = new Float64Array(0);
}

export class Averages {
  /** After `finish`. By arc: its copies in all slots. By item: those that stay out. By node: its slots. */
  share = new Float64Array(0);
  readonly outShare: Float64Array;
  openShare = new Float64Array(0);
  private readonly solutions: Solution[];
  /** By entry: the aggregate's amount, divided by `factor`. */
  private aggregate = new Float64Array(0);
  private factor = 1;
  private length = 0;

  constructor(
    private readonly relaxation: Relaxation,
    capacity: number,
  ) {
    this.outShare = new Float64Array(relaxation.problem.itemCount);
    this.solutions = Array.from({ length: capacity }, () => new Solution());
  }

  /** Makes the relaxation's last solution the aggregate. */
  begin({ network }: Domain): void {
    this.length = this.relaxation.problem.parent.length + network.arcs.size;
    this.aggregate = withRoom(this.aggregate, this.length).fill(0, 0, this.length);
    this.factor = 1;
    this.#record(0);
    this.#add(0, 1);
  }

  #record(element: number): void {
    const { loadStart, loadEnd, loadSize, loadArc, loadCopies, choice } = this.relaxation;
    const { opened } = choice;
    const solution = this.solutions[element];
    const facilityCount = loadStart.length;
    solution.entry = withRoom(solution.entry, opened.length + loadSize);
    solution.amount = withRoom(solution.amount, solution.entry.length);
    const { entry, amount } = solution;
    let size = 0;
    for (let node = 0; node < opened.length; node++) {
      if (opened[node] === 0) continue;
      entry[size] = node;
      amount[size++] = opened[node];
      if (node >= facilityCount) continue;
      for (let at = loadStart[node]; at < loadEnd[node]; at++) {
        entry[size] = opened.length + loadArc[at];
        amount[size++] = opened[node] * loadCopies[at];
      }
    }
    solution.size = size;
  }

  #add(element: number, weight: number): void {
    const { entry, amount, size } = this.solutions[element];
    for (let at = 0; at < size; at++) this.aggregate[entry[at]] += (weight / this.factor) * amount[at];
  }

  #rescale(factor: number): void {
    for (let at = 0; at < this.length; at++) this.aggregate[at] *= factor * this.factor;
    this.factor = 1;
  }

  /** Gives an element's solution this share of the aggregate, and puts the relaxation's last solution in its place. */
  replace(element: number, share: number): void {
    this.factor *= 1 - share;
    if (this.factor < 1e-100) this.#rescale(1);
    if (share > 0) this.#add(element, share);
    this.#record(element);
  }

  /** Adds up the solutions with the weights of their elements. */
  finish({ network, left, leavable }: Domain, weight: Float64Array): void {
    const { outShare } = this;
    const { item, size } = network.arcs;
    this.#rescale(weight[0]);
    for (let element = 1; element < weight.length; element++)
      if (weight[element] > 0) this.#add(element, weight[element]);
    this.openShare = this.aggregate.subarray(0, this.length - size);
    this.share = this.aggregate.subarray(this.length - size, this.length);
    outShare.set(left);
    for (let arc = 0; arc < size; arc++) outShare[item[arc]] -= this.share[arc];
    for (let i = 0; i < left.length; i++) outShare[i] = Math.max(0, Math.min(leavable[i], outShare[i]));
    this.relaxation.work.done += 4 * this.length + 4 * left.length;
  }
}
