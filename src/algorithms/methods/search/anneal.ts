/**
 * Simulated annealing over the selection, against the surrogate budgets.
 *
 * Its main move is a heat-bath step. It removes one chosen set and draws what takes its place: the same set, nothing,
 * or any set that covers some of what the removed one alone covered. The budgets are soft, and their penalties rise as
 * the run cools. For the least cost, the limit on the total cost drops below each selection that reaches the target.
 */

import { tabulate } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import type { Task, Work } from "../../../base/work.js";
import { COST } from "../../../model/limits.js";
import { objectiveOf, valueNeededFor } from "../../../model/objective.js";
import type { Assignment, Problem } from "../../../model/problem.js";
import { meanUses } from "../../../model/resources.js";
import { type CoverageState, coverageStateOf } from "../../state/coverage.js";
import { type Replacer, replacementsFor, TabledReplacements } from "../../state/replacements.js";
import { SoftBudgets } from "../../state/soft-budgets.js";

/** The cooling schedule of one run. */
export interface Schedule {
  readonly initialTemperature: number;
  /** How far a load may exceed its limit at first, as a fraction of that limit. */
  readonly allowedViolationFraction: number;
  /** How far along the run is, from 0 to 1, after this much work of its own. */
  readonly progress: (spent: number) => number;
}

/** Nearly all that annealing achieves happens between the initial temperature and this fraction of it. */
const COOLED = 0.3;
/** The last part of a run cools much faster, and makes the budgets hard. */
const QUENCH = 0.1;
/** After each batch of moves, a budget's multiplier moves this fraction of the way to its marginal charge. */
const ADAPTATION = 0.15;
/** The quench cools by this many times as much as all the rest. */
const QUENCH_COOLING = 1.5;
/**
 * The allowed violation is at least this fraction of a typical set. Otherwise a small budget would be hard from the
 * start.
 */
const MIN_ALLOWED_VIOLATION = 0.1;
/** Between two updates of the multipliers there is about one move for each chosen set, within these limits. */
const MIN_MOVES = 20;
const MAX_MOVES = 200;
/** One move tries to add at most this many sets. With tabled replacements, moves are quicker and each tries fewer. */
const MAX_ADDITIONS = 16;
/** A selection of so few sets is cheap to copy. */
const FEW_CHOSEN = 100;
/**
 * If the best feasible selection is worth less than this fraction of the last selection, repairing the last gives more.
 */
const WORTH_REPAIRING = 0.998;
/** Under `threshold`, an unmet need counts for this fraction of its proportional earning, which leads the search towards it. */
const PARTIAL_CREDIT = 0.3;
const NOISE_COUNT = 2048;
/** Gumbel noise is cut off here, so that hopeless moves can be skipped unseen. */
const MAX_NOISE = Math.log(2 * NOISE_COUNT);

export class Annealer {
  readonly softBudgets: SoftBudgets;
  readonly coverage: CoverageState;
  temperature = 1;
  /** The best selection within the budgets, as placements by set. */
  private readonly best: Int32Array;
  private bestValue = -1;
  /** Once a selection is worth this much, the search goes on for a cheaper one. */
  private readonly enoughValue: number;
  /** Adding Gumbel noise to each option and taking the largest draws one with Boltzmann's probabilities. */
  private readonly noise = tabulate(NOISE_COUNT, (at) => -Math.log(-Math.log((at + 0.5) / NOISE_COUNT)));
  private readonly replacements: Replacer;
  private readonly hasOneRoot: boolean;
  private readonly root: number;
  private readonly minCost: number;
  /** By budget: what one set typically draws on it. */
  private readonly typicalUse: Float64Array;
  private effort = 0;

