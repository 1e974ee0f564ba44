/**
 * The second half of the Lagrangian relaxation: given what a slot of each facility comes to, which fleet comes to least.
 *
 * Once every cluster is decided, the fleet must also have room for all that must be placed, in one resource. That row adds nothing to the
 * LP, but solving it in integers, as a knapsack problem over the slots that stay closed, adds much (Cornuéjols, Sridharan and Thizy, 1991).
 */

import { tabulate } from "../../../base/arrays.js";
import type { Work } from "../../../base/work.js";
import { type AssignmentProblem, demandsOf, roomOf, totalRoom } from "../model/problem.js";
import { BoundedKnapsack, Entries } from "./bounded-knapsack.js";
import type { FleetRanges } from "./fleet-ranges.js";

export class FleetChoice {
  /** By node. The caller sets what one slot of a facility comes to, and what an open cluster comes to without its facilities. */
  readonly value: Float64Array;
  /** After `choose`, by node: the slots, or 1 for an open cluster. */
  readonly opened: Float64Array;
  /** The resource that the fleet must have room for, by facility the room of a slot, and the demand. */
  readonly resource: number;
  readonly room: Float64Array;
  readonly demand: number;
  /** Whether `choose` makes room. Beside a limit on opening whose price is settled apart, that misleads the ascent more than it adds. */
  makesRoom = true;
  private readonly demands: Float64Array;
  private readonly below: Float64Array;
  private readonly entries: Entries;
  private readonly knapsack: BoundedKnapsack;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly work: Work,
    resource?: number,
  ) {
    const { parent, facilityCount } = problem;
    this.value = new Float64Array(parent.length);
    this.opened = new Float64Array(parent.length);
    this.below = new Float64Array(parent.length);
    this.entries = new Entries(facilityCount);
    this.knapsack = new BoundedKnapsack(work);
    this.demands = demandsOf(problem);
    this.resource = resource ?? dearestResource(problem, this.demands);
    this.demand = this.demands[this.resource];
    this.room = tabulate(facilityCount, (k) => Math.min(this.demand, roomOf(problem, k, this.resource)));
  }

  /** Returns a bound on the total of the values, which is Infinity if no fleet has room. */
  choose(ranges: FleetRanges): number {
    const { value, opened, below } = this;
    const { parent, facilityCount } = this.problem;
    const { fewest, most } = ranges;
    const root = parent.length - 1;
    below.fill(0, facilityCount);
    for (let node = 0; node < root; node++) {
      if (node >= facilityCount) below[node] += value[node];
      const own = node < facilityCount ? value[node] : below[node];
      opened[node] = own < 0 ? most[node] : fewest[node];
      if (opened[node] > 0) below[parent[node]] += opened[node] * own;
    }
    opened[root] = 1;
    for (let node = root - 1; node >= 0; node--) if (opened[parent[node]] === 0) opened[node] = 0;
    this.work.done += 20 + 6 * root;
    return below[root] + value[root] + (ranges.hasFree(facilityCount) || !this.makesRoom ? 0 : this.#makeRoom(ranges));
  }

  /** Opens further slots until there is room, and returns a bound on what they add. */
  #makeRoom({ most }: FleetRanges): number {
    const { value, opened, room, entries } = this;
    let lacking = this.demand;
    for (let k = 0; k < room.length; k++) lacking -= opened[k] * room[k];
    if (lacking <= 0) return 0;
    let [spareRoom, total] = [-lacking, 0];
    entries.size = 0;
    for (let k = 0; k < room.length; k++) {
      if (opened[k] === most[k] || room[k] === 0) continue;
      const useful = Math.min(most[k] - opened[k], Math.ceil(lacking / room[k]));
      entries.add(k, value[k], room[k], useful);
      spareRoom += useful * room[k];
      total += useful * value[k];
    }
    if (spareRoom < 0) return Infinity;
    // Beyond this, sums of room are no longer exact.
    if (spareRoom > Number.MAX_SAFE_INTEGER / 4) return 0;
    const saved = this.knapsack.solve(entries, entries.weight, spareRoom);
    for (let at = 0; at < entries.size; at++) opened[entries.label[at]] += entries.most[at] - entries.taken[at];
    return Math.max(0, total * (1 - entries.size * Number.EPSILON) - saved);
  }

  /** Whether this many slots of each facility have room for all that must be placed, in each resource and under the clusters' limits. */
  hasRoom(slots: ArrayLike<number>): boolean {
    this.work.done += 8 * this.problem.parent.length * this.demands.length;
    return this.demands.every((demand, resource) => demand === 0 || totalRoom(this.problem, slots, resource) >= demand);
  }
}

/** The resource whose demand would cost most at the lowest charge per unit of room. */
function dearestResource(problem: AssignmentProblem, demands: Float64Array): number {
  const { facilityCount, localCount, charge, count } = problem;
  let [dearest, highest] = [0, -1];
  for (let r = 0; r < localCount && localCount > 1; r++) {
    let least = Infinity;
    for (let k = 0; k < facilityCount; k++)
      if (count[k] > 0 && charge[k] > 0) least = Math.min(least, charge[k] / roomOf(problem, k, r));
    if (demands[r] * least > highest) [dearest, highest] = [r, demands[r] * least];
  }
  return dearest;
}
