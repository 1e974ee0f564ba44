/**
 * Breakout local search (Morris, 1993) over the packing. It asks for a value one above the incumbent's, and treats that
 * demand, the limits and the side rows as soft constraints, each with a penalty weight.
 *
 * A step picks a violated constraint and makes the best exchange of up to two sets for up to two others, between two
 * knapsacks or between a knapsack and the unassigned sets. If no exchange helps, the weight of that constraint rises.
 * That pushes the overflow on through the knapsacks until it meets free room.
 */

import { IndexSet } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import { accountOf } from "../../model/limits.js";
import { objectiveOf } from "../../model/objective.js";
import { mayEnter, type Problem } from "../../model/problem.js";
import type { Incumbent } from "../engine/incumbent.js";
import type { Solution } from "../state/solution.js";
import { MAX_SUBSETS, SmallSubsets } from "./small-subsets.js";
import { OUTSIDE, over, SoftLimits } from "./soft-limits.js";
import { SoftSideRows } from "./soft-side-rows.js";

/** One step tries exchanges with this many other knapsacks. */
const PARTNERS = 24;
/** A step that brings in an unassigned set has more options for each knapsack, so it tries fewer. */
const PARTNERS_FROM_OUTSIDE = 8;
/** The weight of a violated constraint grows by this factor when no exchange helps. */
const RAISE = 1.15;
/** The weights are smoothed once in this many steps. */
const RELAX_EVERY = 16;
/** They are also smoothed when the weight of the value passes this. */
const MAX_VALUE_WEIGHT = 1e3;
/** At first, a unit of overflow is penalised at this fraction of the average worth of a unit of load. */
const INITIAL_PENALTY = 0.7;
/** The tabu tenure: a set that has moved stays where it is for up to this many steps. */
const REST = 4;
/**
 * Offering an answer costs a pass over the problem, so a series of small gains is offered only once in this many
 * passes.
 */
const OFFER_EVERY = 20;

export class Exchange {
  /** The value that a solution must reach. */
  wanted = 0;
  /**
   * The best exchange of the current step: two knapsacks, the sets leaving each, and the predicted change in penalty.
   */
  private readonly move = new Int32Array(6);
  private change = Infinity;
  /** An exchange that is being weighed, in the same form. */
  private readonly trial = new Int32Array(6);
  private readonly softLimits: SoftLimits;
  private readonly sideRows: SoftSideRows | null;
  private valueWeight = 1;
  /** The unassigned sets that may come in. */
  private readonly outside: IndexSet;
  private readonly sourceSubsets: SmallSubsets;
  private readonly partnerSubsets: SmallSubsets;
  private readonly restsUntil: Float64Array;
  private readonly problem: Problem;
  private steps = 0;
  private effort = 0;

  constructor(
    readonly solution: Solution,
    candidates: Int32Array,
    private readonly random: Random,
  ) {
    const { problem, loads } = solution;
    this.problem = problem;
    this.softLimits = new SoftLimits(loads, INITIAL_PENALTY * (solution.value + 1));
    this.sideRows = problem.sideRows.count > 0 ? new SoftSideRows(loads, INITIAL_PENALTY * (solution.value + 1)) : null;
    this.outside = new IndexSet(problem.setCount);
    this.restsUntil = new Float64Array(problem.setCount);
    this.sourceSubsets = new SmallSubsets(solution, this.restsUntil, random);
    this.partnerSubsets = new SmallSubsets(solution, this.restsUntil, random);
    for (const j of candidates) if (loads.knapsackOf[j] < 0) this.outside.add(j);
  }

  get isFeasible(): boolean {
    return this.softLimits.overfull.size === 0;
  }

  /** Searches until `patience` of work has passed without a better answer. */
  *run(incumbent: Incumbent, work: Work, patience: number): Task {
    const { solution, problem } = this;
    const best = solution.loads.knapsackOf.slice();
    let unoffered = false;
    let offerAt = 0;
    this.wanted = incumbent.wanted;
    try {
      for (let end = work.done + patience; work.done < end; ) {
        if (this.isFeasible && solution.value >= this.wanted && !solution.loads.breaksSideRow) {
          best.set(solution.loads.knapsackOf);
          unoffered = true;
          // The limit on cost is out of date now, so the search must start again.
          if (solution.value >= objectiveOf(problem).enoughValue(problem)) return;
          this.wanted = solution.value + 1;
          work.done += problem.setCount / 4;
          end = work.done + patience;
        }
        if (unoffered && (work.done >= offerAt || this.wanted > incumbent.bound)) {
          incumbent.offer(problem, best);
          unoffered = false;
          offerAt = work.done + OFFER_EVERY * (incumbent.problem.nonzeroCount + incumbent.problem.setCount);
        }
        this.step();
        if (work.due(this.effort + solution.coverage.takeEffort())) {
          yield;
          this.wanted = Math.max(this.wanted, incumbent.wanted);
        }
      }
    } finally {
      if (unoffered) incumbent.offer(problem, best);
    }
  }

