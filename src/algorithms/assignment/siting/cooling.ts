/** One run of simulated annealing on a fleet. A move opens and closes a few facilities, and the descent then spreads the items near them again. */

import { sum } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import type { AssignmentRun } from "../incumbent.js";
import { measuringWork, type Packing } from "../model/packing.js";
import { type Loading, OUTSIDE } from "../search/loading.js";
import { Descent, WORK_PER_MOVE } from "./descent.js";
import { FleetMoves } from "./fleet-moves.js";
import { Layout } from "./layout.js";
import { OutCharges } from "./out-charges.js";
import type { Reach } from "./reach.js";

/** The last temperature, as a fraction of what a facility's items come to. */
const LAST_HEAT = 0.0015;
/** A cooling is over once this fraction of the run's limit is. */
export const LAST_CALL = 0.97;
/** It follows that limit, and no longer its moves, once it is behind by this fraction. */
const LAG = 0.05;
/** It asks how much of the limit is used once in this much work. */
const PACING_WORK = 1e5;
const MAX_REGION = 12;
/** The first penalty on a unit of excess lies between these multiples of what an item comes to for each unit of its load. */
const PENALTY = { least: 0.5, most: 3 };
const RAISING = 3;
/** A move is given up if its estimate is this fraction of what a facility's items come to above what would be accepted. */
const DOUBT = 0.2;
/** Answers are handed in, and rows weighed again, at most once in this many times the work of checking an answer. */
const CHECKS_APART = 10;
/** With up to this many items, every better answer is copied at once. */
const FEW_ITEMS = 1000;
/** The penalties of the unplaced items rise once in this many moves. */
const RAISING_PERIOD = 4;
/** Where charges have no step, an answer must improve by this fraction. */
const LEAST_GAIN = 1e-9;

export class Cooling {
  private readonly layout: Layout;
  private readonly outCharges: OutCharges;
  private readonly descent: Descent;
  private readonly moves: FleetMoves;
  /** What the items of a facility come to, and what a unit of load does. */
  private perFacility = 1;
  private perLoad = 1;
  private budget: number;
  /** A better answer that has yet to be handed in, and its charge. */
  private unoffered: Packing | null = null;
  private best = Infinity;

  constructor(
    private readonly owner: AssignmentRun,
    loading: Loading,
    reach: Reach,
    private readonly hasBudget: boolean,
  ) {
    const { problem } = loading;
    this.outCharges = new OutCharges(problem, reach);
    this.layout = new Layout(loading, reach, this.outCharges.charge);
    this.descent = new Descent(this.layout, owner.work, owner.random);
    this.moves = new FleetMoves(this.layout, this.descent, owner.work, owner.random);
    this.budget = sum(problem.charge);
    this.#measureScales();
    owner.work.done += 10_000 + 4 * reach.byItem.index.length;
  }

