/** Judges an answer of `nearest` on the true distances. Its objective is minus its distance, in the caller's units. */

import type { Entry, Judge } from "../../algorithms/engine/judge.js";
import { minus, nearestNumber, ZERO_DECIMAL } from "../../base/decimal-sum.js";
import { finish, type Work } from "../../base/work.js";
import {
  exactDistance,
  type Located,
  type Nearest,
  nearestAmong,
  presentSets,
  servesAll,
} from "../../model/distances.js";
import type { Assignment } from "../../model/problem.js";
import type { Measure } from "../../model/result.js";
import { tiesOf, withFollowers } from "../../model/together.js";

/** A total in floating point is within this fraction of the exact one. */
const SUM_ERROR = 1e-9;

export class DistanceJudge implements Judge {
  readonly worst = -Infinity;
  readonly ideal = 0;
  readonly step = 0;
  private readonly services = new WeakMap<Assignment, Nearest>();
  /** A copy of the last assignment whose service was found, since a search often asks just before it offers. */
  private last: Assignment | null = null;

  constructor(
    private readonly located: Located,
    private readonly measure: Measure,
    private readonly work: Work,
  ) {}

  /** Each item's nearest and second-nearest set. */
  serviceOf(assignment: Assignment): Nearest {
    const { located, services, last } = this;
    const known = services.get(last?.every((k, j) => k < 0 === assignment[j] < 0) ? last : assignment);
    if (known) return known;
    const placed = withFollowers(tiesOf(located), assignment);
    const service = finish(
      nearestAmong(
        located,
        presentSets(located, (j) => placed[j] >= 0),
        2,
        this.work,
      ),
    );
    this.last = assignment.slice();
    services.set(this.last, service);
    return service;
  }

  evaluate(assignment: Assignment, cutoff: number): Entry | "no answer" | "no better" {
    const { located, measure } = this;
    const service = this.serviceOf(assignment);
    if (!servesAll(located, service)) return "no answer";
    const total = located.profit.reduce(
      (all, profit, i) => (profit > 0 ? all + profit * service.distance[2 * i] : all),
      0,
    );
    if (measure === "total" && total * (1 - SUM_ERROR) > -cutoff) return "no better";
    const exact = exactDistance(located, service, measure);
    const distance = nearestNumber(exact);
    this.services.set(assignment, service);
    return {
      assignment,
      value: 0,
      objective: -distance,
      exact: minus(ZERO_DECIMAL, exact),
      // This is the next number up. A bound reaches the distance only by a proof, since every other bound is rounded down.
      cutoff: -distance + Math.max(0.6 * Number.EPSILON * distance, Number.MIN_VALUE),
      isIdeal: false,
    };
  }
}
