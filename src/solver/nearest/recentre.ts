/**
 * Alternating location and allocation, where positions give the distances. Each chosen set moves to the set that is nearest to
 * the centre of its items, and then the items go to their nearest sets again (Cooper, 1964; Drezner, 1984). For the total
 * distance that centre is their weighted median, and for the worst it is the centre of the smallest ball around them.
 */

import { Loads } from "../../algorithms/state/loads.js";
import { indicesWhere, positionsBy, rowOf } from "../../base/arrays.js";
import { KdTree } from "../../base/kd-tree.js";
import type { Task } from "../../base/work.js";
import { distanceBetween, type Geometry } from "../../model/geometry.js";
import type { Assignment } from "../../model/problem.js";
import type { Measure } from "../../model/result.js";
import type { NearestRun } from "./nearest-run.js";

/** The search ends after this many rounds, or once no set moves. */
const MAX_ROUNDS = 25;
/** A centre is approached in this many steps. */
const CENTRE_STEPS: Readonly<Record<Measure, number>> = { total: 4, worst: 40 };
/** This many of the sets nearest to a centre are tried. */
const CANDIDATES = 4;

export class Recentring {
  private readonly centre = new Float64Array(3);
  private tree: KdTree | null = null;

  /** Sets move only to those of the `pool`. */
  constructor(
    private readonly run: NearestRun,
    private readonly measure: Measure,
    private readonly pool = run.usable,
  ) {}

  /** Offers the assignment that it ends with, also if the run is stopped. No round makes the distance longer. */
  *improve(start: Assignment): Task {
    const { run } = this;
    const { profit, rules, distances, together } = run.located;
    if (!("geometry" in distances)) return;
    run.monitor.begin("search", "recentring");
    const loads = new Loads(run.bare.problem);
    loads.adopt(start);
    const { knapsackOf } = loads;
    const isMovable = (j: number): boolean =>
      knapsackOf[j] >= 0 && !rules.required[j] && !(together && together.of[j] >= 0);
    try {
      for (let round = 0, hasMoved = true; hasMoved && round < MAX_ROUNDS; round++) {
        const service = run.judge.serviceOf(knapsackOf);
        const served = positionsBy(
          new Int32Array(profit.length).map((_, i) => (profit[i] > 0 ? service.set[2 * i] + 1 : 0)),
          knapsackOf.length + 1,
        );
        hasMoved = false;
        for (const j of indicesWhere(knapsackOf.length, isMovable)) {
          const items = rowOf(served, j + 1);
          if (items.length > 0 && this.#move(distances.geometry, j, items, loads)) hasMoved = true;
          if (run.work.due(4 * (CENTRE_STEPS[this.measure] + CANDIDATES) * items.length)) yield;
        }
      }
    } finally {
      run.offer(knapsackOf);
    }
  }

  #move(geometry: Geometry, j: number, items: Int32Array, loads: Loads): boolean {
    this.tree ??= new KdTree(geometry.sets, this.pool);
    const { tree, measure } = this;
    const { profit } = this.run.located;
    const distanceAt = (set: number): number =>
      measure === "worst"
        ? items.reduce((worst, i) => Math.max(worst, distanceBetween(geometry, set, i)), 0)
        : items.reduce((total, i) => total + profit[i] * distanceBetween(geometry, set, i), 0);
    this.centre.set(geometry.sets.subarray(3 * j, 3 * j + 3));
    if (measure === "worst") this.#approachBallCentre(geometry.items, items);
    else this.#approachMedian(geometry.items, items);
    tree.nearest(this.centre, 0, CANDIDATES);
    const k = loads.knapsackOf[j];
    loads.remove(j);
    let [best, least] = [j, distanceAt(j)];
    for (const other of tree.found.subarray(0, tree.count)) {
      const distance = loads.knapsackOf[other] < 0 && loads.canComplete(other, k) ? distanceAt(other) : Infinity;
      if (distance < least) [best, least] = [other, distance];
    }
    loads.assign(best, k);
    return best !== j;
  }

  #squaredDistance(points: Float64Array, i: number): number {
    const { centre } = this;
    return (
      (points[3 * i] - centre[0]) ** 2 + (points[3 * i + 1] - centre[1]) ** 2 + (points[3 * i + 2] - centre[2]) ** 2
    );
  }

  /** Steps towards the farthest item, by less each time (Bădoiu and Clarkson, 2003). */
  #approachBallCentre(points: Float64Array, items: Int32Array): void {
    const { centre } = this;
    for (let step = 1, farthest = items[0]; step <= CENTRE_STEPS.worst; step++) {
      for (let axis = 0; axis < 3; axis++) centre[axis] += (points[3 * farthest + axis] - centre[axis]) / step;
      for (let at = 0, max = -1; at < items.length; at++) {
        const squared = this.#squaredDistance(points, items[at]);
        if (squared > max) farthest = items[at];
        max = Math.max(max, squared);
      }
    }
  }

  /** Weiszfeld's iteration (1937): each step goes to the mean of the items, each weighted by its profit over its distance. */
  #approachMedian(points: Float64Array, items: Int32Array): void {
    const { centre } = this;
    const { profit } = this.run.located;
    const weighted = new Float64Array(3);
    for (let step = 0; step < CENTRE_STEPS.total; step++) {
      let total = 0;
      weighted.fill(0);
      for (let at = 0; at < items.length; at++) {
        const weight = profit[items[at]] / Math.sqrt(this.#squaredDistance(points, items[at]));
        if (weight === Infinity) continue;
        total += weight;
        for (let axis = 0; axis < 3; axis++) weighted[axis] += weight * points[3 * items[at] + axis];
      }
      for (let axis = 0; axis < 3 && total > 0; axis++) centre[axis] = weighted[axis] / total;
    }
  }
}
