/**
 * Simulated annealing over the choice of sets, against pooled budgets.
 *
 * Its main move lifts one chosen set and draws what takes its place: itself, nothing, or any set that would cover some
 * of what it alone covered. The budgets are soft, and stiffen as the run cools. With a target, the limit on the total
 * cost drops below each choice that reaches it.
 */

import { tabulate } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import { COST } from "../../model/limits.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { meanUses } from "../../model/resources.js";
import { Coverage } from "../state/coverage.js";
import { Pools } from "./pools.js";
import { type Successors, successorsFor, TabledSuccessors } from "./successors.js";

/** How one run goes. */
export interface Schedule {
  /** The first temperature. */
  readonly heat: number;
  /** How far a load may stray from its limit at first, as a share of that limit. */
  readonly play: number;
  /** How far along the run is, from 0 to 1, after this much work of its own. */
  readonly progress: (spent: number) => number;
}

/** Nearly all that annealing achieves happens between the first temperature and this share of it. */
const COOLED = 0.3;
/** The last part of a run cools much faster, and makes the budgets hard. */
const QUENCH = 0.1;
/** How far a budget's price follows its marginal charge after each batch of moves. */
const ADAPTATION = 0.15;
/** The quench cools by this many times as much as all the rest. */
const QUENCH_COOLING = 1.5;
/** A load may always stray by this share of one set, or a small budget would be a wall from the start. */
const LEAST_PLAY = 0.1;
/** Moves between two updates of the prices: about one for each chosen set, within these. */
const LEAST_MOVES = 20;
const MOST_MOVES = 200;
/** Sets that one move tries to add. A move that reads its successors from a table is quicker, and tries fewer. */
const MOST_ADDITIONS = 16;
/** A choice of so few sets is cheap to copy. */
const FEW_CHOSEN = 100;
/** If the best choice within the budgets is below this share of the last one, repairing that one gives more. */
const WORTH_REPAIRING = 0.998;
const NOISE_COUNT = 2048;
/** Gumbel noise is cut off here, so that hopeless moves can be skipped unseen. */
const MOST_NOISE = Math.log(2 * NOISE_COUNT);

export class Annealer {
  readonly pools: Pools;
  readonly coverage: Coverage;
  temperature = 1;
  /** The best choice within the budgets, as placements by set. */
  private readonly best: Int32Array;
  private bestValue = -1;
  /** Adding Gumbel noise to each option and taking the largest draws one with Boltzmann's probabilities. */
  private readonly noise = tabulate(NOISE_COUNT, (at) => -Math.log(-Math.log((at + 0.5) / NOISE_COUNT)));
  private readonly successors: Successors;
  private readonly hasOneRoot: boolean;
  private readonly root: number;
  private readonly leastCost: number;
  /** By resource: what one set typically uses. */
  private readonly typicalUse: Float64Array;
  private effort = 0;

  constructor(
    private readonly problem: Problem,
    start: Assignment,
    private readonly random: Random,
  ) {
    this.pools = new Pools(problem, start);
    this.coverage = new Coverage(problem, this.pools.placementOf);
    const { chosen, budgets, price } = this.pools;
    const sets = chosen.values.slice(0, chosen.size);
    this.best = this.pools.placementOf.slice();
    this.successors = successorsFor(this.coverage, sets);
    const roots = Array.from(budgets.parent.keys()).filter(
      (b) => budgets.parent[b] < 0 && budgets.resource[b] === COST,
    );
    this.hasOneRoot = roots.length === 1;
    this.root = roots[0] ?? 0;
    this.leastCost = problem.cost.reduce((least, own) => Math.min(least, own), Infinity);
    this.typicalUse = meanUses(problem);
    this.typicalUse[COST] = sets.reduce((load, j) => load + problem.cost[j], 1) / (sets.length + 1);
    // The price starts near what the weakest chosen sets earn for their cost.
    const rates = tabulate(sets.length, (at) => this.coverage.score[sets[at]] / (problem.cost[sets[at]] + 1e-9)).sort();
    for (const b of roots) price[b] = Math.min(rates[rates.length >> 3] ?? 0, this.coverage.value);
  }

  /** Cools once. Returns the best choice, as placements by set. */
  *run(schedule: Schedule, work: Work): Task<Int32Array> {
    const { pools, coverage } = this;
    const moves = Math.min(MOST_MOVES, LEAST_MOVES + pools.chosen.size);
    const most = this.successors instanceof TabledSuccessors ? MOST_ADDITIONS / 4 : MOST_ADDITIONS;
    const additions = Math.min(most, Math.ceil(this.problem.setCount / (pools.chosen.size + 1)));
    for (let spent = 0, progress = 0; progress < 1; progress = Math.max(progress, schedule.progress(spent))) {
      this.#cool(schedule, progress);
      this.effort = 10 * pools.price.length + 8 * moves * additions;
      // Copying the choice is wasted early in a large run, since it will be beaten.
      const recording = this.problem.target !== null || progress > 0.5 || pools.chosen.size < FEW_CHOSEN;
      for (let move = 0; move < moves; move++) this.#attempt(additions, recording);
      const effort = this.effort + this.successors.effort + coverage.takeEffort();
      this.successors.effort = 0;
      spent += effort;
      if (work.due(effort)) yield;
    }
    if (this.problem.target !== null) return this.bestValue < 0 ? pools.placementOf : this.best;
    return this.bestValue < WORTH_REPAIRING * coverage.value ? pools.placementOf : this.best;
  }

