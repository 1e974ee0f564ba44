/**
 * The bound in which each copy takes its cheapest arc, and the fleet is the cheapest that has room. Where the items' charges hardly differ, it is often
 * the best that there is, and an ascent would reach it only slowly.
 */

import { roundingMargin } from "../../../base/rounding-error.js";
import type { Work } from "../../../base/work.js";
import { type AssignmentProblem, rebateOf } from "../model/problem.js";
import { FleetChoice } from "./fleet-choice.js";
import type { FleetRanges } from "./fleet-ranges.js";

/** The fleet must have room in each of at most this many resources, one at a time. */
const MAX_RESOURCES = 3;

export class PlainBound {
  private readonly choices: FleetChoice[];
  private readonly ofItems: number;
  private readonly magnitude: number;

  constructor(
    private readonly problem: AssignmentProblem,
    work: Work,
  ) {
    const { itemCount, facilityCount, localCount, copies, leaveCharge, charge, offset, arcs } = problem;
    const finder = arcs.finder(new Uint8Array(facilityCount).fill(1));
    let [total, magnitude] = [offset, Math.abs(offset)];
    for (let item = 0; item < itemCount; item++) {
      const rebate = rebateOf(problem, item);
      let least = leaveCharge[item];
      finder.cheapest(item, 1);
      for (let at = 0; at < finder.size; at++) least = Math.min(least, finder.charge[at] - rebate);
      total += least < Infinity ? copies[item] * least : 0;
      magnitude += least < Infinity ? copies[item] * (Math.abs(least) + rebate) : 0;
      work.done += (arcs.isListed ? 10 : 500) + 5 * finder.size;
    }
    [this.ofItems, this.magnitude] = [total, magnitude];
    this.choices = Array.from(
      { length: Math.min(localCount, MAX_RESOURCES) },
      (_, resource) => new FleetChoice(problem, work, resource),
    );
    for (const { value } of this.choices) value.set(charge);
  }

  of(ranges: FleetRanges): number {
    const { itemCount, parent } = this.problem;
    const fleet = Math.max(...this.choices.map((choice) => choice.choose(ranges)));
    return fleet < Infinity
      ? this.ofItems + fleet - roundingMargin(this.magnitude + fleet, itemCount + parent.length)
      : fleet;
  }
}
