/**
 * The least total distance. Each stage solves the relaxation of `median-problem.ts`. Where its best answer leaves items at
 * their caps, and that explains much of the gap, the caps are raised and the next stage goes on from there. If it leaves none,
 * its optimum is the true one.
 */

import type { Entry } from "../../algorithms/engine/judge.js";
import type { Run } from "../../algorithms/engine/run.js";
import { BestFit } from "../../algorithms/state/best-fit.js";
import { Loads } from "../../algorithms/state/loads.js";
import { indicesWhere, largest, sequence, sortBy, tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { MAX_TOTAL_PLACES, type Nearest, nearestAmong, placesOfDistances } from "../../model/distances.js";
import { unscale } from "../../model/scale.js";
import { PriceConverter } from "../certificate/write.js";
import type { Prepared } from "../prepare.js";
import { totalBoundFrom } from "./lagrangian-bounds.js";
import { estimateEntries, listsWithin, MAX_ENTRIES, sampleOf } from "./lists.js";
import { medianProblem } from "./median-problem.js";
import type { NearestAnswer, NearestRun, Steps } from "./nearest-run.js";

/** At first an item lists about this many times the sets that there are for each chosen one: more where that is cheap. */
const LIST_FACTOR = { min: 2.2, max: 5, ofCheapEntries: 2e6 } as const;
/** It lists at least about this many sets. */
const MIN_LISTED = 24;
/** The first cap is the distance of this nearest set in a random sample, which is dense enough for that. */
const SAMPLE_RANK = 12;
/** The caps are raised once they hide this fraction of the gap. */
const MAX_HIDDEN = 0.3;
/** A raised cap is this many times the distance of the item's second-nearest chosen set. */
const CAP_MARGIN = 1.1;

/** The work of a certificate for each pair within the caps. Only about half of those are within the prices. */
const WORK_PER_PAIR = 3;

export function* leastTotal(run: NearestRun): Steps {
  run.monitor.begin("setup", "neighbour search");
  let cap = (yield* run.perform(firstCaps(run), true)) as Float64Array;
  for (let stage = 0, certifiedAt = 0; stage === 0 || !run.hasEnded(); stage++) {
    run.monitor.begin("setup", "neighbour search");
    const built = yield* run.perform(buildStage(run, cap), stage === 0);
    if (!built) return;
    const watch = new Watch(run, built.prepared, cap, built.isRelaxation);
    const session = yield* run.runStage(
      built.prepared,
      stage === 0 && !run.options.start && run.located.minimums.length === 0
        ? null
        : (run.best as NearestAnswer).assignment,
      (inner) => watch.isDone(inner),
      stage === 0,
    );
    const { incumbent } = session.run;
    for (const entry of incumbent.entries.slice(1)) run.offer(entry.assignment);
    run.monitor.begin("relaxation", "certificate");
    // Where the lists are too long to keep, a pass over them is slow too, so it gets at most half of the work.
    if (built.isRelaxation || run.work.done - certifiedAt >= WORK_PER_PAIR * built.pairCount) {
      yield* run.perform(watch.certify(session.run), built.isRelaxation);
      certifiedAt = run.work.done;
    }
    if (run.options.algorithm === "greedy") run.stoppedBy ??= "finished";
    if (built.isRelaxation && session.stoppedBy === "gap" && watch.hidden === 0) run.stoppedBy ??= "gap";
    if (!run.hasEnded()) cap = raisedCaps(run, cap, watch.service ?? (run.best as NearestAnswer).service);
  }
}

/** How many sets an answer has, judged by filling the knapsacks in a random order. */
function typicalCount({ bare, usable, random }: NearestRun): number {
  const loads = new Loads(bare.problem);
  const fit = new BestFit(loads);
  const order = usable.slice();
  random.shuffle(order);
  for (const j of order) {
    const k = fit.find(j);
    if (k >= 0) loads.assign(j, k);
  }
  return Math.max(1, loads.totalHeld);
}

function* firstCaps(run: NearestRun): Task<Float64Array> {
  const { located, usable, existingDistance, random, work } = run;
  const { profit } = located;
  const setsPerChoice = usable.length / typicalCount(run);
  const cheap = LIST_FACTOR.ofCheapEntries / profit.length / setsPerChoice;
  const listed = MIN_LISTED + setsPerChoice * Math.max(LIST_FACTOR.min, Math.min(LIST_FACTOR.max, cheap));
  const sample = sampleOf(usable, (SAMPLE_RANK * usable.length) / listed, random);
  const { distance } = yield* nearestAmong(located, sample, SAMPLE_RANK, work);
  const beyond = beyondAll(run);
  return tabulate(profit.length, (i) =>
    profit[i] > 0 ? Math.min(distance[SAMPLE_RANK * (i + 1) - 1], existingDistance[i], beyond) : 0,
  );
}

/** A whole number above every distance. */
function beyondAll({ located: { distances } }: NearestRun): number {
  if ("listed" in distances) return roundedAbove(largest(distances.listed));
  const { sets, items } = distances.geometry;
  let diagonal = 0;
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (const points of [sets, items]) {
      for (let at = axis; at < points.length; at += 3)
        [low, high] = [Math.min(low, points[at]), Math.max(high, points[at])];
    }
    diagonal += high - low;
  }
  return roundedAbove(diagonal);
}

/** Twice a distance has no more decimal places than it has. */
const roundedAbove = (distance: number): number => 2 * distance || 1;