  #cool({ heat, play }: Schedule, progress: number): void {
    const { pools } = this;
    const { price, stiffness, budgets } = pools;
    const quenched = Math.max(0, progress - (1 - QUENCH)) / QUENCH;
    this.temperature = heat * COOLED ** (progress + QUENCH_COOLING * quenched);
    pools.wall = quenched;
    for (let b = 0; b < price.length; b++) {
      const oneSet = this.typicalUse[budgets.resource[b]];
      const first = Math.max(LEAST_PLAY * oneSet, play * budgets.limit[b]);
      const now = first * Math.min(1, oneSet / first) ** progress;
      stiffness[b] = this.temperature / (now * now);
      price[b] = Math.max(0, price[b] + ADAPTATION * (pools.marginal(b) - price[b]));
    }
  }

  /** Adding is tried as often for each open set as replacing is for each chosen one. */
  #attempt(additions: number, recording: boolean): void {
    const { pools, coverage, random } = this;
    const { chosen } = pools;
    if (chosen.size > 0) this.replace(chosen.values[random.below(chosen.size)]);
    if (recording) this.#record();
    for (let n = 0; n < additions; n++) {
      const j = random.below(this.problem.setCount);
      if (!coverage.chosen[j] && this.#tryAdding(j) && recording) this.#record();
    }
  }

  #record(): void {
    const { target } = this.problem;
    if (this.coverage.value < (target ?? this.bestValue + 1) || this.pools.overdrawn > 0) return;
    this.bestValue = this.coverage.value;
    if (target !== null) this.pools.limitCost(this.pools.cost - 1);
    this.best.set(this.pools.placementOf);
    this.effort += this.best.length / 8;
  }

  #draw(): number {
    return this.temperature * this.noise[this.random.below(NOISE_COUNT)];
  }

  #somePlacement(j: number): number {
    const { firstPlacement } = this.pools.budgets;
    const count = firstPlacement[j + 1] - firstPlacement[j];
    return count === 1 ? firstPlacement[j] : count === 0 ? -1 : firstPlacement[j] + this.random.below(count);
  }

  #tryAdding(j: number): boolean {
    const v = this.#somePlacement(j);
    const gain = v < 0 || this.coverage.score[j] === 0 ? -Infinity : this.coverage.score[j] - this.pools.charge(j, v);
    if (gain < -MOST_NOISE * this.temperature || gain + this.#draw() < this.#draw()) return false;
    this.pools.place(j, v);
    this.successors.exchange(-1, j);
    return true;
  }

  /** Redraws the place of the chosen set `out`. Returns the predicted change in value. */
  replace(out: number): number {
    const { pools, successors } = this;
    const { sets, bonus } = successors;
    const { score } = this.coverage;
    const { cost, required } = this.problem;
    const home = pools.placementOf[out];
    pools.shift(out, home, -1);
    const staying = score[out] - pools.charge(out, home);
    let winner = out;
    let place = home;

    let top = staying + this.#draw();
    const elsewhere = this.#somePlacement(out);
    const rival = elsewhere !== home ? score[out] - pools.charge(out, elsewhere) : required[out] ? -Infinity : 0;
    const drawn = rival + this.#draw();
    if (drawn > top) {
      winner = elsewhere !== home ? out : -1;
      place = elsewhere;

      top = drawn;
    }
    let gain = winner < 0 ? 0 : score[out];
    const leastPrice = this.hasOneRoot ? Math.max(0, pools.marginal(this.root)) : 0;
    const reach = MOST_NOISE * this.temperature;
    const count = required[out] ? 0 : successors.find(out, top - reach + leastPrice * this.leastCost);
    for (let at = 0; at < count; at++) {
      const j = sets[at];
      const covered = score[j] + bonus[j];
      bonus[j] = 0;
      if (covered - leastPrice * cost[j] + reach <= top || j === out) continue;
      const v = this.#somePlacement(j);
      const net = v < 0 ? -Infinity : covered - pools.charge(j, v);
      const noisy = net + this.#draw();
      this.effort += 10;
      if (noisy <= top) continue;
      winner = j;
      place = v;

      top = noisy;
      gain = covered;
    }
    pools.shift(out, home, 1);
    const change = gain - score[out];
    if (winner === out && place === home) return 0;

    pools.lift(out);
    if (winner >= 0) pools.place(winner, place);
    if (winner === out) return 0;
    successors.exchange(out, winner);
    return change;
  }
}
