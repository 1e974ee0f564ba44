/**
 * Column generation for the total distance, where the lists of all sets would be long. A stage lists only a sample of the sets, so
 * its own bound does not hold. But its item prices prove a bound over all sets, and show which of those should join the sample.
 */

import { descendAndOffer } from "../../algorithms/construction/descent.js";
import type { SubSolve } from "../../algorithms/engine/sub-solve.js";
import { roundValues } from "../../algorithms/formulations/sets/root.js";
import { indicesWhere, sortBy } from "../../base/arrays.js";
import { type Task, WORK } from "../../base/work.js";
import { AssignmentDual } from "../../lp/relaxation/assignment-dual.js";
import { collapse } from "../../lp/relaxation/budgets.js";
import type { Multipliers } from "../../lp/relaxation/lagrangian-bound.js";
import { nearestAmong } from "../../model/distances.js";
import type { Problem } from "../../model/problem.js";
import { meetsNeeds } from "../../model/properties.js";
import { leadersOnly, tiesOf, withFollowers } from "../../model/together.js";
import { capsAroundBest } from "./caps.js";
import { priceItems } from "./lagrangian-bounds.js";
import { estimateEntries, listsWithin, sampleOf } from "./lists.js";
import { medianProblem } from "./median-problem.js";
import { MedianStage } from "./median-stage.js";
import type { NearestRun } from "./nearest-run.js";

/** An item's cap is this many times the mean of its two nearest distances in the best answer. */
const CAP_FACTOR = 1.3;
/** In a quick stage, a batch of new sets has this many for each chosen one. */
const QUICK_BATCH = 16;
/** A batch lists at most about this fraction of the pairs that a stage may have. A sample has up to four batches. */
const MAX_BATCH_FRACTION = 1 / 16;
/** The sample keeps this many batches of its most profitable sets, and draws a new one from as many of all sets. */
const PROFITABLE_BATCHES = 2;
/** The rounds of the relaxation in each stage. Its prices carry over, so a few are enough. */
const DUAL_ROUNDS = 3;
/** Quick stages go on until this many have each left more than this fraction of the gap. */
const [PATIENCE, MAX_GAP_LEFT] = [2, 0.85];
/** A thorough stage ends at this gap of its own, or after this much work for each nonzero. Other sets then gain more. */
const THOROUGH = { gap: 2e-3, work: 100 } as const;
/** The work of pricing all sets, for each pair within the caps. Only about half of those are within the prices. */
const WORK_PER_PAIR = 3;
/** The line search for the mark-up halves its step from the first of these to the last. */
const MARK_UP = { firstStep: 0.32, lastStep: 0.005 } as const;

export class SampledStages {
  private sample: Int32Array = new Int32Array(0);
  private itemPrices: number[] | null = null;
  /** By set: its charge less its income, if all sets were priced after the last stage. */
  private rank: Float64Array | null = null;
  /** The run's work when they were last priced. */
  private pricedAt = 0;
  /** By item: its nearest usable set. */
  private candidateOf: Int32Array | null = null;

  constructor(private readonly run: NearestRun) {}

  /** Quick stages, for a good answer and a first bound. */
  *runWhileGaining(): Task {
    const { incumbent } = this.run;
    const gap = (): number => incumbent.bound - incumbent.objective;
    for (let setbacks = 0; !incumbent.isOptimal && setbacks < PATIENCE; ) {
      const before = gap();
      yield* this.#runStage(false);
      if (gap() > MAX_GAP_LEFT * before) setbacks++;
    }
  }

  /** Where no stage can list all sets: larger samples, each searched by the whole portfolio. */
  *runToTheEnd(): Task {
    const { incumbent, isGreedy, outer } = this.run;
    do {
      yield* this.#runStage(true);
      outer.pacing.ignoresLimits = false;
      yield;
    } while (!incumbent.isOptimal && !isGreedy);
  }

