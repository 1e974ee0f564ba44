/**
 * The least total distance. Each stage solves the relaxation of `median-problem.ts`. Where its best answer leaves items at
 * their caps, and that explains much of the gap, the caps are raised and the next stage goes on from there. If it leaves none,
 * its optimum is the true one.
 */

import { Loads } from "../../algorithms/state/loads.js";
import type { Task } from "../../base/work.js";
import { capsAroundBest, firstCaps, raisedCaps } from "./caps.js";
import { estimateEntries, listsWithin } from "./lists.js";
import { medianProblem } from "./median-problem.js";
import { MedianStage } from "./median-stage.js";
import type { NearestRun } from "./nearest-run.js";
import { Recentring } from "./recentre.js";
import { SampledStages } from "./sampled-stages.js";
import { fillAtRandom, seedSites } from "./seeding.js";

/** At first an item lists about this many times the sets that there are for each chosen one: more where that is cheap. */
const LIST_FACTOR = { min: 2.2, max: 5 } as const;
/** It lists at least about this many sets. */
const MIN_LISTED = 24;
/** From this fraction of the pairs that are cheap to list on, a first answer is found without lists. */
const SLOW_TO_LIST = 0.1;
/** Where the lists are long, an item's first cap is at most this many times the mean of its two nearest distances in a good answer. */
const TIGHT_CAP = 1.2;
/** Stages on a sample come first where the lists are long and there are this many sets for each chosen one. */
const MIN_SETS_TO_SAMPLE = 100;

export function* leastTotal(run: NearestRun): Task {
  const { located, usable, incumbent, monitor, random, work, outer } = run;
  const setsPerChoice = usable.length / typicalCount(run);
  const affordable = outer.thresholds.cheapListedPairs / located.profit.length;
  const listed =
    MIN_LISTED + Math.max(LIST_FACTOR.min * setsPerChoice, Math.min(LIST_FACTOR.max * setsPerChoice, affordable));
  const mostPerItem =
    "listed" in located.distances ? located.covers.index.length / located.profit.length : usable.length;
  const leastListed = Math.min(mostPerItem, MIN_LISTED + LIST_FACTOR.min * setsPerChoice);
  const hasLongLists = leastListed > affordable;
  if (leastListed > SLOW_TO_LIST * affordable) {
    const pool = yield* seedSites(run);
    outer.pacing.ignoresLimits = false;
    yield* new Recentring(run, "total", pool).improve(run.best);
  }
  const sampled = new SampledStages(run);
  if (hasLongLists && setsPerChoice >= MIN_SETS_TO_SAMPLE && !run.isGreedy) yield* sampled.runWhileGaining();
  monitor.begin("setup", "neighbour search");
  let cap = yield* firstCaps(run, listed);
  if (hasLongLists) cap = capsAroundBest(run, TIGHT_CAP).map((tight, i) => Math.min(tight, cap[i]));
  // The first answer may be any one set, which is no start for a stage.
  for (
    let hasStart = hasLongLists || outer.start !== null || located.linearRules.list.length > 0;
    !incumbent.isOptimal;
  ) {
    monitor.begin("setup", "neighbour search");
    const expected = yield* estimateEntries(located, usable, cap, random, work);
    if (expected > outer.thresholds.maxListedPairs) return yield* sampled.runToTheEnd();
    const lists = yield* listsWithin(located, usable, cap, expected, work);
    const stage = new MedianStage(run, yield* medianProblem(run, lists, cap), cap);
    const inner = yield* stage.solve(hasStart ? run.best : null, hasLongLists);
    if (run.isGreedy || incumbent.isOptimal) return;
    hasStart = true;
    outer.pacing.ignoresLimits = false;
    yield;
    cap = raisedCaps(run, cap, run.judge.serviceOf(inner.entries[0]?.assignment ?? run.best));
  }
}

/** How many sets an answer has, judged by filling the knapsacks in a random order. */
function typicalCount({ bare, usable, random }: NearestRun): number {
  const loads = new Loads(bare.problem);
  fillAtRandom(loads, usable, random);
  return Math.max(1, loads.totalHeld);
}