  constructor(
    private readonly problem: Problem,
    start: Assignment,
    private readonly random: Random,
  ) {
    this.softBudgets = new SoftBudgets(problem, start);

    const { chosen, budgets, multiplier } = this.softBudgets;
    const sets = chosen.values.slice(0, chosen.size);
    this.best = this.softBudgets.placementOf.slice();
    this.enoughValue = objectiveOf(problem).enoughValue(problem);
    const state = coverageStateOf(problem, this.best, problem.objective === "mostValue" ? PARTIAL_CREDIT : 1);
    [this.coverage, this.replacements] = [state, replacementsFor(state, sets)];
    const roots = Array.from(budgets.parent.keys()).filter(
      (b) => budgets.parent[b] < 0 && budgets.resource[b] === COST,
    );
    this.hasOneRoot = roots.length === 1;
    this.root = roots[0] ?? 0;
    this.minCost = problem.cost.reduce((min, cost) => Math.min(min, cost), Infinity);
    const meanUse = meanUses(problem);
    meanUse[COST] = sets.reduce((load, j) => load + problem.cost[j], 1) / (sets.length + 1);
    this.typicalUse = tabulate(multiplier.length, (b) => meanUse[budgets.resource[b]] ?? 1);
    for (let e = 0; e < budgets.draws.index.length; e++) {
      const b = budgets.draws.index[e];
      this.typicalUse[b] = Math.max(this.typicalUse[b], -budgets.draws.amount[e]);
    }
    // The multiplier starts near what the weakest chosen sets earn for their cost.
    const rates = tabulate(sets.length, (at) => this.coverage.score[sets[at]] / (problem.cost[sets[at]] + 1e-9)).sort();
    for (const b of roots) multiplier[b] = Math.min(rates[rates.length >> 3] ?? 0, this.coverage.value);
  }

  /** Cools once. Returns the best selection, as placements by set. */
  *run(schedule: Schedule, work: Work): Task<Int32Array> {
    const { softBudgets, coverage } = this;
    const moves = Math.min(MAX_MOVES, MIN_MOVES + softBudgets.chosen.size);
    const maxAdditions = this.replacements instanceof TabledReplacements ? MAX_ADDITIONS / 4 : MAX_ADDITIONS;
    const additions = Math.min(maxAdditions, Math.ceil(this.problem.setCount / (softBudgets.chosen.size + 1)));
    for (let spent = 0, progress = 0; progress < 1; progress = Math.max(progress, schedule.progress(spent))) {
      this.#cool(schedule, progress);
      this.effort = 10 * softBudgets.multiplier.length + 8 * moves * additions;
      // Copying the selection is wasted early in a large run, since it will be beaten.
      const recording = this.enoughValue < Infinity || progress > 0.5 || softBudgets.chosen.size < FEW_CHOSEN;
      for (let move = 0; move < moves; move++) this.#attempt(additions, recording);
      const effort = this.effort + this.replacements.effort + coverage.takeEffort();
      this.replacements.effort = 0;
      spent += effort;
      if (work.due(effort)) yield;
    }
    if (this.enoughValue < Infinity) return this.bestValue < 0 ? softBudgets.placementOf : this.best;
    const margin = (1 - WORTH_REPAIRING) * Math.abs(coverage.value + Math.min(0, this.problem.valueOffset));
    return this.bestValue < coverage.value - margin ? softBudgets.placementOf : this.best;
  }