  *#runStage(isThorough: boolean): Task {
    const { run } = this;
    const { located, usable, monitor, random, work } = run;
    monitor.begin("setup", "neighbour search");
    const sample = yield* this.#nextSample(isThorough);
    const cap = capsAroundBest(run, CAP_FACTOR);
    const expected = yield* estimateEntries(located, sample, cap, random, work);
    const lists = yield* listsWithin(located, sample, cap, expected, work);
    const stage = new MedianStage(run, yield* medianProblem(run, lists, cap), cap);
    const { problem } = stage;
    monitor.begin("search", "fast interchange");
    yield* isThorough ? this.#search(problem) : descendAndOffer(problem, run.best, run.incumbent, work);
    [this.sample, this.rank] = [sample, null];
    yield;
    // Pricing all sets is slow where their lists are long, so it waits until it would take at most half of the work.
    if (run.isGreedy || work.done - this.pricedAt < (WORK_PER_PAIR * expected * usable.length) / sample.length) return;
    const dual = yield* this.#relax(stage);
    // Swaps never change the number of sets, as unequal costs may call for.
    if (!meetsNeeds(problem, { needs: ["equal costs"] })) yield* roundValues(problem, dual.totals, run.outer);
    yield* this.#priceAllSets(stage, dual.best.multipliers);
    this.pricedAt = work.done;
  }

  #search(problem: Problem): Task<unknown> {
    const { run } = this;
    const stage: Omit<SubSolve, "solver"> = {
      problem,
      start: run.best,
      alternatives: run.incumbent.alternatives,
      allowance: THOROUGH.work * problem.nonzeroCount,
      liftAnswer: ({ assignment }) => run.offer(assignment),
      isDone: ({ gap }) => gap < THOROUGH.gap,
      conclude({ entries }) {
        for (const { assignment } of entries.slice(1)) run.offer(assignment);
      },
    };
    return run.solveStage(stage, true);
  }

  /** The best answer's sets, and a few batches of others. */
  *#nextSample(isThorough: boolean): Task<Int32Array> {
    const { run, rank } = this;
    const { usable, random, work } = run;
    const affordable = (MAX_BATCH_FRACTION * run.outer.thresholds.maxListedPairs) / run.located.profit.length;
    const perChosen = Math.ceil(isThorough ? affordable : Math.min(affordable, QUICK_BATCH));
    const isTaken = Uint8Array.from(run.best, (k) => +(k >= 0));
    if (isThorough || !rank) yield* this.#drawAroundChosen(perChosen, isTaken);
    if (rank) {
      const batch = perChosen * Math.max(1, run.incumbent.chosenCount);
      const best = (sets: Int32Array): Int32Array => sortBy(sets.slice(), rank).subarray(0, PROFITABLE_BATCHES * batch);
      // The most profitable sets lie close together, so a random part of a longer list serves better than its top.
      for (const j of [...best(this.sample), ...sampleOf(best(usable), batch, random)]) isTaken[j] = 1;
      if (work.due(WORK.sort * usable.length)) yield;
    }
    // A set comes with those that go together with it.
    const ties = tiesOf(run.located);
    const taken = withFollowers(
      ties,
      leadersOnly(
        ties,
        Int32Array.from(isTaken, (flag) => flag - 1),
      ),
    );
    return indicesWhere(taken.length, (j) => taken[j] >= 0);
  }

  /** For each set that serves items in the best answer, it takes the nearest usable sets of `count` of those, drawn at random. */
  *#drawAroundChosen(count: number, isTaken: Uint8Array): Task {
    const { located, usable, judge, best, random, work } = this.run;
    this.candidateOf ??= (yield* nearestAmong(located, usable, 1, work)).set;
    const { candidateOf } = this;
    const service = judge.serviceOf(best);
    const items = indicesWhere(candidateOf.length, (i) => located.profit[i] > 0 && candidateOf[i] >= 0);
    random.shuffle(items);
    const drawn = new Int32Array(isTaken.length);
    for (const i of items) if (drawn[service.set[2 * i]]++ < count) isTaken[candidateOf[i]] = 1;
  }

  *#relax(stage: MedianStage): Task<AssignmentDual> {
    const { best, monitor, work } = this.run;
    monitor.begin("relaxation", "PDHG");
    const dual = new AssignmentDual(stage.problem, collapse(stage.problem), best, work);
    if (this.itemPrices) dual.point.item.set(stage.itemMultipliersOf(this.itemPrices));
    if (work.due(stage.problem.nonzeroCount)) yield;
    for (let round = 0; round < DUAL_ROUNDS; round++) yield* dual.round();
    return dual;
  }

  /**
   * Many sets outside the sample earn a little more than the limits charge them, and each would weaken the bound. So the prices of
   * the limits are marked up, by the best factor that a line search finds.
   */
  *#priceAllSets(stage: MedianStage, multipliers: Multipliers): Task {
    const { run } = this;
    run.monitor.begin("relaxation", "certificate");
    const itemPrices = stage.itemPricesOf(multipliers);
    const { income, boundAt } = yield* priceItems(run, itemPrices);
    const charge = stage.chargesOf(multipliers);
    [this.itemPrices, this.rank] = [itemPrices, income.map((amount, j) => charge[j] - amount)];
    let [markUp, best] = [1, 0];
    for (let step = MARK_UP.firstStep; step >= MARK_UP.lastStep; step /= 2) {
      for (const trial of [markUp + step, markUp - step]) {
        const prices = { itemPrices, ...stage.limitPricesOf(multipliers, trial) };
        const bound = boundAt(prices);
        run.offerPrices({ bound, prices });
        // The bound is concave in the mark-up, except that it is 0 wherever that is far too low.
        if (bound > best || (best === 0 && trial > markUp)) [markUp, best] = [trial, bound];
        if (run.work.due(WORK.sort * income.length)) yield;
      }
    }
  }
}
