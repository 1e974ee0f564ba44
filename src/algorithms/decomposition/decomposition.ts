/**
 * Lagrangian decomposition, for instances in which sets overlap only locally, as on a map. With the multipliers on the
 * limits fixed, the problem falls into parts that branch and cut solves one by one. The parts tighten the bound beyond
 * the LP's, and their solutions are recombined with the incumbent.
 */

import { type Rows, rowOf, tabulate } from "../../base/arrays.js";
import { Meter, type Task, WORK } from "../../base/work.js";
import { collapse } from "../../lp/relaxation/budgets.js";
import type { LagrangianBound } from "../../lp/relaxation/lagrangian-bound.js";
import { BINARY_OBJECTIVES } from "../../model/objective/objective.js";
import type { Assignment } from "../../model/problem.js";
import { type Method, WEIGHT } from "../method.js";
import { presolveSets } from "../presolve/presolve.js";
import { LARGE, runBranchAndCut, sizeForSimplex } from "../proof/branch-and-cut.js";
import { newRun, type Run } from "../run/run.js";
import { offerRecombined } from "../search/recombine.js";
import { Incumbent } from "../state/incumbent.js";
import { type Part, PartBuilder } from "./part.js";
import { partitionItems } from "./partition.js";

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
/** A pass over all parts takes about this much work for each nonzero of the problem. */
const PASS_WORK = 3000;
/** The parts are small only if the incumbent is within this gap, since their reduced-cost fixing rests on it. */
const MAX_GAP = 0.006;

export const lagrangianDecomposition: Method = {
  name: "Lagrangian decomposition",
  phase: "proof",
  objectives: BINARY_OBJECTIVES,
  appliesTo: ({ problem, isFullCover }, { incumbent }) =>
    !problem.disjoint && !isFullCover && incumbent.chosenCount >= 2 * SETS_PER_PART,
  weight(structure, { problem, incumbent, pacing }) {
    if (incumbent.gap > MAX_GAP) return 0;
    if (PASS_WORK * problem.nonzeroCount > pacing.horizon) return WEIGHT.token;
    // Where branch and cut can take the whole problem, it also closes the part of the gap that lies in the limits.
    return sizeForSimplex(structure.problem) > LARGE ? WEIGHT.decisive : WEIGHT.minor;
  },
  start: (_, run) => decompose(run),
};

export function* decompose(run: Run, setsPerPart = SETS_PER_PART): Task {
  const { problem, incumbent, work } = run;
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
      const best = yield* this.#solvePart(p, part, effort * (part.covering.nonzeroCount + WORK.setUp));
      for (const [copy, j] of part.sets.entries())
        votes[j] += part.share[copy] * (+(best[copy] >= 0) - +(selection[j] >= 0));
      if (work.done < recombinedAt + RECOMBINE_EVERY * problem.nonzeroCount) continue;
      yield* this.#offer(votes);
      recombinedAt = work.done;
    }
    yield* this.#offer(votes);
    return !isSolved.includes(0);
  }

  /** Runs branch and cut on a part, with an incumbent of its own. Returns the part's best answer. */
  *#solvePart(p: number, part: Part, allowance: number): Task<Assignment> {
    const { work, random, pacing } = this.run;
    // No search runs on a part, so dives are its only heuristic.
    const thresholds = { ...this.run.thresholds, maxDivingNonzeros: Infinity };
    const { covering } = part;
    const incumbent = new Incumbent(covering, work, { alternatives: 0, kindOf: (j) => j, dropsRedundantSets: true });
    incumbent.offer(covering, part.start);
    const run = newRun({ problem: covering, incumbent, work, random, pacing, thresholds });
    const meter = new Meter(work);
    for (const _ of meter.run(runBranchAndCut(yield* presolveSets(covering, work), run))) {
      this.#noteLoss(p, part.provedLoss(incumbent.bound));
      if (part.provedLoss(incumbent.objective) - this.provedLoss[p] <= PART_GAP * part.startLoss) break;
      if (meter.spent > allowance) {
        this.isSolved[p] = 0;
        break;
      }
      yield;
    }
    this.#noteLoss(p, part.provedLoss(incumbent.bound));
    return incumbent.entries[0].assignment;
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
