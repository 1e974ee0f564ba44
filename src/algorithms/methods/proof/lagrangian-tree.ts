/**
 * Lagrangian branch and bound for the coverage `best` and the p-median problem (Christofides and Beasley, 1982). It searches
 * depth first. Each node goes on from its parent's multipliers, and fixes sets by their reduced costs.
 */

import { indicesWhere, sequence, sortBy } from "../../../base/arrays.js";
import { type Task, WORK } from "../../../base/work.js";
import { AssignmentDual, copyOfPoint, type DualPoint } from "../../../lp/relaxation/assignment-dual.js";
import { collapse } from "../../../lp/relaxation/budgets.js";
import { fixByReducedCost } from "../../../mip/tree/reduced-cost-fixing.js";
import { coveredProfit } from "../../../model/earning/binary.js";
import { flaggedIn } from "../../../model/indices.js";
import type { Problem } from "../../../model/problem.js";
import { type Method, NEEDS_OF_MEDIAN } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { setThatCouldImprove } from "../../formulations/sets/leaf.js";
import { coreOf } from "../../presolve/core.js";
import { BestFit } from "../../state/best-fit.js";
import { Loads } from "../../state/loads.js";

/** The iterations of a round at a node. */
const ROUND = 12;
/** A node branches once a round closes less than this fraction of its gap. */
const MIN_GAIN = 0.12;
/** The root gets longer rounds, and goes on for smaller gains, since all nodes profit from its fixings. */
const ROOT = { round: 40, minGain: 0.02 } as const;
/** A share this near to 0 or 1 counts as integral. */
const TOLERANCE = 0.02;
/** The tree branches on the set whose share is nearest to this. It leans towards 1, since that child is searched first. */
const BRANCHING_SHARE = 0.6;

export const lagrangianTree: Method = {
  name: "Lagrangian branch and bound",
  phase: "proof",
  needs: NEEDS_OF_MEDIAN,
  appliesTo: ({ isMedian }) => isMedian,
  *start(problem, run) {
    const core = yield* coreOf(problem, run);
    yield* new LagrangianTree(core, run).search((bound) => run.incumbent.tighten(bound));
  },
};

/** The child that leaves a set out, which waits while its sibling is searched. */
interface Waiting {
  readonly set: number;
  readonly bound: number;
  readonly point: DualPoint;
  readonly trailLength: number;
}

export class LagrangianTree {
  private readonly dual: AssignmentDual;
  private readonly sets: Int32Array;
  /** The sets that are fixed at 1. */
  private readonly loads: Loads;
  /** The sets that have been fixed either way, in that order. */
  private readonly trail: number[] = [];

  /** No set of the problem may have a choice of knapsacks. */
  constructor(
    private readonly problem: Problem,
    private readonly run: Run,
  ) {
    const { incumbent, work } = run;
    this.dual = new AssignmentDual(problem, collapse(problem), incumbent.bestIn(problem), work);
    this.sets = sequence(problem.setCount);
    this.loads = new Loads(problem);
    const { item } = incumbent.certificate.multipliers;
    if (item.length === problem.itemCount) this.dual.point.item.set(item);
  }

