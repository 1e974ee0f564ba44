/**
 * Lagrangian decomposition, for instances in which sets overlap only locally, as on a map. With the multipliers on the
 * limits fixed, the problem falls into parts that branch and cut solves one by one. The parts tighten the bound beyond
 * the LP's, and their solutions are recombined with the incumbent.
 */

import { type Rows, rowOf, tabulate } from "../../../base/arrays.js";
import { type Task, WORK } from "../../../base/work.js";
import { collapse } from "../../../lp/relaxation/budgets.js";
import type { LagrangianBound } from "../../../lp/relaxation/lagrangian-bound.js";
import { meetsNeeds } from "../../../model/properties.js";
import type { Method } from "../../engine/method.js";
import type { PartJob, PartOutcome } from "../../engine/part-job.js";
import type { Run } from "../../engine/run.js";
import { offerRecombined } from "../search/recombine.js";
import { PartBuilder } from "./part.js";
import { partitionItems } from "./partition.js";
import { solvePart } from "./solve-part.js";

/** At first, a part holds up to about this many chosen sets. */
const SETS_PER_PART = 40;
/** Once all parts are solved, larger ones are tried, with fewer borders. Parts that are not get more work. Both grow by this factor. */
const GROWTH = 2.5;
/** With borders through more than this fraction of the tight sets, the overlap is not local. */
const MAX_CUT_FRACTION = 0.3;
/** A part counts as solved once its own gap is this fraction of the loss that it began with. */
const PART_GAP = 0.03;
/** The work that a part first gets, for each of its nonzeros. */
const WORK_PER_NONZERO = 10000;
/** The parts' solutions are recombined with the incumbent once in this many passes over the problem. */
const RECOMBINE_EVERY = 100;

/** The work that is counted for each wait, while other threads solve the last parts of a pass. */
const WAITING_WORK = 1e5;

export const lagrangianDecomposition: Method = {
  name: "Lagrangian decomposition",
  phase: "proof",
  // A side row could pay a set more than its items do, and a part has no negative costs.
  needs: ["binary", "overlapping", "no side rows"],
  appliesTo: ({ isFullCover }, { incumbent }) => !isFullCover && incumbent.chosenCount >= 2 * SETS_PER_PART,
  start: (_, run) => decompose(run),
};

/** It works on the run's own problem, to which the certificate belongs. That may have rows which presolve has since removed. */
export function* decompose(run: Run, setsPerPart = SETS_PER_PART): Task {
  const { problem, incumbent, work } = run;
  if (!meetsNeeds(problem, lagrangianDecomposition)) return;
  const itemsPerSet = problem.itemCount / (incumbent.chosenCount + 1);
  for (let maxItems = setsPerPart * itemsPerSet, effort = WORK_PER_NONZERO; ; maxItems *= GROWTH) {
    const { certificate } = incumbent;
    const { parts, cutFraction } = yield* partitionItems(problem, certificate, maxItems, work);
    if (cutFraction > MAX_CUT_FRACTION) return;
    const decomposition = new Decomposition(run, certificate, parts);
    while (!(yield* decomposition.pass(effort))) effort *= GROWTH;
    if (maxItems >= problem.itemCount) return;
  }
}

/** The parts of one partition, at fixed multipliers. */
class Decomposition {
  private readonly builder: PartBuilder;
  /** By part: a lower bound on its least loss, and whether it counts as solved. */
  private readonly provedLoss: Float64Array;
  private readonly isSolved: Uint8Array;
  private totalLoss = 0;
  /** The number of parts that other threads are working on. */
  private lentCount = 0;

  constructor(
    private readonly run: Run,
    private readonly lagrangian: LagrangianBound,
    private readonly parts: Rows,
  ) {
    this.builder = new PartBuilder(run.problem, lagrangian, run.work);
    this.provedLoss = new Float64Array(parts.start.length - 1);
    this.isSolved = new Uint8Array(parts.start.length - 1);
  }

  /** Gives each unsolved part this much work for each nonzero. Returns whether all parts are solved. */
  *pass(effort: number): Task<boolean> {
    const { run, lagrangian, isSolved } = this;
    const { problem, incumbent, work } = run;
    const selection = incumbent.bestIn(problem);
    /** By set: the share of its profit that lies in parts which choose it. */
    const votes = tabulate(problem.setCount, (j) => +(selection[j] >= 0));
    const minLoss = (PART_GAP * (lagrangian.bound - incumbent.objective)) / isSolved.length;
    let recombinedAt = work.done;
    for (let p = 0; p < isSolved.length; p++) {
      const part = isSolved[p] ? null : this.builder.build(rowOf(this.parts, p), selection, minLoss);
      isSolved[p] = 1;
      if (work.due()) yield;
      if (!part) continue;
      const job = {
        covering: part.covering,
        start: part.start,
        tolerance: PART_GAP * part.startLoss * part.scale,
        sufficientBound: part.sufficientBound,
        allowance: effort * (part.covering.covers.index.length + WORK.setUp),
      };
      const noteBound = (bound: number): void => this.#noteLoss(p, part.provedLoss(bound));
      const takeOutcome = (outcome: PartOutcome | null): void => {
        isSolved[p] = outcome?.isSolved ? 1 : 0;
        if (!outcome) return;
        noteBound(outcome.bound);
        for (const [copy, j] of part.sets.entries())
          votes[j] += part.share[copy] * (+(outcome.best[copy] >= 0) - +(selection[j] >= 0));
      };
      if (!this.#lend(job, takeOutcome)) takeOutcome(yield* solvePart(job, run, noteBound));
      if (work.done < recombinedAt + RECOMBINE_EVERY * problem.nonzeroCount) continue;
      yield* this.#offer(votes);
      recombinedAt = work.done;
    }
    while (this.lentCount > 0) if (work.due(WAITING_WORK)) yield;
    yield* this.#offer(votes);
    return !isSolved.includes(0);
  }

  /** Returns false if no other thread has room for the job. */
  #lend(job: PartJob, onDone: (outcome: PartOutcome | null) => void): boolean {
    const isLent = this.run.team?.lendPart(job, (outcome) => {
      this.lentCount--;
      onDone(outcome);
    });
    if (isLent) this.lentCount++;
    return isLent === true;
  }

  #noteLoss(p: number, loss: number): void {
    if (!(loss > this.provedLoss[p])) return;
    this.totalLoss += loss - this.provedLoss[p];
    this.provedLoss[p] = loss;
    // The factor covers the rounding in the running total.
    this.run.incumbent.tighten(this.lagrangian.bound - this.totalLoss * (1 - 1e-9));
  }

  #offer(votes: Float64Array): Task {
    const { problem } = this.run;
    const { firstPlacement } = collapse(problem);
    const isChosen = (j: number): boolean => votes[j] > 0.5 && firstPlacement[j + 1] > firstPlacement[j];
    return offerRecombined(
      problem,
      firstPlacement.slice(0, -1).map((first, j) => (isChosen(j) ? first : -1)),
      this.run,
    );
  }
}