function raisedCaps(run: NearestRun, cap: Float64Array, { distance }: Nearest): Float64Array {
  const { located, existingDistance } = run;
  const beyond = beyondAll(run);
  const places = placesOfDistances(located);
  const roundedUp = (value: number): number =>
    places > MAX_TOTAL_PLACES ? value : Math.ceil(value * 10 ** places) / 10 ** places;
  const known = (run.best as NearestAnswer).distance;
  return cap.map((own, i) => {
    if (located.profit[i] === 0) return 0;
    const [first, second] = [distance[2 * i], distance[2 * i + 1]];
    // An item that the relaxation has left unserved gets a cap that costs more than a whole known answer.
    if (first === Infinity) return roundedUp(Math.max(2 * own, beyond, (2 * known) / located.profit[i]));
    const wanted = Math.min(
      beyond,
      CAP_MARGIN * (second < Infinity ? second : 2 * first),
      first > own ? Infinity : 2 * own,
    );
    return Math.min(existingDistance[i], Math.max(own, roundedUp(wanted)));
  });
}

/** Where the lists would be too long, the stage takes only some of the sets, and its bound does not hold for the others. */
function* buildStage(
  run: NearestRun,
  cap: Float64Array,
): Task<{ prepared: Prepared; isRelaxation: boolean; pairCount: number }> {
  const { located, usable, random, work } = run;
  const expected = yield* estimateEntries(located, usable, cap, random, work);
  const isRelaxation = expected <= MAX_ENTRIES;
  const sets = isRelaxation ? usable : yield* someSets(run, (usable.length * MAX_ENTRIES) / expected / 4);
  const lists = yield* listsWithin(located, sets, cap, (expected * sets.length) / usable.length || 0, work);
  return { prepared: yield* medianProblem(run, lists, cap), isRelaxation, pairCount: expected };
}

/** The best answer's sets, and about `count` others: at random, and among those nearest to the items that its sets are nearest to. */
function* someSets(run: NearestRun, count: number): Task<Int32Array> {
  const { located, usable, random, work } = run;
  const { assignment, service } = run.best as NearestAnswer;
  const isTaken = Uint8Array.from(assignment, (k) => +(k >= 0));
  for (const j of sampleOf(usable, count / 2, random)) isTaken[j] = 1;
  const { set: ownNearest } = yield* nearestAmong(located, usable, 1, work);
  const closeness = tabulate(ownNearest.length, (i) => service.distance[2 * i] * random.unit());
  for (const i of sortBy(sequence(closeness.length), closeness).subarray(0, count / 2))
    if (ownNearest[i] >= 0) isTaken[ownNearest[i]] = 1;
  return indicesWhere(isTaken.length, (j) => isTaken[j] === 1);
}

/** A stage on only some of the sets ends at this gap of its own, or after this much work for each nonzero. Other sets then gain more. */
const SUBSET = { gap: 2e-3, work: 100 } as const;

/** Follows a stage, and passes its answers and bounds on to the run. */
class Watch {
  /** The nearest sets under the stage's best answer. */
  service: Nearest | null = null;
  /** The travel beyond the caps under that answer. */
  hidden = 0;
  private entry: Entry | undefined;
  private startedAt: number | undefined;

  constructor(
    private readonly run: NearestRun,
    private readonly prepared: Prepared,
    private readonly cap: Float64Array,
    private readonly isRelaxation: boolean,
  ) {}

  isDone({ incumbent, monitor }: Run): boolean {
    const { run, cap, isRelaxation } = this;
    const { profitScale, valueOffset } = this.prepared.problem;
    const [entry] = incumbent.entries;
    if (entry && entry !== this.entry) {
      const service = run.serviceOf(entry.assignment);
      run.offer(entry.assignment, service);
      [this.entry, this.service] = [entry, service];
      this.hidden = run.located.profit.reduce(
        (total, profit, i) =>
          total +
          (profit > 0 && service.distance[2 * i] > cap[i]
            ? profit * (service.distance[2 * i] - cap[i]) + Number.MIN_VALUE
            : 0),
        0,
      );
    }
    const best = run.best as NearestAnswer;
    this.startedAt ??= run.work.done;
    if (!isRelaxation)
      return (
        incumbent.gap < SUBSET.gap || run.work.done - this.startedAt > SUBSET.work * incumbent.problem.nonzeroCount
      );
    if (incumbent.isOptimal && this.hidden === 0) run.tighten(best.distance);
    else {
      // The largest number below the best distance stands for a bound that rounding has moved onto it.
      const bound = unscale(profitScale, Math.max(0, -valueOffset - incumbent.bound - (profitScale.isRounded ? 1 : 0)));
      run.tighten(profitScale.isRounded ? Math.min(bound, best.distance * (1 - Number.EPSILON)) : bound);
    }
    const hasBound = monitor.progressPhase === "search" || monitor.progressPhase === "proof";
    return hasBound && this.hidden > MAX_HIDDEN * (best.distance - run.bound);
  }

  /** Turns the stage's multipliers into prices, and offers the bound that they prove on the true distances. */
  *certify({ incumbent }: Run): Task {
    const { run, prepared, cap } = this;
    const { profit, profitScale } = prepared.problem;
    const { multipliers } = incumbent.certificate;
    const unit = unscale(profitScale, 1);
    const itemPrices = Array.from(cap, (distance, i) =>
      Math.max(0, run.located.profit[i] * distance - unit * (profit[i] - multipliers.item[i])),
    );
    const prices = { itemPrices, ...new PriceConverter(prepared, unit).convertLimits(multipliers) };
    run.offerPrices({ bound: yield* totalBoundFrom(run, prices), prices });
  }
}
