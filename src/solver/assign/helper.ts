/** A thread that helps `assign`: it searches with a seed of its own, from the best answer that any thread has. Its bounds stay with it. */

import type { Packing } from "../../algorithms/assignment/model/packing.js";
import { findAssignment } from "../../algorithms/assignment/strategy.js";
import { Monitor } from "../../algorithms/engine/monitor.js";
import { Pacing } from "../../algorithms/engine/pacing.js";
import { Random } from "../../base/random.js";
import { Work } from "../../base/work.js";
import type { Origin } from "../../model/assign-loads.js";
import type { Assignable } from "../../model/assign-terms.js";
import { epochOfHelper } from "../threads/link.js";
import type { Report } from "../threads/messages.js";
import { compileAssignment } from "./compile.js";
import { assignmentRun } from "./goal.js";

export interface AssignBriefing {
  readonly kind: "assignment";
  /** Without ids and notes. */
  readonly checked: Assignable;
  readonly origin: Origin | null;
  readonly seed: number;
  readonly horizon: number;
}

export interface AssignOrder {
  readonly kind: "order";
  /** The leader's best answer, if it has changed. */
  readonly best: Packing | null;
}

export interface AssignReport extends Pick<Report, "foundBy" | "nodeCount" | "pivotCount"> {
  /** The helper's best answer, if it has found a better one. */
  readonly best: Packing | null;
}

/** Returns the function that works for one epoch. */
export function assignHelper({ checked, origin, seed, horizon }: AssignBriefing): (order: AssignOrder) => AssignReport {
  const work = new Work();
  const monitor = new Monitor(work);
  const frame = { work, monitor, random: new Random(seed), pacing: new Pacing(horizon, () => 0) };
  const run = assignmentRun(frame, compileAssignment(checked, origin), null);
  const { incumbent } = run;
  const task = findAssignment(run, "searching");
  let [epochs, epochEnd] = [0, 0];
  return (order) => {
    const { nodes, pivots } = work.counts;
    if (order.best) incumbent.offer(order.best);
    const known = incumbent.answers.at(0);
    epochEnd += epochOfHelper(epochs++);
    while (work.done < epochEnd && !task.next().done);
    const best = incumbent.answers.at(0);
    return {
      best: best && best !== known ? best.packing : null,
      foundBy: monitor.foundBy,
      nodeCount: work.counts.nodes - nodes,
      pivotCount: work.counts.pivots - pivots,
    };
  };
}
