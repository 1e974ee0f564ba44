/**
 * Simulated annealing on the fleet of a siting problem. A move opens and closes a few facilities, and the descent then spreads the items near them again.
 *
 * Where facilities have charges, those become a budget just below the best answer, and the search looks for a fleet within it that serves what must be served.
 */

import { sum } from "../../../base/arrays.js";
import { amountRowsOf } from "../../../base/sorted-rows.js";
import type { Task } from "../../../base/work.js";
import type { AssignmentRun } from "../incumbent.js";
import { measuringWork, type Packing } from "../model/packing.js";
import { type AssignmentProblem, assignmentProblem } from "../model/problem.js";
import { Loading, OUTSIDE } from "../search/loading.js";
import { relieve } from "../search/pack-fleet.js";
import { Descent } from "./descent.js";
import { FleetMoves } from "./fleet-moves.js";
import { Layout } from "./layout.js";
import { OutCharges } from "./out-charges.js";
import { type Reach, reachOf } from "./reach.js";

/** An item's arcs should lead to about this many open facilities. */
const OPTIONS = 7;
const LEAST_WIDTH = 12;
/** With more arcs than this, only a random part of the closed facilities may be opened. */
const MAX_ARCS = 6e6;
/** The first and the last temperature, as fractions of what a facility's items come to. A longer cooling starts hotter, by this power of its length. */
const HEAT = { first: 0.03, last: 0.0015, power: 0.25 };
/** The first cooling gets this many moves for each open facility, and each further one this many times as many, up to a limit. */
const MOVES = { first: 30, growth: 2.5, most: 20_000 };
/** A cooling is over once this fraction of the run's limit is. */
const LAST_CALL = 0.97;
/** It follows that limit, and no longer its moves, once it is behind by this fraction. */
const LAG = 0.05;
const MAX_REGION = 12;
/** The first penalty on a unit of excess lies between these multiples of what an item comes to for each unit of its load. */
const PENALTY = { least: 0.5, most: 3 };
const RAISING = 3;
const MAX_RAISES = 6;
/** A move is given up if its estimate is this fraction of what a facility's items come to above what would be accepted. */
const DOUBT = 0.1;
/** Answers are handed in, and rows weighed again, at most once in this many times the work of checking an answer. */
const CHECKS_APART = 10;
/** With up to this many items, every better answer is copied at once. */
const FEW_ITEMS = 1000;
/** The stranded items are urged once in this many moves. */
const URGING_PERIOD = 4;
/** Where charges have no step, an answer must improve by this fraction. */
const LEAST_GAIN = 1e-9;

/** The problem with one more row on opening, the last, which adds up the facilities' charges. */
function withBudget(problem: AssignmentProblem): AssignmentProblem {
  const { rows, charge, count } = problem;
  const { start, index, amount } = rows.byOpening;
  const byOpening = amountRowsOf(
    Array.from(count, (_, k) => {
      const amounts = new Map<number, number>();
      for (let e = start[k]; e < start[k + 1]; e++) amounts.set(index[e], amount[e]);
      return charge[k] > 0 ? amounts.set(rows.capacity.length, charge[k]) : amounts;
    }),
  );
  const [capacity, node] = [
    Float64Array.from([...rows.capacity, sum(charge)]),
    Int32Array.from([...rows.node, count.length]),
  ];
  return assignmentProblem({ ...problem, rows: { ...rows, capacity, node, byOpening } });
}

/** `seed` is the packing to start from while there is no answer. It may leave out what must be placed. */
export function* relocate(run: AssignmentRun, given: AssignmentProblem, seed: () => Packing): Task {
  const { incumbent, work, random, pacing } = run;
  const problem = given.charge.some((charge) => charge > 0) ? withBudget(given) : given;
  const { facilityCount, itemCount } = problem;
  const startOf = (): Loading => {
    const loading = Loading.of(problem, incumbent.answers.at(0)?.packing ?? seed());
    relieve(loading);
    work.done += 2 * measuringWork(problem);
    return loading;
  };
  const first = startOf();
  const fleetSize = Math.max(1, first.slotCount - 1);
  const share = problem.arcs.isListed ? 1 : Math.min(1, MAX_ARCS / ((itemCount * OPTIONS * facilityCount) / fleetSize));
  const isWanted = new Uint8Array(facilityCount).map((_, k) => +(first.slotsAt[k] > 0 || random.unit() < share));
  const width = Math.max(LEAST_WIDTH, Math.ceil((OPTIONS * sum(isWanted)) / fleetSize));
  const paying = (item: number): number => (first.slotOf[item] === OUTSIDE ? 0 : first.charge[item]);
  const reach = yield* reachOf(problem, isWanted, width, paying, work);
  for (let moves = MOVES.first, lasted = 0; ; moves = Math.min(MOVES.most, MOVES.growth * moves)) {
    const begun = pacing.usedFraction();
    // One long cooling is better than two short ones, so a cooling that leaves no time for the next takes all that is left.
    const isLast =
      begun < LAST_CALL && moves < MOVES.most && begun + lasted * MOVES.growth * (1 + MOVES.growth / 2) > LAST_CALL;
    const cooling = new Cooling(run, startOf(), reach, problem !== given);
    work.done += 10_000 + 4 * reach.byItem.index.length;
    yield* cooling.run(isLast ? Infinity : moves * fleetSize, HEAT.first * (moves / MOVES.first) ** HEAT.power);
    lasted = pacing.usedFraction() - begun;
  }
}