  #cool({ initialTemperature, allowedViolationFraction }: Schedule, progress: number): void {
    const { softBudgets } = this;
    const { multiplier, quadraticPenalty, budgets } = softBudgets;
    const quenched = Math.max(0, progress - (1 - QUENCH)) / QUENCH;
    this.temperature = initialTemperature * COOLED ** (progress + QUENCH_COOLING * quenched);
    softBudgets.hardPenalty = quenched;
    for (let b = 0; b < multiplier.length; b++) {
      const oneSet = this.typicalUse[b];
      const initialViolation = Math.max(MIN_ALLOWED_VIOLATION * oneSet, allowedViolationFraction * budgets.limit[b]);
      const allowedViolation = initialViolation * Math.min(1, oneSet / initialViolation) ** progress;
      quadraticPenalty[b] = this.temperature / (allowedViolation * allowedViolation);
      multiplier[b] = Math.max(0, multiplier[b] + ADAPTATION * (softBudgets.marginal(b) - multiplier[b]));
    }
  }

  /** Adding is tried as often for each open set as replacing is for each chosen one. */
  #attempt(additions: number, recording: boolean): void {
    const { softBudgets, coverage, random } = this;
    const { chosen } = softBudgets;
    if (chosen.size > 0) this.replace(chosen.values[random.below(chosen.size)]);
    if (recording) this.#record();
    for (let n = 0; n < additions; n++) {
      const j = random.below(this.problem.setCount);
      if (!coverage.chosen[j] && this.#tryAdding(j) && recording) this.#record();
    }
  }

  #record(): void {
    if (this.coverage.value < valueNeededFor(this.problem, this.bestValue + 1) || this.softBudgets.overdrawn > 0)
      return;
    this.bestValue = this.coverage.value;
    if (this.bestValue >= this.enoughValue) this.softBudgets.limitCost(this.softBudgets.cost - 1);
    this.best.set(this.softBudgets.placementOf);
    this.effort += this.best.length / 8;
  }

  #draw(): number {
    return this.temperature * this.noise[this.random.below(NOISE_COUNT)];
  }

  #somePlacement(j: number): number {
    const { firstPlacement } = this.softBudgets.budgets;
    const count = firstPlacement[j + 1] - firstPlacement[j];
    return count === 1 ? firstPlacement[j] : count === 0 ? -1 : firstPlacement[j] + this.random.below(count);
  }

  #tryAdding(j: number): boolean {
    const v = this.#somePlacement(j);
    const gain =
      v < 0 || (this.coverage.score[j] === 0 && !this.problem.sideRows.dropLocked[j])
        ? -Infinity
        : this.coverage.score[j] - this.softBudgets.charge(j, v);
    if (gain < -MAX_NOISE * this.temperature || gain + this.#draw() < this.#draw()) return false;
    this.softBudgets.place(j, v);
    this.replacements.exchange(-1, j);
    return true;
  }

  /** Redraws the place of the chosen set `out`. Returns the predicted change in value. */
  replace(out: number): number {
    const { softBudgets, replacements } = this;
    const { sets, bonus } = replacements;
    const { score } = this.coverage;
    const { cost, required } = this.problem;
    const home = softBudgets.placementOf[out];
    softBudgets.shift(out, home, -1);
    const staying = score[out] - softBudgets.charge(out, home);
    let winner = out;
    let place = home;

    let top = staying + this.#draw();
    const elsewhere = this.#somePlacement(out);
    const rival = elsewhere !== home ? score[out] - softBudgets.charge(out, elsewhere) : required[out] ? -Infinity : 0;
    const drawn = rival + this.#draw();
    if (drawn > top) {
      winner = elsewhere !== home ? out : -1;
      place = elsewhere;

      top = drawn;
    }
    let gain = winner < 0 ? 0 : score[out];
    const minMultiplier = this.hasOneRoot ? Math.max(0, softBudgets.marginal(this.root)) : 0;
    const maxNoise = MAX_NOISE * this.temperature;
    // A side row may pay a set for coming in, so then no set can be skipped unseen.
    const hopeless = this.problem.sideRows.count > 0 ? Infinity : maxNoise;
    const count = required[out] ? 0 : replacements.find(out, top - hopeless + minMultiplier * this.minCost);
    for (let at = 0; at < count; at++) {
      const j = sets[at];
      const covered = score[j] + bonus[j];
      bonus[j] = 0;
      if (covered - minMultiplier * cost[j] + hopeless <= top || j === out) continue;
      const v = this.#somePlacement(j);
      const net = v < 0 ? -Infinity : covered - softBudgets.charge(j, v);
      const noisy = net + this.#draw();
      this.effort += 10;
      if (noisy <= top) continue;
      winner = j;
      place = v;

      top = noisy;
      gain = covered;
    }
    softBudgets.shift(out, home, 1);
    const change = gain - score[out];
    if (winner === out && place === home) return 0;

    softBudgets.lift(out);
    if (winner >= 0) softBudgets.place(winner, place);
    if (winner === out) return 0;
    replacements.exchange(out, winner);
    return change;
  }
}