  /** `onBound` receives each bound on those answers of the problem that beat the incumbent. */
  *search(onBound: (bound: number) => void): Task {
    const { dual, problem, trail } = this;
    const { incumbent, work } = this.run;
    const stack: Waiting[] = [];
    let isOpen = flaggedIn(problem.required).every((j) => this.#choose(j));
    trail.length = 0;
    for (let bound = Infinity; isOpen || stack.length > 0; ) {
      if (!isOpen) {
        const waiting = stack.pop() as Waiting;
        this.#undo(waiting.trailLength);
        this.#exclude(waiting.set);
        for (const side of ["shares", "item", "budget"] as const) dual.point[side].set(waiting.point[side]);
        bound = waiting.bound;
      }
      work.counts.nodes++;
      const report = (nodeBound: number): void => onBound(Math.max(nodeBound, stack[0]?.bound ?? -Infinity));
      if (bound >= incumbent.cutoff) bound = yield* this.#tighten(bound, stack.length === 0, report);
      const set = bound < incumbent.cutoff ? -1 : yield* this.#branchingSet();
      isOpen = set >= 0 && bound >= incumbent.cutoff;
      if (!isOpen) continue;
      stack.push({ set, bound, point: copyOfPoint(dual.point), trailLength: trail.length });
      isOpen = this.#choose(set);
    }
    onBound(-Infinity);
  }

  /** Improves the node's bound while that pays, and fixes sets by it. */
  *#tighten(known: number, isRoot: boolean, report: (bound: number) => void): Task<number> {
    const { incumbent } = this.run;
    let bound = known;
    for (let before = Infinity; ; ) {
      this.#excludeWhatCannotFit();
      const latest = yield* this.dual.improve(isRoot ? ROOT.round : ROUND);
      bound = Math.min(bound, latest);
      if (bound < incumbent.cutoff || !this.#fixByReducedCost(latest - incumbent.cutoff)) return -Infinity;
      report(bound);
      if (!(before - latest >= (isRoot ? ROOT.minGain : MIN_GAIN) * (latest - incumbent.cutoff + 1))) return bound;
      before = latest;
    }
  }

  #isFree(j: number): boolean {
    return this.dual.isActive[j] === 1 && this.loads.knapsackOf[j] < 0;
  }

  /** Returns false if the set does not fit. */
  #choose(j: number): boolean {
    const { access, allowed, tree } = this.problem;
    const k = access[j] < 0 ? 0 : tree.members.index[tree.members.start[allowed[access[j]][0]]];
    if (!this.dual.isActive[j] || !this.loads.canAssign(j, k)) return false;
    this.loads.assign(j, k);
    this.dual.isFixed[j] = 1;
    this.trail.push(j);
    return true;
  }

  #exclude(j: number): void {
    this.dual.isActive[j] = 0;
    this.trail.push(j);
  }

  #undo(length: number): void {
    while (this.trail.length > length) {
      const j = this.trail.pop() as number;
      if (this.loads.knapsackOf[j] >= 0) this.loads.remove(j);
      this.dual.isFixed[j] = 0;
      this.dual.isActive[j] = 1;
    }
  }

  #excludeWhatCannotFit(): void {
    const fit = new BestFit(this.loads);
    for (let j = 0; j < this.problem.setCount; j++) if (this.#isFree(j) && fit.find(j) < 0) this.#exclude(j);
  }

  /** Returns false if the sets that every better answer needs do not fit together. */
  #fixByReducedCost(gap: number): boolean {
    const { reducedCost, isFixed, isActive } = this.dual;
    return fixByReducedCost(this.sets, reducedCost, { lower: isFixed, upper: isActive }, gap, (side, value) => {
      this.run.work.counts.fixings++;
      if (value === 1) return this.#choose(side >> 1);
      this.#exclude(side >> 1);
      return true;
    });
  }

  /** Offers the rounded shares, and returns the set to branch on, or −1 if the node is settled. */
  *#branchingSet(): Task<number> {
    const { problem, loads } = this;
    const { incumbent, work } = this.run;
    const { totals } = this.dual;
    const candidates = sortBy(
      indicesWhere(problem.setCount, (j) => this.#isFree(j) && totals[j] > TOLERANCE),
      totals,
    ).reverse();
    if (work.due(WORK.setUp + WORK.sort * candidates.length + 10 * problem.setCount + problem.nonzeroCount / 8)) yield;
    if (candidates.length === 0) {
      const isAnswer = incumbent.offer(problem, loads.knapsackOf);
      return setThatCouldImprove(problem, loads.knapsackOf, isAnswer, (j) => this.#isFree(j));
    }
    const { length } = this.trail;
    for (const j of candidates) this.#choose(j);
    if (coveredProfit(problem, loads.knapsackOf) >= incumbent.cutoff) incumbent.offer(problem, loads.knapsackOf);
    this.#undo(length);
    const offCentre = (j: number): number => Math.abs(totals[j] - BRANCHING_SHARE);
    return candidates.reduce((best, j) => (offCentre(j) < offCentre(best) ? j : best));
  }
}