class Cooling {
  private readonly layout: Layout;
  private readonly outCharges: OutCharges;
  private readonly descent: Descent;
  private readonly moves: FleetMoves;
  private readonly isCovering: boolean;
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
    this.isCovering = reach.byItem.amount.every((charge) => charge === 0);
    this.outCharges = new OutCharges(problem, reach);
    this.layout = new Layout(loading, reach, this.outCharges.charge);
    this.descent = new Descent(this.layout, owner.work);
    this.moves = new FleetMoves(this.layout, this.descent, this.isCovering, owner.work, owner.random);
    this.budget = sum(problem.charge);
    this.#measureScales();
  }

  #measureScales(): void {
    const { loading, outCharge, fleet } = this.layout;
    const { leastCost } = loading.problem;
    let [total, load] = [0, 0];
    for (let item = 0; item < leastCost.length; item++) {
      if (loading.slotOf[item] === OUTSIDE) continue;
      total += this.isCovering ? outCharge[item] : loading.charge[item];
      load += leastCost[item];
    }
    if (total === 0) [total, load] = [sum(outCharge) / leastCost.length, sum(leastCost) / leastCost.length];
    this.perFacility = total / Math.max(1, fleet.size);
    this.perLoad = total / (load || 1);
  }

  /** `length` is the number of its moves, and `heat` its first temperature. */
  *run(length: number, heat: number): Task {
    const { layout, outCharges } = this;
    const { work, pacing, random } = this.owner;
    const apart = CHECKS_APART * measuringWork(layout.loading.problem);
    const begun = pacing.usedFraction();
    try {
      for (let made = 0, progress = 0, checkedAt = work.done, ofLimit = 0; progress < 1; made++) {
        const temperature = this.perFacility * heat * (HEAT.last / heat) ** progress;
        this.#followCutoff();
        if (this.#tryMove(-temperature * Math.log(1 - random.unit()))) this.#noteAnswer(work.done - checkedAt > apart);
        if (layout.stranded > 0 && made % URGING_PERIOD === 0) {
          outCharges.urge(layout);
          work.done += 3 * layout.loading.size[OUTSIDE];
        }
        if (work.done - checkedAt > apart) {
          this.#noteAnswer(true);
          this.#handIn();
          if (outCharges.rows.length > 0) this.#reweigh();
          checkedAt = work.done;
        }
        if (work.due(100)) {
          yield;
          const due = begun < LAST_CALL ? (pacing.usedFraction() - begun) / (LAST_CALL - begun) : 0;
          if (due > made / length + LAG) {
            ofLimit = due;
            pacing.noteClockDependence();
          }
        }
        progress = Math.max(made / length, ofLimit);
      }
    } finally {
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
    if (layout.stranded > 0 || layout.charge > this.#wanted || !this.outCharges.keepsRows(layout)) return;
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
  #tryMove(allowed: number): boolean {
    const { layout, descent, moves } = this;
    const { work, random, incumbent } = this.owner;
    const limit = moves.brokenRow >= 0 ? Infinity : allowed;
    const highest = layout.cost + limit;
    const doubtful = limit + DOUBT * this.perFacility;
    descent.begin(this.perLoad * PENALTY.least * (PENALTY.most / PENALTY.least) ** random.unit(), MAX_REGION);
    let isKept = moves.make(doubtful) && moves.estimate <= doubtful;
    for (let raises = 0; isKept; raises++) {
      while (descent.step());
      const { penalty } = descent;
      isKept = layout.cost + penalty <= highest && (penalty === 0 || raises < MAX_RAISES);
      if (penalty === 0) break;
      descent.raiseWeights(RAISING);
    }
    if (isKept && moves.changedCount > 0 && incumbent.fleets)
      isKept = incumbent.fleets.allows(layout.fleet.values.slice(0, layout.fleet.size).sort());
    work.done += (isKept ? 40 : 70) * layout.changeCount;
    if (isKept) layout.commit();
    else layout.undo();
    return isKept;
  }
}
