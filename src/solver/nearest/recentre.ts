/**
 * A local search for the worst distance, where positions give the distances. Each chosen set moves to the set that is nearest
 * to the centre of the smallest ball around its items, and then the items go to their nearest sets again (Drezner, 1984).
 */

import { Loads } from "../../algorithms/state/loads.js";
import { indicesWhere, positionsBy, rowOf } from "../../base/arrays.js";
import { KdTree } from "../../base/kd-tree.js";
import type { Task } from "../../base/work.js";
import { distanceBetween, type Geometry } from "../../model/geometry.js";
import type { Assignment } from "../../model/problem.js";
import type { NearestRun } from "./nearest-run.js";

/** The search ends after this many rounds, or once no set moves. */
const MAX_ROUNDS = 25;
/** The centre of a ball is approached in this many steps. */
const CENTRE_STEPS = 40;
/** This many of the sets nearest to a centre are tried. */
const CANDIDATES = 4;

export class Recentring {
  private readonly tree: KdTree;
  private readonly centre = new Float64Array(3);

  constructor(
    private readonly run: NearestRun,
    private readonly geometry: Geometry,
  ) {
    this.tree = new KdTree(geometry.sets, run.usable);
  }

  /** Offers the assignment that it ends with. No round makes the worst distance longer. */
  *improve(start: Assignment): Task {
    const { run } = this;
    const { profit, rules } = run.located;
    const loads = new Loads(run.bare.problem);
    loads.adopt(start);
    const { knapsackOf } = loads;
    for (let round = 0, hasMoved = true; hasMoved && round < MAX_ROUNDS; round++) {
      const service = run.serviceOf(knapsackOf);
      const served = positionsBy(
        Int32Array.from(profit, (own, i) => (own > 0 ? service.set[2 * i] + 1 : 0)),
        knapsackOf.length + 1,
      );
      hasMoved = false;
      for (const j of indicesWhere(knapsackOf.length, (set) => knapsackOf[set] >= 0 && !rules.required[set])) {
        const items = rowOf(served, j + 1);
        if (items.length > 0 && this.#move(j, items, loads)) hasMoved = true;
        if (run.work.due(4 * CENTRE_STEPS * items.length)) yield;
      }
    }
    run.offer(knapsackOf);
  }

  #move(j: number, items: Int32Array, loads: Loads): boolean {
    const { tree, geometry } = this;
    const worstOf = (set: number): number =>
      items.reduce((worst, i) => Math.max(worst, distanceBetween(geometry, set, i)), 0);
    this.#approachCentre(items);
    tree.nearest(this.centre, 0, CANDIDATES);
    const k = loads.knapsackOf[j];
    loads.remove(j);
    let [best, least] = [j, worstOf(j)];
    for (const other of tree.found.subarray(0, tree.count)) {
      const worst = loads.knapsackOf[other] < 0 && loads.canAssign(other, k) ? worstOf(other) : Infinity;
      if (worst < least) [best, least] = [other, worst];
    }
    loads.assign(best, k);
    return best !== j;
  }

  /** Steps towards the farthest item, by less each time (Bădoiu and Clarkson, 2003). */
  #approachCentre(items: Int32Array): void {
    const { centre } = this;
    const points = this.geometry.items;
    for (let step = 1, farthest = items[0]; step <= CENTRE_STEPS; step++) {
      for (let axis = 0; axis < 3; axis++)
        centre[axis] =
          step === 1 ? points[3 * farthest + axis] : centre[axis] + (points[3 * farthest + axis] - centre[axis]) / step;
      for (let at = 0, max = -1; at < items.length; at++) {
        const first = 3 * items[at];
        const squared =
          (points[first] - centre[0]) ** 2 +
          (points[first + 1] - centre[1]) ** 2 +
          (points[first + 2] - centre[2]) ** 2;
        if (squared > max) farthest = items[at];
        max = Math.max(max, squared);
      }
    }
  }
}
