/**
 * The limits that the exchange search may break, each with a penalty weight: those on cost and on the dense resources.
 * Limits on the number of sets and on sparse resources always hold.
 */
import { IndexSet, sum } from "../../base/arrays.js";
import { accountOf, COST } from "../../model/limits.js";
import { type DenseResources, denseResources } from "../../model/resources.js";
import type { Loads } from "../state/loads.js";
import { MAX_SUBSETS } from "./small-subsets.js";

export const OUTSIDE = -1;
/** Smoothing moves each weight this fraction of the way to the mean weight of its resource. */
const PULL = 0.05;

/** max(0, excess) without a branch, since none could be predicted. */
export function over(excess: number): number {
  return 0.5 * (excess + Math.abs(excess));
}

export class SoftLimits {
  /** By limit: the penalty for each unit over it. */
  readonly weight: Float64Array;
  readonly overfull: IndexSet;
  /** The limits that the last `list` found, besides the two knapsacks' own capacities. */
  private count = 0;
  /**
   * By entry of that list: its excess now (negative while there is room), its weight, and where its resource's amounts
   * start.
   */
  private readonly excess: Float64Array;
  private readonly unitPenalty: Float64Array;
  private readonly column: Int32Array;
  /** It is 1 for a limit above the first knapsack, and −1 for a limit above the second. */
  private readonly side: Float64Array;
  private readonly dense: DenseResources;
  /** By dense resource: its limits. */
  private readonly limitsOf: number[][];
  /** By limit: 1 while it is known to lie above both knapsacks. */
  private readonly isShared: Uint8Array;

  /** `worth` is the initial penalty for an overflow as large as a resource's whole load. */
  constructor(
    private readonly loads: Loads,
    worth: number,
  ) {
    const { limits, knapsackCount } = loads.problem;
    this.dense = denseResources(loads.problem);
    this.weight = new Float64Array(limits.node.length);
    this.overfull = new IndexSet(limits.node.length);
    this.isShared = new Uint8Array(limits.node.length);
    this.limitsOf = this.dense.amounts.map(() => []);
    limits.resource.forEach((resource, limit) => {
      if (limits.capacity[limit] < Infinity) this.limitsOf[this.dense.placeOf[resource]]?.push(limit);
    });
    this.limitsOf.forEach((resourceLimits, d) => {
      const load = sum(this.dense.amounts[d].filter((_, j) => loads.knapsackOf[j] >= 0));
      for (const limit of resourceLimits) this.weight[limit] = worth / (load + 1) / this.limitsOf.length;
    });
    const limitCount = this.limitsOf.reduce((count, resourceLimits) => count + resourceLimits.length, 0);
    [this.excess, this.unitPenalty, this.side] = [limitCount, limitCount, limitCount].map(
      (size) => new Float64Array(size),
    );
    this.column = new Int32Array(limitCount);
    for (let k = 0; k < knapsackCount; k++) this.review(k);
  }

  get size(): number {
    return this.count;
  }

  isSoft(resource: number): boolean {
    return this.dense.placeOf[resource] >= 0;
  }

  /** Notes which limits on the way up from knapsack k are broken. */
  review(k: number): void {
    const { limits } = this.loads.problem;
    const { list } = this.dense;
    for (let d = 0; d < list.length; d++) {
      for (let limit = limits.innermost[accountOf(limits, list[d], k)]; limit >= 0; limit = limits.above[limit]) {
        if (this.loads.load[limit] > limits.capacity[limit]) this.overfull.add(limit);
        else this.overfull.delete(limit);
      }
    }
  }

  /** Smooths the weights towards their mean, and divides them all by `divisor`. */
  relax(divisor: number): void {
    const { weight } = this;
    for (const resourceLimits of this.limitsOf) {
      let mean = 0;
      for (let at = 0; at < resourceLimits.length; at++) mean += weight[resourceLimits[at]] / resourceLimits.length;
      for (let at = 0; at < resourceLimits.length; at++)
        weight[resourceLimits[at]] =
          (weight[resourceLimits[at]] + PULL * (mean - weight[resourceLimits[at]])) / divisor;
    }
  }

  /** Lists the limits that an exchange between a and b changes. Returns their penalty now. */
  list(a: number, b: number): number {
    const { isShared } = this;
    const { limits } = this.loads.problem;
    const { innermost, above } = limits;
    const { list } = this.dense;
    this.count = 0;
    for (let d = 0; d < list.length; d++) {
      const fromA = list[d] === COST ? above[a] : innermost[accountOf(limits, list[d], a)];
      const fromB = b === OUTSIDE ? -1 : list[d] === COST ? above[b] : innermost[accountOf(limits, list[d], b)];
      for (let limit = fromB; limit >= 0; limit = above[limit]) isShared[limit] = 1;
      let meeting = fromA;
      for (; meeting >= 0 && !isShared[meeting]; meeting = above[meeting]) this.#add(meeting, d, 1);
      for (let limit = fromB; limit !== meeting; limit = above[limit]) this.#add(limit, d, -1);
      for (let limit = fromB; limit >= 0; limit = above[limit]) isShared[limit] = 0;
    }
    let penalty = 0;
    for (let at = 0; at < this.count; at++) penalty += this.unitPenalty[at] * over(this.excess[at]);
    return penalty;
  }

  #add(limit: number, d: number, side: number): void {
    const at = this.count++;
    this.excess[at] = this.loads.load[limit] - this.loads.problem.limits.capacity[limit];
    this.unitPenalty[at] = this.weight[limit];
    this.column[at] = d * MAX_SUBSETS;
    this.side[at] = side;
  }

  /** `penalty` plus that of the listed limits once subsets s and t have changed places. It stops early at `enough`. */
  penaltyAfter(
    penalty: number,
    amountA: Float64Array,
    s: number,
    amountB: Float64Array,
    t: number,
    enough: number,
  ): number {
    const { excess, unitPenalty, column, side, count } = this;
    let total = penalty;
    for (let at = 0; at < count && total < enough; at++)
      total += unitPenalty[at] * over(excess[at] + side[at] * (amountB[column[at] + t] - amountA[column[at] + s]));
    return total;
  }
}