  #measureScales(): void {
    const { loading, outCharge, fleet } = this.layout;
    const { leastCost } = loading.problem;
    let [total, load] = [0, 0];
    for (let item = 0; item < leastCost.length; item++) {
      if (loading.slotOf[item] === OUTSIDE) continue;
      total += this.layout.reach.isCovering ? outCharge[item] : loading.charge[item];
      load += leastCost[item];
    }
    if (total === 0) [total, load] = [sum(outCharge) / leastCost.length, sum(leastCost) / leastCost.length];
    this.perFacility = total / Math.max(1, fleet.size);
    this.perLoad = total / (load || 1);
  }

  /** Replaces the fleet by a greedy one. Returns whether that costs the search less. */
  *rebuild(): Task<boolean> {
    const { layout, descent, outCharges } = this;
    const before = layout.cost;
    const isWanting = (): boolean => !this.hasBudget || layout.unplaced > 0 || !outCharges.keepsRows(layout);
    const keepIf = (isGood: boolean): boolean => this.#keepIf(isGood);
    yield* this.moves.rebuild(isWanting, function* () {
      keepIf(yield* descent.settle(RAISING, Infinity));
    });
    this.#measureScales();
    this.#noteAnswer(true);
    this.#handIn();
    return !this.hasBudget && layout.cost < before;
  }

  /** It makes so many moves for each open facility, and `heat` is its first temperature. */
  *run(movesEach: number, heat: number): Task {
    const { layout, outCharges } = this;
    const length = movesEach * Math.max(1, layout.fleet.size);
    const { work, pacing, random } = this.owner;
    const apart = CHECKS_APART * measuringWork(layout.loading.problem);
    const begun = pacing.usedFraction();
    try {
      for (let made = 0, progress = 0, checkedAt = work.done, pacedAt = work.done, ofLimit = 0; progress < 1; made++) {
        const temperature = this.perFacility * heat * (LAST_HEAT / heat) ** progress;
        this.#followCutoff();
        if (yield* this.#tryMove(-temperature * Math.log(1 - random.unit())))
          this.#noteAnswer(work.done - checkedAt > apart);
        if (layout.unplaced > 0 && made % RAISING_PERIOD === 0) {
          outCharges.raisePenalties(layout);
          work.done += 3 * layout.loading.size[OUTSIDE];
        }
        if (work.done - checkedAt > apart) {
          this.#noteAnswer(true);
          this.#handIn();
          if (outCharges.rows.length > 0) this.#reweigh();
          checkedAt = work.done;
        }
        if (work.due(100)) yield;
        if (work.done - pacedAt > PACING_WORK) {
          pacedAt = work.done;
          const due = begun < LAST_CALL ? (pacing.usedFraction() - begun) / (LAST_CALL - begun) : 0;
          if (due > made / length + LAG) {
            ofLimit = due;
            pacing.noteClockDependence();
          }
        }
        progress = Math.max(made / length, ofLimit);
      }
    } finally {
      // The run may have been stopped in the middle of a move.
      layout.undo();
      this.#noteAnswer(true);
      this.#handIn();
    }
  }

  #reweigh(): void {
    this.outCharges.reweigh(this.layout);
    this.#measureScales();
    this.owner.work.done += measuringWork(this.layout.loading.problem);
  }

  /** The most that a better answer may pay. */
  get #wanted(): number {
    const { cutoff, step } = this.owner.incumbent;
    return step > 0 ? Math.min(cutoff, this.best - step) : Math.min(cutoff, this.best) * (1 - LEAST_GAIN);
  }

  #followCutoff(): void {
    const { rowSlack } = this.layout.loading;
    if (!this.hasBudget || (!this.owner.incumbent.hasAnswer && this.best === Infinity)) return;
    rowSlack[rowSlack.length - 1] -= this.budget - this.#wanted;
    this.budget = this.#wanted;
  }

  /** Copying the answer of a large problem takes longer than a move, so that waits until it `isDue`. */
  #noteAnswer(isDue: boolean): void {
    const { layout } = this;
    const { itemCount } = layout.loading.problem;
    if (layout.unplaced > 0 || layout.charge > this.#wanted || !this.outCharges.keepsRows(layout)) return;
    if (!isDue && itemCount > FEW_ITEMS && !this.hasBudget) return;
    this.unoffered = layout.loading.toPacking();
    this.best = layout.charge;
    this.owner.work.done += 500 + 5 * itemCount;
  }

  #handIn(): void {
    if (this.unoffered) this.owner.incumbent.offer(this.unoffered);
    this.unoffered = null;
    this.best = Infinity;
  }

  /** Returns whether it has kept the move. It does if that costs no more than `allowed`, or mends the fleet's rows. */
  *#tryMove(allowed: number): Task<boolean> {
    const { layout, descent, moves } = this;
    const limit = moves.brokenRow >= 0 ? Infinity : allowed;
    const highest = layout.cost + limit;
    const doubtful = limit + DOUBT * this.perFacility;
    descent.begin(
      this.perLoad * PENALTY.least * (PENALTY.most / PENALTY.least) ** this.owner.random.unit(),
      MAX_REGION,
    );
    return this.#keepIf(
      moves.make(doubtful) && moves.estimate <= doubtful && (yield* descent.settle(RAISING, highest)),
    );
  }

  /** Keeps the changes to the layout if they are good and the client allows the fleet, and otherwise undoes them. Returns whether it has kept them. */
  #keepIf(isGood: boolean): boolean {
    const { layout } = this;
    const {
      work,
      incumbent: { fleets },
    } = this.owner;
    const isKept =
      isGood &&
      (this.moves.changedCount === 0 || !fleets || fleets.allows(layout.fleet.values.slice(0, layout.fleet.size)));
    if (isKept) layout.commit();
    else {
      work.done += WORK_PER_MOVE * layout.changeCount;
      layout.undo();
    }
    return isKept;
  }
}
