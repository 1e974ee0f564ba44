/**
 * Where charges have no common step, no bound in floating point can prune the answers that tie with the best. But if each copy that is left pays the same
 * whichever way it goes, all answers below a node tie, and any one completion tells exactly what they come to.
 */

import { sequence } from "../../../base/arrays.js";
import { OUT, type Packing } from "../model/packing.js";
import { type AssignmentProblem, unitCount } from "../model/problem.js";
import type { NodeDomain, Placed } from "./narrowing.js";

/** Builds a packing of a problem in which each facility has one slot. */
export class PackingWriter {
  readonly packing: Packing;
  private readonly next: Int32Array;

  constructor(problem: AssignmentProblem, placed: Placed | null) {
    this.packing = { facility: sequence(problem.facilityCount), slotOf: new Int32Array(unitCount(problem)).fill(OUT) };
    this.next = problem.firstUnit.slice();
    for (let entry = placed; entry; entry = entry.before) this.put(entry.item, entry.facility, entry.copies);
  }

  put(item: number, slot: number, copies: number): void {
    this.packing.slotOf.fill(slot, this.next[item], this.next[item] + copies);
    this.next[item] += copies;
  }
}

/** A completion that ignores the limits and uses as many slots as it easily can. It is `null` unless all completions pay the same for their copies. */
export function tiedCompletion(
  problem: AssignmentProblem,
  { network, left, leavable, placed }: NodeDomain,
): Packing | null {
  const { start, item, charge, size } = network.arcs;
  const paid = problem.leaveCharge.map((loss, i) => (leavable[i] > 0 ? loss : NaN));
  for (let arc = 0; arc < size; arc++) {
    if (Number.isNaN(paid[item[arc]])) paid[item[arc]] = charge[arc];
    else if (paid[item[arc]] !== charge[arc]) return null;
  }
  const writer = new PackingWriter(problem, placed);
  const waiting = left.slice();
  for (const mostInSlot of [1, Infinity]) {
    for (let k = 0; k < problem.facilityCount; k++) {
      for (let arc = start[k], taken = 0; arc < start[k + 1] && taken < mostInSlot; arc++) {
        const copies = Math.min(waiting[item[arc]], mostInSlot);
        writer.put(item[arc], k, copies);
        waiting[item[arc]] -= copies;
        taken += copies;
      }
    }
  }
  return writer.packing;
}