  /**
   * Makes one exchange and returns the predicted change in the total penalty. If no exchange helps, it raises a weight
   * and returns `null`.
   */
  step(): number | null {
    const { softLimits, random, problem } = this;
    const { overfull } = softLimits;
    this.steps++;
    this.effort = 100;
    this.change = Infinity;
    const isShort = this.solution.value < this.wanted;
    const pick = random.below(overfull.size + Number(isShort || this.solution.loads.breaksSideRow));
    const limit = pick < overfull.size ? overfull.values[pick] : -1;
    this.#tryFrom(limit < 0 ? OUTSIDE : this.#knapsackUnder(limit));
    if (this.change < 0 || (this.change === 0 && problem.knapsackCount > 1)) return this.#apply();
    if (limit >= 0) softLimits.weight[limit] *= RAISE;
    else {
      if (isShort) this.valueWeight *= RAISE;
      this.sideRows?.raise(RAISE);
    }
    if (this.steps % RELAX_EVERY === 0 || this.valueWeight > MAX_VALUE_WEIGHT) {
      softLimits.relax(this.valueWeight);
      this.sideRows?.relax(this.valueWeight);
      this.valueWeight = 1;
      this.effort += problem.knapsackCount;
    }
    return null;
  }

  #knapsackUnder(limit: number): number {
    const { limits, tree } = this.problem;
    const { start, index } = tree.members;
    const node = limits.node[limit];
    return node < tree.knapsackCount ? node : index[start[node] + this.random.below(start[node + 1] - start[node])];
  }

  #tryFrom(a: number): void {
    const { sourceSubsets, partnerSubsets, random } = this;
    const { knapsackCount } = this.problem;
    if (a === OUTSIDE) sourceSubsets.drawFrom(this.outside, this.steps);
    else {
      sourceSubsets.takeFrom(a, this.steps);
      partnerSubsets.drawFrom(this.outside, this.steps);
      this.#compare(a, sourceSubsets, OUTSIDE, partnerSubsets);
    }
    const partners = Math.min(knapsackCount, a === OUTSIDE ? PARTNERS_FROM_OUTSIDE : PARTNERS);
    const isAll = partners === knapsackCount;
    for (let n = 0, offset = random.below(knapsackCount); n < partners; n++) {
      const b = isAll ? (offset + n) % knapsackCount : random.below(knapsackCount);
      if (b === a) continue;
      partnerSubsets.takeFrom(b, this.steps);
      if (a === OUTSIDE) this.#compare(b, partnerSubsets, OUTSIDE, sourceSubsets);
      else this.#compare(a, sourceSubsets, b, partnerSubsets);
    }
  }

  /** Tries each subset of knapsack a against each of b. */
  #compare(a: number, fromA: SmallSubsets, b: number, fromB: SmallSubsets): void {
    const { softLimits } = this;
    const { capacity } = this.problem;
    const { load } = this.solution.loads;
    const isInside = b !== OUTSIDE;
    // The two capacities and the value are weighed here, since they alone rule out most pairs.
    const excessA = load[a] - capacity[a];
    const penaltyA = softLimits.weight[a];
    const excessB = isInside ? load[b] - capacity[b] : 0;
    const penaltyB = isInside ? softLimits.weight[b] : 0;
    const shortfall = this.wanted - this.solution.value;
    const valuePenalty = isInside ? 0 : this.valueWeight;
    const sideRows = isInside ? null : this.sideRows;
    const sideRowPenalty = sideRows?.penalty() ?? 0;
    const before =
      penaltyA * over(excessA) +
      penaltyB * over(excessB) +
      valuePenalty * over(shortfall) +
      softLimits.list(a, b) +
      sideRowPenalty;
    const { amount: amountA, worth: worthA, count: countA } = fromA;
    const { amount: amountB, worth: worthB, count: countB } = fromB;
    let bestPenalty = this.change + before;
    for (let s = 0; s < countA; s++) {
      for (let t = s === 0 ? 1 : 0; t < countB; t++) {
        const shift = amountB[t] - amountA[s];
        const partialPenalty =
          penaltyA * over(excessA + shift) +
          penaltyB * over(excessB - shift) +
          valuePenalty * over(shortfall - worthB[t] + worthA[s]);
        if (partialPenalty >= bestPenalty) continue;
        let after = softLimits.penaltyAfter(partialPenalty, amountA, s, amountB, t, bestPenalty);
        if (sideRows && after < bestPenalty) {
          after += sideRowPenalty + sideRows.increase(fromA.first[s], fromA.second[s], fromB.first[t], fromB.second[t]);
          this.effort += 20 + sideRows.takeEffort();
        }
        if (after >= bestPenalty || !this.#keepIfAllowed(a, fromA, s, b, fromB, t)) continue;
        bestPenalty = after;
        this.change = after - before;
      }
    }
    const resourceCount = amountA.length / MAX_SUBSETS;
    this.effort += 40 + 4 * resourceCount * (countA + countB) + (resourceCount > 1 ? 3 : 1.5) * countA * countB;
  }

  #keepIfAllowed(a: number, fromA: SmallSubsets, s: number, b: number, fromB: SmallSubsets, t: number): boolean {
    const { trial, problem } = this;
    trial[0] = a;
    trial[1] = b;
    trial[2] = fromA.first[s];
    trial[3] = fromA.second[s];
    trial[4] = fromB.first[t];
    trial[5] = fromB.second[t];
    for (let at = 2; at < 6; at++) if (trial[at] >= 0 && !this.#mayGo(trial[at], at < 4 ? b : a)) return false;
    const isSwap = trial[2] >= 0 && trial[3] < 0 && trial[4] >= 0 && trial[5] < 0;
    const changesNothing =
      isSwap && fromA.amount[s] === fromB.amount[t] && (b !== OUTSIDE || fromA.worth[s] === fromB.worth[t]);
    if ((changesNothing && !problem.hasNamedUses && !this.sideRows) || (problem.hasUses && !this.#keepsHardLimits()))
      return false;
    for (let at = 0; at < 6; at++) this.move[at] = trial[at];
    return true;
  }

  #mayGo(j: number, k: number): boolean {
    const { problem } = this;
    return k === OUTSIDE
      ? problem.required[j] === 0
      : problem.cost[j] <= problem.capacity[k] && mayEnter(problem, j, k);
  }

  /** Whether the trial keeps the hard limits. It applies the trial to the loads, and then undoes it. */
  #keepsHardLimits(): boolean {
    const { trial } = this;
    let holds = true;
    this.effort += 100;
    for (let at = 2; at < 6; at++) this.#drawHard(trial[at], trial[at < 4 ? 0 : 1], -1);
    for (let at = 2; at < 6; at++) holds = this.#drawHard(trial[at], trial[at < 4 ? 1 : 0], 1) && holds;
    for (let at = 2; at < 6; at++) {
      this.#drawHard(trial[at], trial[at < 4 ? 1 : 0], -1);
      this.#drawHard(trial[at], trial[at < 4 ? 0 : 1], 1);
    }
    return holds;
  }

  #drawHard(j: number, k: number, sign: number): boolean {
    if (j < 0 || k === OUTSIDE) return true;
    const { uses, limits } = this.problem;
    const { load } = this.solution.loads;
    let holds = true;
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++) {
      if (this.softLimits.isSoft(uses.index[e])) continue;
      for (let limit = limits.innermost[accountOf(limits, uses.index[e], k)]; limit >= 0; limit = limits.above[limit]) {
        load[limit] += sign * uses.amount[e];
        holds &&= load[limit] <= limits.capacity[limit];
      }
    }
    return holds;
  }

  #apply(): number {
    const { move } = this;
    for (let at = 2; at < 6; at++) {
      const j = move[at];
      const to = move[at < 4 ? 1 : 0];
      if (j < 0) continue;
      this.solution.move(j, to);
      this.restsUntil[j] = this.steps + 1 + this.random.below(REST);
      if (to === OUTSIDE) this.outside.add(j);
      else this.outside.delete(j);
    }
    this.softLimits.review(move[0]);
    if (move[1] !== OUTSIDE) this.softLimits.review(move[1]);
    return this.change;
  }
}
