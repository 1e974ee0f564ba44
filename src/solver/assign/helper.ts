/** A thread that helps with an assignment: it searches with a seed of its own, from the best answer that any thread has. Its bounds stay with it. */

import type { AssignmentRun } from "../../algorithms/assignment/incumbent.js";
import { emptyPacking, type Packing } from "../../algorithms/assignment/model/packing.js";
import { leastRadius } from "../../algorithms/assignment/siting/radius.js";
import { findSites } from "../../algorithms/assignment/siting/strategy.js";
import { findAssignment } from "../../algorithms/assignment/strategy.js";
import { Monitor } from "../../algorithms/engine/monitor.js";
import { Pacing } from "../../algorithms/engine/pacing.js";
import type { Frame } from "../../algorithms/engine/run.js";
import { Random } from "../../base/random.js";
import { type Task, Work } from "../../base/work.js";
import { compileSites } from "../sites/compile.js";
import { siteRun } from "../sites/run.js";
import { epochOfHelper } from "../threads/link.js";
import type { Report } from "../threads/messages.js";
import { compileAssignment } from "./compile.js";
import { assignmentRun, type Subject } from "./goal.js";

export type AssignBriefing = Subject & { readonly seed: number; readonly horizon: number };

export interface AssignOrder {
  readonly kind: "order";
  /** The leader's best answer, if it has changed. */
  readonly best: Packing | null;
}

export interface AssignReport extends Pick<Report, "foundBy" | "nodeCount" | "pivotCount"> {
  /** The helper's best answer, if it has found a better one. */
  readonly best: Packing | null;
}

function beginSearch(frame: Frame, subject: Subject): [AssignmentRun, Task] {
  if (subject.kind === "assignment") {
    const run = assignmentRun(frame, compileAssignment(subject.checked, subject.origin), null);
    return [run, findAssignment(run, "searching")];
  }
  const run = siteRun(frame, compileSites(subject.checked, subject.aim, frame.work), null);
  const seed = (): Packing => run.incumbent.answers.at(0)?.packing ?? emptyPacking(run.problem);
  return [run, (subject.aim.seeks === "worst" ? leastRadius : findSites)(run, { seed, role: "searching" })];
}

/** Returns the function that works for one epoch. */
export function assignHelper(briefing: AssignBriefing): (order: AssignOrder) => AssignReport {
  const { seed, horizon } = briefing;
  const work = new Work();
  const monitor = new Monitor(work);
  const frame = { work, monitor, random: new Random(seed), pacing: new Pacing(horizon, () => 0) };
  const [{ incumbent }, task] = beginSearch(frame, briefing);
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
